"""Makes the certificates that `ushape.checker` checks."""
