"""Measures the rule `standard-formula` on folders of real documents.

    python benchmarks/standard_formulas.py FOLDER... [--declared] [--list] [--missed]

Prints each warning and hint, and the textbook formulas that are recognised. In each of those it
then plants one wrong sign and one wrong factor. Folders are laid out as `papers.py` says.
"""

import argparse
import gc
import random
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from corpus import TRUE, in_context, share, verdict_on
from papers import OWN_VERDICTS, Paper, Verdicts, papers_in

from riccilint.analysis.checking import check_formula
from riccilint.findings import Edit, apply_edits
from riccilint.latex.tokens import Span
from riccilint.rules import standard_formula
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Number, Sum
from riccilint.snapshot import Snapshot
from riccilint.textbook.recognition import recognise
from riccilint.textbook.screening import Candidate, candidates


def wrong_signs(candidate: Candidate, text: str) -> Iterator[Edit]:
    """Between two terms, at any depth."""
    sums = (it for side in candidate.sides for it in walk(side) if isinstance(it, Sum))
    for term in (term for total in sums for term in total.terms[1:]):
        if term.sign_span and text[slice(*term.sign_span)] in ("+", "-"):
            yield Edit(term.sign_span, "+" if term.sign < 0 else "-")


def wrong_factors(candidate: Candidate, text: str) -> Iterator[Edit]:
    """A digit other than 1 becomes its neighbour."""
    for node in (it for side in candidate.sides for it in walk(side)):
        if isinstance(node, Number) and 1 < node.value < 9 and text[slice(*node.span)].isdigit():
            yield Edit(Span(*node.span), "3" if node.value == 2 else str(node.value - 1))


def outcome_of(snapshot: Snapshot, edit: Edit) -> str:
    text = apply_edits(snapshot.text, [edit])
    before = {it.message for it in check_formula(snapshot).findings}
    findings = check_formula(replace(snapshot, reading=snapshot.reading.of_edited(text))).findings
    new = [it for it in findings if it.message not in before]
    own = [it for it in new if it.rule == standard_formula.RULE]
    if any(not it.is_tentative for it in own):
        return "warning with a fix" if any(it.fixes for it in own) else "warning"
    if any(not it.is_tentative for it in new):
        return "another rule"
    if own:
        return "hint"
    mutant = replace(snapshot, reading=snapshot.reading.of_edited(text))
    counts = [
        sum(bool(recognise(it).entry) for it in candidates(each)) for each in (snapshot, mutant)
    ]
    return "another convention" if counts[0] == counts[1] else "missed"


class Tally:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.verdicts: Counter[str] = Counter()
        self.recognised: Counter[str] = Counter()
        self.planted: dict[str, Counter[str]] = {"sign": Counter(), "factor": Counter()}
        self.hints = self.formulas = self.candidates = 0
        self.seconds = 0.0

    def add(self, paper: Paper) -> None:
        verdicts, generator = Verdicts([OWN_VERDICTS]), random.Random(paper.name)
        started = time.process_time()
        documents = [(it, it.findings(thorough=True)) for it in paper.documents()]
        self.seconds += time.process_time() - started
        for document, findings in documents:
            for finding in findings:
                if finding.rule == standard_formula.RULE or "riccilint failed" in finding.message:
                    verdict = verdict_on(paper, document, finding, verdicts)
                    self.hints += finding.is_tentative
                    self.verdicts[verdict] += not finding.is_tentative
                    print(f"[{finding.severity.value}, {verdict}]", in_context(document, finding))
            for _, snapshot in document.formulas():
                self._add_formula(snapshot, generator)

    def _add_formula(self, snapshot: Snapshot, generator: random.Random) -> None:
        found = candidates(snapshot)
        self.formulas += 1
        self.candidates += bool(found)
        done = set()
        for candidate in found:
            entry = recognise(candidate).entry
            if self.arguments.list:
                sides = " = ".join(snapshot.text[slice(*it.span)] for it in candidate.sides)
                print(f"{entry.name if entry else 'unknown'}: {' '.join(sides.split())}")
            if not entry or candidate.span in done:
                continue
            done.add(candidate.span)
            self.recognised[entry.name] += 1
            for kind, plant in (("sign", wrong_signs), ("factor", wrong_factors)):
                if edits := list(plant(candidate, snapshot.text)):
                    edit = generator.choice(edits)
                    outcome = outcome_of(snapshot, edit)
                    self.planted[kind][outcome] += 1
                    if self.arguments.missed and outcome in ("missed", "warning"):
                        marked = apply_edits(snapshot.text, [edit._replace(text=f"⟦{edit.text}⟧")])
                        print(f"{outcome} in {entry.name}: {' '.join(marked.split())[:300]}")

    def print(self) -> None:
        print(f"checked {self.formulas} formulas in {self.seconds:.1f} s")
        print(f"passed the screen: {self.candidates}")
        print(f"warnings that are true: {share(it in TRUE for it in self.verdicts.elements())}")
        print(f"hints: {self.hints}")
        print(f"recognised: {self.recognised.total()}")
        print(*[f"  {count} {name}" for name, count in self.recognised.most_common()], sep="\n")
        for kind, outcomes in self.planted.items():
            print(f"planted {kind}s: {outcomes.total()}")
            print(*[f"  {count} {name}" for name, count in outcomes.most_common()], sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--declared", action="store_true", help="use the folder's declarations")
    parser.add_argument("--list", action="store_true", help="print what passes the screen")
    parser.add_argument("--missed", action="store_true", help="print the planted slips not mended")
    arguments = parser.parse_args()
    gc.disable()  # As the command does.
    tally = Tally(arguments)
    for folder in arguments.folders:
        for paper in papers_in(folder.resolve(), arguments.declared):
            tally.add(paper)
            gc.collect()
    tally.print()


if __name__ == "__main__":
    main()
