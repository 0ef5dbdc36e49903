"""The output formats of `riccilint check`."""
