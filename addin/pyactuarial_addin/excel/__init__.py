"""The add-in for Excel on Windows: how it is built and installed, and the Python end of its calls."""
