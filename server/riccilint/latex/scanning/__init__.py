"""Finding the formulas, definitions, includes and declarations in a file's text."""
