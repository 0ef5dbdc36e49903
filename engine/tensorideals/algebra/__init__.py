"""The group ring Q[S_r], its representations and its ideals.

Sections and results cited here are those of B. Fiedler, "Ideal decompositions and computation of
tensor normal forms" (2000). Nothing is imported here, because the modules that need flint are
loaded only when a multi-term identity turns up.
"""
