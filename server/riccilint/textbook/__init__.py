"""Textbook formulas, and the small changes that turn an equation into one of them."""
