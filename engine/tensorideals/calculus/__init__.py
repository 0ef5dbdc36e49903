"""Functions of scalars, densities, Lie derivatives, variations, series and divergences.

A function of scalars is one more symbol in a coefficient, whose name knows its derivatives. Only
`functions` and `generators` use SymPy, and they load when a function is first met.
"""
