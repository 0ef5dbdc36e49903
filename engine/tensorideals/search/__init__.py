"""Looks beyond the terms of a polynomial, for the canonical and shortest forms and for bases."""
