"""The one reading of a formula, which every rule, rewrite and hover uses."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from riccilint.latex.expansion import expand
from riccilint.latex.macros import Macros
from riccilint.latex.tokens import Token
from riccilint.semantics.balance import balances_of
from riccilint.semantics.contractions import structure_of
from riccilint.semantics.notation import Calculus, Notation
from riccilint.semantics.parsing import parse
from riccilint.semantics.roles.letters import Letters
from riccilint.semantics.roles.resolution import Resolved, resolve, with_roles
from riccilint.semantics.slips.choice import Verdict, judge
from riccilint.semantics.slips.innocent import Inquiry
from riccilint.semantics.slips.kinds import LetterSlip, Slip
from riccilint.semantics.slips.malformed import may_be_malformed
from riccilint.semantics.slips.respelling import malformed_scripts, wanted_letters
from riccilint.semantics.slots import Slot
from riccilint.semantics.symbol_table import Elsewhere
from riccilint.semantics.typed import Tree
from riccilint.semantics.weights import BEYOND_DOUBT

# Kept for all formulas, tokens would outweigh the trees. The one being typed needs them again.
recent_tokens = lru_cache(maxsize=2)(expand)

_NO_VERDICT = Verdict()


@dataclass(eq=False)
class Reading:
    """The `draft` is parsed in `notation`, so every letter that may be an index is one there.

    Slips are found in the draft, and speak of its nodes. In `tree`, each letter has its role.
    """

    text: str
    macros: Macros
    notation: Notation
    draft: Tree
    elsewhere: Elsewhere
    is_inline: bool = False

    @cached_property
    def tokens(self) -> tuple[Token, ...]:
        return recent_tokens(self.text, self.macros)

    @cached_property
    def verdict(self) -> Verdict:
        if not any(each.is_in_question for each in balances_of(self.draft)):
            return _NO_VERDICT
        return judge(self._inquiry, self.draft)

    @cached_property
    def slips(self) -> list[Slip]:
        """All that are at least possible. A malformed script takes the place of those it causes."""
        slips = self.verdict.slips
        if not (slips and wanted_letters(self.verdict)) and not may_be_malformed(self.text):
            return slips
        found = malformed_scripts(self.text, self.tokens, self._inquiry, self.verdict, self._reread)
        for malformed, after in found:
            if malformed.is_very_likely:
                mended = wanted_letters(self.verdict) - wanted_letters(after)
                slips = [
                    it for it in slips if not (isinstance(it, LetterSlip) and it.names & mended)
                ]
            if malformed.is_possible:
                slips = [*slips, malformed]
        return slips

    @cached_property
    def roles(self) -> dict[Slot, Resolved]:
        return resolve(self.draft, self._inquiry.letters, self.verdict)

    @cached_property
    def tree(self) -> Tree:
        return self.draft if self._resolved is self.notation else parse(self.tokens, self._resolved)

    @cached_property
    def sure_indices(self) -> frozenset[str]:
        """The letters that are indices beyond doubt."""
        roles = self.roles.items()
        return frozenset(slot.letter for slot, it in roles if it.evidence.total >= BEYOND_DOUBT)

    def parse_edited(self, text: str) -> Tree:
        """Another text, with the roles that scripts have here. Raises ReadLimitError."""
        return parse(expand(text, self.macros), self._resolved)

    def for_proof(self, calculus: Calculus) -> Tree:
        """With the same roles, and the calculus taken apart."""
        return parse(self.tokens, replace(self._resolved, calculus=calculus))

    def of_edited(self, text: str) -> "Reading":
        """Another text, read afresh in this formula's place. Raises ReadLimitError."""
        draft = parse(expand(text, self.macros), self.notation)
        return Reading(text, self.macros, self.notation, draft, self.elsewhere, self.is_inline)

    @cached_property
    def _inquiry(self) -> Inquiry:
        letters = Letters(structure_of(self.draft), self.notation, self.elsewhere)
        return Inquiry(letters, self.is_inline)

    @cached_property
    def _resolved(self) -> Notation:
        return with_roles(self.notation, self.roles)

    def _reread(self, text: str) -> tuple[Tree, Verdict]:
        edited = self.of_edited(text)
        return edited.draft, edited.verdict


class LiteralReading(Reading):
    """For an expression that someone asks about: its letters are the indices that they seem."""

    @cached_property
    def _resolved(self) -> Notation:
        return self.notation
