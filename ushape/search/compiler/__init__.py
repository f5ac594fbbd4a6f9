"""How kernels come to be machine code: the cache, the child that fills it, and the time between."""
