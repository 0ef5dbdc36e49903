"""Edits of a transcript, as they reach the file."""

import pytest

from riccilint.findings import Edit, apply_edits
from riccilint.fixes.comments import declaring_fix
from riccilint.fixes.transcribed import in_source
from riccilint.latex.formats import Format
from riccilint.latex.markup.transcription import transcribe
from riccilint.latex.tokens import Span


@pytest.mark.parametrize(
    ("kind", "text", "old", "new", "expected"),
    [
        (Format.MARKDOWN, "$a + b$", "a +", "", "$b$"),
        (Format.MARKDOWN, "$a + b$", "a + b", "", None),
        (Format.MARKDOWN, "| $a$ |", "a", "|a|", None),
        (Format.MARKDOWN, "$$\na + b\n$$", "a +", "-", None),
        (Format.MARKDOWN, "```math\na + b\n```", "a +", "-", "```math\n- b\n```"),
        (Format.REST, ".. math::\n\n  a\n  + b\n  + c", "+ b", "", None),
        (Format.REST, ".. math::\n\n  a\n  + b", "\n  + b", "\n- b", ".. math::\n\n  a\n  - b"),
        (Format.REST, ":math:`a`\n=========", "a", "b", ":math:`b`\n========="),
        (Format.REST, ":math:`a`\n=========", "a", "2 a", None),
        (Format.C, "/** \\f$a^* b/2\\f$ */", " b", "", None),
        (Format.C, "/// \\f[ a \\\\ b\n/// \\f]", " b", "", None),
    ],
)
def test_an_edit_is_made_or_refused(kind, text, old, new, expected):
    transcript = transcribe(text, kind)
    start = transcript.latex.index(old, transcript.formulas[0].span.start)
    edits = in_source([Edit(Span(start, start + len(old)), new)], transcript)
    assert (edits and apply_edits(text, edits)) == expected


@pytest.mark.parametrize(
    ("kind", "before", "after"),
    [
        (Format.REST, "So\n\n", ".. _x:\n\n.. figure:: a.png\n\n   Of :math:`a_b`."),
        (Format.REST, "", ".. table::\n\n   === ===\n   x   :math:`a_b`\n   === ==="),
        (Format.MARKDOWN, "So\n\n", "(x)=\n```{math}\na_b\n```"),
        (Format.MARKDOWN, "", "| x |\n|---|\n| $a_b$ |"),
    ],
)
def test_a_declaration_parts_nothing_that_belongs_together(kind, before, after):
    transcript = transcribe(before + after, kind)
    fix = declaring_fix(transcript.latex, transcript.formulas[0].outer.start, ["labels b"])
    comment = transcript.comment.format("tensor: labels b") + "\n" * (1 + (kind is Format.REST))
    assert apply_edits(before + after, in_source(fix.edits, transcript)) == before + comment + after


def test_a_target_labels_the_fence_below_it():
    transcript = transcribe("(x)=\n\n```math\na\n```\n$$b$$", Format.MARKDOWN)
    ((name, span),) = transcript.labels
    inside = [span.start <= it.outer.start < span.end for it in transcript.formulas]
    assert (name.text, inside) == ("x", [True, False])
