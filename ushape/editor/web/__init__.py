"""The server: who may ask, and what each request means."""
