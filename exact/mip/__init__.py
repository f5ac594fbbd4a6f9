"""Model (2)-(8) of Plebani and Chen in PuLP, solved by HiGHS."""

from exact.mip.solver import solve

__all__ = ["solve"]
