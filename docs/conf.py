"""The manual as a site: `sphinx-build -W docs build/site`."""

from ushape.basics.version import VERSION

project = "ushape"
release = VERSION
author = copyright = "the ushape authors"

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3
default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings give the types in the user's terms
napoleon_use_ivar = True
napoleon_use_rtype = False

html_theme = "furo"
html_title = f"ushape {VERSION}"
html_logo = html_favicon = "../ushape/editor/static/logo.svg"
html_copy_source = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]
