"""The reading of a proof, which multiplies everything out and knows the calculus.

Nothing that it gives is ever written back into a paper.
"""
