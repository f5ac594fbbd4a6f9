"""The paper's model as an integer program: a second opinion on `ushape`.

`exact.mip.solve` is public. All else is private.
"""

from exact import mip

__all__ = ["mip"]
