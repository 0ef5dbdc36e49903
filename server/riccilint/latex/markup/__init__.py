"""LaTeX maths within Markdown, notebooks, reStructuredText and the comments of programs.

Each file gets a transcript: LaTeX with the same offsets, which is all that the analysis sees.
"""
