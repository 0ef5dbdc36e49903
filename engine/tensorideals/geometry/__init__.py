"""Metrics, definitions, conditions and derivatives, reduced to tensors with slot symmetries.

`prepare` is the way in. It spells out definitions, writes derivatives in tensors that are
independent at a point (`jets`, `rigid`), eliminates metrics (`metrics`), and lists what the
declared conditions imply for the monomials at hand (`rules`, `zeros`).
"""

from tensorideals.geometry.classes import leading_identities, leading_tensor
from tensorideals.geometry.conditions import check_condition
from tensorideals.geometry.leibniz import differentiate
from tensorideals.geometry.lifting import lift
from tensorideals.geometry.preparation import Prepared, is_decisive, prepare

__all__ = [
    "Prepared",
    "check_condition",
    "differentiate",
    "is_decisive",
    "leading_identities",
    "leading_tensor",
    "lift",
    "prepare",
]
