"""Checks and rewrites tensor index notation in LaTeX documents."""
