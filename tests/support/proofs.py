"""Short ways to ask for verdicts."""

import re

from support.formulas import document_of

VERIFY = "% tensor: verify\n"
_CHOICE = re.compile(r"<<(.*?)\|(.*?)>>")


def paper(step, premises=()):
    """The premises have the labels p0, p1 and so on."""
    labels = [f"p{at}" for at in range(len(premises))]
    displays = "".join(
        f"\\begin{{equation}} {premise} \\label{{{label}}} \\end{{equation}}\n"
        for label, premise in zip(labels, premises, strict=True)
    )
    using = f" using {', '.join(labels)}" if labels else ""
    return f"{displays}% tensor: verify{using}\n\\[ {step} \\]\n"


def verdicts_in(text, declarations=(), unmarked=False):
    verdicts = document_of(text, declarations).verdicts(unmarked)
    assert not any("riccilint failed" in verdict.message for verdict in verdicts)
    return verdicts


def outcomes_in(text, declarations=(), unmarked=False):
    return [verdict.outcome.value for verdict in verdicts_in(text, declarations, unmarked)]


def verdict_on(step, declarations=(), premises=()):
    (verdict,) = verdicts_in(paper(step, premises), declarations)
    return verdict


def outcome_of(step, declarations=(), premises=()):
    return verdict_on(step, declarations, premises).outcome.value


def right_and_wrong(step):
    """The two versions of a step that holds `<<right|wrong>>`."""
    assert _CHOICE.search(step)
    return _CHOICE.sub(r"\1", step), _CHOICE.sub(r"\2", step)


def assert_decides(step, declarations=(), premises=()):
    right, wrong = (verdict_on(each, declarations, premises) for each in right_and_wrong(step))
    assert right.outcome.value == "verified", right.message
    assert wrong.outcome.value == "false", wrong.message
