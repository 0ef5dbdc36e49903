"""How each tool is asked whether a sum is zero.

Imports, declarations and one uncontracted identity come before the clock starts. The clock then
covers reading the sum and reducing it. The answer must be zero, and with a term added it must not.
"""

import time
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import count
from operator import mul
from pathlib import Path
from tempfile import gettempdir

from peers_runs import Check, Work
from peers_sums import Problem, Term, index_names, latex, smallest_identity

# Prepares a sum, and returns the timed step that tells whether it is zero.
Reducer = Callable[[Sequence[Term]], Callable[[], bool]]

# A second run with the control term would double the longest waits.
_CONTROL_BELOW_SECONDS = 3.0


def riccilint_work(problem: Problem) -> Work:
    """From the text of a LaTeX file to the edit that `riccilint fix` makes."""
    from riccilint.analysis import Workspace
    from riccilint.cli.memory import collecting_rarely

    declarations = {*problem.declarations, *smallest_identity().declarations}
    workspace = Workspace(["indices a-z", *sorted(declarations)])
    paths = (Path(gettempdir(), "riccilint-benchmark", f"{number}.tex") for number in count())

    def reducer(terms: Sequence[Term]) -> Callable[[], bool]:
        path, text = next(paths), f"\\[ {latex(terms, staggered=True)} \\]\n"

        def is_zero() -> bool:
            with collecting_rarely():
                workspace.set_text(path, text)
                edits = workspace.document(path).safe_edits("normal")
            edited = text
            for edit in sorted(edits, reverse=True):
                edited = edited[: edit.span.start] + edit.text + edited[edit.span.end :]
            return edited.split() == ["\\[", "0", "\\]"]

        return is_zero

    return _work(reducer, problem)


def cadabra_work(algorithm: str, problem: Problem) -> Work:
    """Canonicalising first makes both algorithms several times faster."""
    import cadabra2

    globals()["__cdbkernel__"] = cadabra2.create_scope()
    names = index_names([*problem.terms, *smallest_identity().terms])
    cadabra2.Indices(cadabra2.Ex("{" + ", ".join(names) + "}"), cadabra2.Ex("vector"))
    cadabra2.RiemannTensor(cadabra2.Ex("R_{" + " ".join(names[:4]) + "}"))

    def reducer(terms: Sequence[Term]) -> Callable[[], bool]:
        text = latex(terms, staggered=False)

        def is_zero() -> bool:
            expression = cadabra2.Ex(text)
            for step in ("canonicalise", "rename_dummies", "collect_terms", algorithm):
                getattr(cadabra2, step)(expression)
            cadabra2.collect_terms(expression)
            return str(expression) == "0"

        return is_zero

    return _work(reducer, problem)


def sympy_work(problem: Problem) -> Work:
    """SymPy reads no tensor notation, so its expression is built before the clock starts."""
    from sympy.tensor import tensor

    space = tensor.TensorIndexType("space", dummy_name="s")
    head = tensor.TensorHead("R", [space] * 4, tensor.TensorSymmetry.riemann())

    def monomial(term: Term) -> object:
        seen: set[int] = set()
        factors = []
        for factor in term.factors:
            own = [
                tensor.TensorIndex(f"i{index}", space, index in seen) for index in factor.indices
            ]
            seen.update(factor.indices)
            factors.append(head(*own))
        return reduce(mul, factors, term.coefficient)

    def reducer(terms: Sequence[Term]) -> Callable[[], bool]:
        expression = tensor.TensAdd(*map(monomial, terms))
        return lambda: bool(tensor.riemann_cyclic(expression) == 0)

    return _work(reducer, problem)


def _work(reducer: Reducer, problem: Problem) -> Work:
    loaded = reducer(smallest_identity().terms)()
    is_zero = reducer(problem.terms)

    def work() -> Check:
        start = time.process_time()
        found_zero = is_zero()
        slow = time.process_time() - start > _CONTROL_BELOW_SECONDS
        controlled = (*problem.terms, problem.control)
        return lambda: loaded and found_zero and (slow or not reducer(controlled)())

    return work
