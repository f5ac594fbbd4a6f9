"""`ushape edit`: a board in the browser. Private: the command is the interface.

The page in `static/` draws and asks; all that is known about lines is answered here. A request
passes `web/`, changes `state/` through a `Project`, and is answered from `views/`.
"""
