"""Equations among the components of one metric, which a paper gives as a line element.

`parser` and `notes` need no SymPy. `scalars` and `sides` turn trees into what the engine's chart
takes, `metric` builds that chart, and `comparison` asks it in each way that a step can be read.
"""
