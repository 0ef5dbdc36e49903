"""What holds of any text at all."""

import random
from contextlib import suppress

import pytest

from riccilint.analysis import Workspace
from riccilint.latex.expansion import ReadLimitError, expand, may_hold_script
from riccilint.latex.project import Library
from support.hostile_text import random_edit, random_text
from support.projects import UNSAVED, formulas_of, read_text


@pytest.mark.parametrize("seed", range(4))
def test_any_text_is_read_and_every_span_lies_within_it(seed):
    generator = random.Random(seed)
    for _ in range(300):
        text = random_text(generator, 60)
        project = read_text(text)
        for item in project.items:
            assert 0 <= item.outer.start <= item.span.start <= item.span.end
            assert item.span.end <= item.outer.end <= len(text)
        for problem in (*project.problems, *project.skipped):
            assert 0 <= problem.span.start <= problem.span.end <= len(text)
        end = 0
        for formula in formulas_of(project):
            assert formula.text == text[slice(*formula.span)]
            assert formula.span.start >= end
            end = formula.span.end


@pytest.mark.parametrize("seed", range(4))
def test_any_formula_expands_to_tokens_in_the_order_of_its_text(seed):
    generator = random.Random(seed)
    for _ in range(200):
        preamble = random_text(generator, 30)
        for formula in formulas_of(read_text(preamble + "\n\n$x$"))[-1:]:
            text = random_text(generator, generator.randrange(12))
            with suppress(ReadLimitError):
                tokens = expand(text, formula.macros)
                places = [(token.start, token.end) for token in tokens]
                assert places == sorted(places)
                assert all(0 <= start < end <= len(text) for start, end in places)
                assert all(t.start <= t.own.start < t.own.end <= t.end for t in tokens if t.own)
                if not may_hold_script(text, formula.macros):
                    assert not {"^", "_"} & {token.text for token in tokens}


@pytest.mark.parametrize("seed", range(4))
def test_reading_after_edits_equals_a_fresh_reading(seed):
    generator = random.Random(seed)
    for _ in range(15):
        text, library = random_text(generator, 150), Library()
        for _ in range(20):
            text = random_edit(generator, text)
            library.set_text(UNSAVED, text)
            edited, fresh = library.read(UNSAVED), read_text(text)
            assert (edited.items, edited.skipped) == (fresh.items, fresh.skipped)


def findings_in(workspace, text):
    workspace.set_text(UNSAVED, text)
    findings = workspace.document(UNSAVED).findings()
    for finding in findings:
        spans = [finding.span, *(label.span for label in finding.labels)]
        spans += [edit.span for fix in finding.fixes for edit in fix.edits]
        assert all(0 <= start <= end <= len(text) for start, end in spans)
        assert "failed on it" not in finding.message
    return [(it.rule, it.span, it.message, it.fixes) for it in findings]


@pytest.mark.parametrize("seed", range(4))
def test_findings_after_edits_equal_those_of_a_fresh_opening(seed):
    generator = random.Random(seed)
    compared = 0
    for _ in range(5):
        paragraphs = [random_text(generator, 8) for _ in range(12)]
        text, workspace = "\n\n$F_{ab} + F_{ba} = V_aV_c$\n\n".join(paragraphs), Workspace()
        for _ in range(10):
            text = random_edit(generator, text)
            findings = findings_in(workspace, text)
            assert findings == findings_in(Workspace(), text)
            compared += len(findings)
    assert compared
