"""One verdict for each step of a marked formula."""
