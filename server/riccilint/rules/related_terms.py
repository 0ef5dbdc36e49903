"""What the findings of `dependent-terms` and `vanishing-term` have in common."""

from riccilint.dependence.grounds import grounds_of
from riccilint.dependence.merges import Merge
from riccilint.findings import Finding, Label
from riccilint.rewriting.proposals import Proposal
from riccilint.rewriting.relations import dimension_clause, shortened

# In a sum with more relations than this, each finding is kept lean.
_MOST_EXPLAINED = 12
_MOST_LABELS = 20


def finding_of(rule: str, relation: str, merge: Merge, proposal: Proposal) -> Finding:
    unit, context = proposal.unit, proposal.context
    leaves = unit.leaves
    few = len(unit.merges) <= _MOST_EXPLAINED
    notes = [f"normal form: {shortened(proposal.whole.total)}"] if proposal.whole else []
    if proposal.caution:
        notes.append(f"not rewritten unattended: {proposal.caution}")
    members = [leaves[at] for at in merge.members]
    return Finding(
        rule,
        leaves[merge.leaf].term.span,
        relation + dimension_clause(merge, context),
        tuple(Label(leaves[at].term.span, f"term {at + 1}") for at in merge.parts)[:_MOST_LABELS],
        notes=tuple(notes),
        fixes=proposal.fixes,
        rests_on=grounds_of(merge.polynomial(leaves), members, merge.dimensional, context, few),
    )
