"""Network, problem, balance, result and the feasibility check.

Private: use the names that `ushape` exports. This package imports nothing else of ours.
"""
