"""Network, problem, balance and the feasibility check.

Private: use the names that `ushape` exports.
"""
