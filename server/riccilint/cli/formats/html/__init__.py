"""`--format html`: one page that needs nothing else.

`excerpts` works where the document is read, and `page` on what all files gave.
"""
