"""One module a rule: a formula in, findings out."""
