"""Print each dependency at the lowest version that pyproject.toml allows, for `pip install -c`."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in project["dependencies"] + project["optional-dependencies"]["dask"]:
    lowest = re.match(r"([\w.-]+)(?:\[.*\])?>=([\d.]+)", requirement)
    if lowest is None:
        raise SystemExit(f"{requirement} declares no lowest version")
    print(f"{lowest[1]}=={lowest[2]}")
