"""The process that runs a user's Python file. It needs nothing but NumPy."""
