"""The preset whose tensors the paper uses, less those that it uses for something else."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from riccilint.inference.contradictions import contradictions
from riccilint.inference.curvature_signs import holds, preset_with, signs_of
from riccilint.inference.paper import Mention, Paper, Tensor
from riccilint.inference.scopes import scope_of
from riccilint.inference.spelling import head_of
from riccilint.inference.suggestions import Evidence, Suggestion
from riccilint.latex.syntax.alphabets import alphabet_of
from riccilint.semantics.customs import REAL_INDICES
from riccilint.semantics.stated_symmetries import stated_symmetries
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Derivative

# What the presets call their tensors.
_RIEMANN, _RICCI, _EINSTEIN, _WEYL = ("R", 4), ("R", 2), ("G", 2), ("C", 4)
_CHRISTOFFEL, _METRIC, _FLAT_METRIC = (r"\Gamma", 3), ("g", 2), (r"\eta", 2)
_KRONECKER, _STRESS, _STIFFNESS = (r"\delta", 2), (r"\sigma", 2), ("C", 4)
_STRAINS = ((r"\epsilon", 2), (r"\varepsilon", 2))
# These letters have other uses. They keep the preset's meaning in a file with one of those.
_COMPANIONS = {
    _RICCI: {_METRIC, _RIEMANN, _CHRISTOFFEL, _EINSTEIN, ("T", 2), ("h", 2)},
    _EINSTEIN: {_RICCI, ("T", 2)},
    _WEYL: {_RIEMANN, _RICCI},
}
_CONTINUUM_COMPANIONS = {
    _STIFFNESS: {_STRESS, _KRONECKER, *_STRAINS},
    **{strain: {_STRESS, _STIFFNESS, ("u", 1)} for strain in _STRAINS},
}


def suggest(paper: Paper, earlier: Sequence[Suggestion]) -> Iterator[Suggestion]:
    if any(map(paper.declares, (_METRIC, _FLAT_METRIC, _RIEMANN, _STRESS))):
        return
    if evidence := _of_relativity(paper):
        signs = signs_of(paper, {"riemann": _RIEMANN, "ricci": _RICCI, "einstein": _EINSTEIN})
        preset, *forgotten = _preset(paper, preset_with(signs.best), evidence, _COMPANIONS)
        alternatives = tuple(map(preset_with, signs.rivals))
        yield replace(preset, further=tuple(signs.evidence), alternatives=alternatives)
        yield from forgotten
        yield from _other_connection(paper)
    elif evidence := _of_flat_space(paper):
        yield from _preset(paper, "preset flat", evidence, {})
    elif evidence := _of_continuum(paper):
        yield from _preset(paper, "preset continuum", evidence, _CONTINUUM_COMPANIONS)


def _of_relativity(paper: Paper) -> Evidence | None:
    curved = {_RIEMANN, _RICCI, _CHRISTOFFEL}
    for formula in paper.textbook_formulas:
        if formula.tensors & curved and not formula.entry.name.startswith("the trace"):
            return formula.evidence
    used = [it for it in (_RIEMANN, _CHRISTOFFEL, _RICCI) if _with_letters(paper, it)]
    if _with_letters(paper, _METRIC) and used and used != [_RICCI]:
        return _with_letters(paper, used[0])[0].evidence(f"{used[0][0]} is used with a metric g")
    for reading in dict.fromkeys(it.reading for it in _with_letters(paper, _RIEMANN)):
        for statement in reading.tree.statements:
            is_stated = any(it.symbol.name == _RIEMANN[0] for it in stated_symmetries(statement))
            # Pair exchange alone is also a symmetry of two-electron integrals.
            is_cyclic = sum(len(side.terms) for side in statement.sides) > 3
            if is_stated and is_cyclic and holds(reading, statement, scope_of([preset_with(())])):
                return reading.evidence(statement.span.start, "the cyclic identity")
    if (found := _in_spacetime(paper, _RIEMANN)) and _with_letters(paper, _RICCI):
        return found[0].evidence("R is used with four indices and with two")
    if _in_spacetime(paper, _METRIC) and (found := _in_spacetime(paper, _RICCI)):
        return found[0].evidence("R is used with a metric g")
    return None


def _other_connection(paper: Paper) -> Iterator[Suggestion]:
    metrics = [
        (tensor, formula)
        for formula in paper.textbook_formulas
        if formula.entry.name == "the Christoffel symbol" and _CHRISTOFFEL in formula.tensors
        for tensor in formula.tensors - {_CHRISTOFFEL}
    ]
    if metrics and _METRIC not in dict(metrics):
        (name, _), formula = metrics[0]
        evidence = formula.evidence._replace(words=f"the connection is that of {name}, not of g")
        yield Suggestion(r"forget \nabla", evidence)


def _of_flat_space(paper: Paper) -> Evidence | None:
    found = _in_spacetime(paper, _FLAT_METRIC)
    if len(found) > len(_in_spacetime(paper, _METRIC)):
        return found[0].evidence(r"\eta is used as the metric, and there is no curvature")
    return None


def _of_continuum(paper: Paper) -> Evidence | None:
    for formula in paper.textbook_formulas:
        slots = [it for each in formula.candidate.monomials for a in each.atoms for it in a.slots]
        is_cartesian = not any(it.up or alphabet_of(it.name) != "latin" for it in slots)
        is_elastic = formula.tensors & {_STRESS, _STIFFNESS, *_STRAINS}
        if is_cartesian and is_elastic and _with_letters(paper, _STRESS):
            return formula.evidence
    for mention in _with_letters(paper, _STRESS):
        is_cartesian = not any(it.up for each in mention.reading.symbols for it in each.indices)
        if is_cartesian and {_STIFFNESS} < mention.reading.tensors & {_STIFFNESS, *_STRAINS}:
            return mention.evidence("a stress is set against a stiffness and a strain")
        if is_cartesian and _has_divergence(mention):
            return mention.evidence("the divergence of a stress")
    return None


def _has_divergence(mention: Mention) -> bool:
    letters = {it.name for it in mention.symbol.indices}
    derivatives = (it for it in walk(mention.reading.tree) if isinstance(it, Derivative))
    return {alphabet_of(it) for it in letters} == {"latin"} and any(
        it.operand is mention.symbol and it.index and it.index.name in letters for it in derivatives
    )


def _with_letters(paper: Paper, tensor: Tensor) -> list[Mention]:
    mentions = paper.mentions.get(tensor, ())
    return [it for it in mentions if not any(index.fixed for index in it.symbol.indices)]


def _in_spacetime(paper: Paper, tensor: Tensor) -> list[Mention]:
    mentions = _with_letters(paper, tensor)
    return [it for it in mentions if any(each.name in REAL_INDICES for each in it.symbol.indices)]


def _preset(
    paper: Paper,
    declaration: str,
    evidence: Evidence,
    companions: dict[Tensor, set[Tensor]],
) -> Iterator[Suggestion]:
    scope = scope_of([declaration])
    # What is built on others comes first: to forget it loses the least.
    used = [it for it in reversed(list(scope.tensors)) if it in paper.mentions]
    forgotten = [it for tensor in used if (it := _forgetting(paper, tensor, companions))]
    gone = {it.declaration for it in forgotten if it.files is None}
    heads = [head_of(it) for it in used if f"forget {head_of(it)}" not in gone]
    scalars = [name for name, rank in scope.tensors if not rank]
    operators = [name for name, it in scope.operators.items() if it.curvature]
    yield Suggestion(declaration, evidence, parts=(*operators, *scalars, *heads))
    yield from forgotten


def _forgetting(
    paper: Paper, tensor: Tensor, companions: dict[Tensor, set[Tensor]]
) -> Suggestion | None:
    mentions, declaration = paper.mentions[tensor], f"forget {head_of(tensor)}"
    if paper.declares(tensor):
        return Suggestion(declaration, mentions[0].evidence("the paper declares it itself"))
    against: list[Evidence] = []
    if tensor in companions:
        # A chapter may well use the Ricci tensor without setting it against anything.
        homes = paper.readings if tensor == _RICCI else [it.reading for it in mentions]
        files = {it.path for it in homes if it.tensors & companions[tensor]}
        words = "nothing in this file shows that the letter means what it does in the preset"
        against += [it.evidence(words) for it in mentions if it.reading.path not in files]
    if tensor in (_RICCI, _EINSTEIN, _STRESS, *_STRAINS):
        against += contradictions(mentions, (0, 1))
    if not against:
        return None
    limit = frozenset(it.place.path for it in against)
    is_everywhere = limit >= {it.reading.path for it in mentions}
    return Suggestion(declaration, against[0], files=None if is_everywhere else limit)
