"""What a line makes when its times vary. Private: use `ushape.simulate`.

`route` says what a unit meets, `floor` runs it on SimPy, and `estimate` decides how long.
"""
