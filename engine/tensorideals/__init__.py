"""Tensor normal forms by ideal decomposition of the group ring K[S_r].

The names in `__all__` are the public API. The modules that they come from are private.
"""

from typing import TYPE_CHECKING

from tensorideals.late_imports import public_name

if TYPE_CHECKING:
    from tensorideals.algebra.characters import character, plethysm
    from tensorideals.algebra.contractions import ContractionSpace
    from tensorideals.algebra.fourier import fourier_transform, inverse_fourier_transform
    from tensorideals.algebra.ideals import (
        Ideal,
        left_ideal_intersection,
        left_ideal_sum,
        right_ideal_intersection,
        right_ideal_sum,
    )
    from tensorideals.algebra.littlewood_richardson import littlewood_richardson
    from tensorideals.algebra.products import (
        power_idempotent,
        primitive_idempotents,
        product_idempotent,
    )
    from tensorideals.algebra.tableaux import young_symmetrizer
    from tensorideals.bases import basis
    from tensorideals.budget import Budget, CancelledError, LimitError
    from tensorideals.decomposition import Decomposition, count_invariants, decompose, young_diagram
    from tensorideals.deduction import ContradictionError, follows
    from tensorideals.expressions import Derivative, Factor, Index, Term
    from tensorideals.forms import canonical_form, normal_form, shortest_form
    from tensorideals.relations import Relations, find_relations, is_zero
    from tensorideals.scalars import RationalFunction, dimension_symbol, symbol
    from tensorideals.setting import (
        Commutation,
        Definition,
        Family,
        Operator,
        OperatorKind,
        Role,
        Setting,
        SpinorMetric,
        Tensor,
    )
    from tensorideals.symmetry import (
        SymmetryClass,
        antisymmetric_identities,
        symmetric_identities,
        symmetry_class,
        young_identities,
    )

__all__ = [
    "Budget",
    "CancelledError",
    "Commutation",
    "ContractionSpace",
    "ContradictionError",
    "Decomposition",
    "Definition",
    "Derivative",
    "Factor",
    "Family",
    "Ideal",
    "Index",
    "LimitError",
    "Operator",
    "OperatorKind",
    "RationalFunction",
    "Relations",
    "Role",
    "Setting",
    "SpinorMetric",
    "SymmetryClass",
    "Tensor",
    "Term",
    "antisymmetric_identities",
    "basis",
    "canonical_form",
    "character",
    "count_invariants",
    "decompose",
    "dimension_symbol",
    "find_relations",
    "follows",
    "fourier_transform",
    "inverse_fourier_transform",
    "is_zero",
    "left_ideal_intersection",
    "left_ideal_sum",
    "littlewood_richardson",
    "normal_form",
    "plethysm",
    "power_idempotent",
    "primitive_idempotents",
    "product_idempotent",
    "right_ideal_intersection",
    "right_ideal_sum",
    "shortest_form",
    "symbol",
    "symmetric_identities",
    "symmetry_class",
    "young_diagram",
    "young_identities",
    "young_symmetrizer",
]

# Cheapest first: those at the end import python-flint.
_MODULES = (
    "budget",
    "scalars",
    "expressions",
    "setting",
    "symmetry",
    "relations",
    "forms",
    "bases",
    "deduction",
    "decomposition",
    "algebra.tableaux",
    "algebra.characters",
    "algebra.littlewood_richardson",
    "algebra.fourier",
    "algebra.ideals",
    "algebra.products",
    "algebra.contractions",
)


def __getattr__(name: str) -> object:
    return public_name(__name__, _MODULES if name in __all__ else (), name)


def __dir__() -> list[str]:
    return list(__all__)
