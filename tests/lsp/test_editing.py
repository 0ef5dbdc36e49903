"""Diagnostics, actions and saving, on a real server process."""

import random

import pytest
from lsprotocol import types

from support.editor import CLIENTS, position_of, until

# Only some of these break a line, and they differ in width between the encodings.
PROSE = "Poincaré\f\u2028 ∇ 𝒫 "
RIEMANN = "R_{abcd}R^{abcd} + R_{abcd}R^{acbd}"
PAPER = f"% tensor: R_{{abcd}} riemann\r\n{PROSE}\r\n{PROSE}$L = {RIEMANN}$ and so on.\r\n"
TWO_SUMS = "% tensor: S_{ab} symmetric\n$X_{ab} = S_{ab} + S_{ba}$\n$Y_{ab} = S_{ab} + 2 S_{ba}$\n"
NOWHERE = types.Range(types.Position(0, 0), types.Position(0, 0))


def is_mended(file):
    expected = PAPER.replace(RIEMANN, r"\frac{3}{2}R_{abcd}R^{abcd}")
    return file.text.replace(" ", "") == expected.replace(" ", "")


@pytest.mark.parametrize(
    ("client", "encoding"), [*((client, None) for client in CLIENTS), ("neovim-0.11", "utf-32")]
)
async def test_each_editor_sees_the_diagnostic_and_applies_the_fix(start, client, encoding):
    editor = await start(client, encoding=encoding)
    assert editor.capabilities.document_formatting_provider is None
    file = editor.open("paper.tex", PAPER.replace("acbd", "ac"))
    file.replace("R^{ac}", "R^{acbd}")
    (diagnostic,) = await file.shows("dependent-terms")
    assert file.within(diagnostic.range) == "R_{abcd}R^{acbd}"
    assert diagnostic.severity == types.DiagnosticSeverity.Warning
    assert "`R_{abcd} riemann`" in diagnostic.message
    related = [file.within(each.location.range) for each in diagnostic.related_information]
    assert related == ["R_{abcd}R^{abcd}", "R_{abcd} riemann"]

    fix, *_ = await file.actions(diagnostic.range)
    assert (fix.kind, fix.is_preferred, list(fix.diagnostics)) == ("quickfix", True, [diagnostic])
    file.accept(fix.edit)
    assert is_mended(file)
    assert await file.diagnostics() == []


async def test_which_actions_are_offered(start):
    file = (await start()).open("paper.tex", TWO_SUMS)
    first, second = await file.shows("dependent-terms", "dependent-terms")

    async def kinds(extent, **context):
        # The client's library takes an action that holds a command for that command.
        actions = await file.actions(extent, **context)
        return {getattr(action, "kind", "command") for action in actions}

    everything = {"quickfix", "refactor.rewrite", "source.fixAll.riccilint", "command"}
    assert await kinds(first.range) == everything
    assert await kinds(first.range, trigger=types.CodeActionTriggerKind.Automatic) == {"quickfix"}
    assert await kinds(first.range, only=["refactor"]) == {"refactor.rewrite"}
    assert await kinds(first.range, only=["source.fixAll"]) == {"source.fixAll.riccilint"}
    assert await kinds(first.range, only=["source.fixAll.other", "source.organizeImports"]) == set()
    assert await kinds(NOWHERE, only=["quickfix"]) == set()
    assert await kinds(NOWHERE, only=["quickfix"], diagnostics=[second]) == {"quickfix"}

    actions = await file.actions(file.around("$Y_{ab} = S_{ab} + 2 S_{ba}$"))
    file.accept(next(each.edit for each in actions if each.title == "Normalise the selection"))
    assert await file.diagnostics() == [first]
    (fix_all,) = await file.actions(NOWHERE, only=["source.fixAll.riccilint"])
    file.accept(fix_all.edit)
    assert file.text.replace(" ", "").endswith("$X_{ab}=2S_{ab}$\n$Y_{ab}=3S_{ab}$\n")
    assert await kinds(NOWHERE) == {"command"}  # It writes the settings.


async def test_random_typing_gives_the_findings_of_a_fresh_open(start):
    editor = await start()
    file = editor.open("typed.tex", TWO_SUMS + PAPER.replace("\r", ""))
    rng = random.Random(7)
    pieces = ["", "", " + S_{ba}", "$", "a", "\n", "% ", "{", "}", "𝒫", "\f", "\n\n", " - 2"]
    seen = set()
    for round_number in range(25):
        for _ in range(rng.randrange(1, 4)):
            begin = rng.randrange(len(file.text) + 1)
            ends = begin, min(begin + rng.randrange(2), len(file.text))
            extent = types.Range(*(position_of(file.text, end, editor.encoding) for end in ends))
            file.apply([types.TextEdit(extent, rng.choice(pieces))])
        fresh = editor.open(f"fresh{round_number}.tex", file.text)
        file.did_save()  # This ends the typing, so that nothing is held back.
        opened = essence(await fresh.diagnostics())
        await file.diagnostics()
        await until(lambda same=opened: essence(editor.latest(file.uri).diagnostics) == same)
        seen.update(code for code, _, _ in opened)
        fresh.close()
    assert "dependent-terms" in seen and None not in seen


def essence(diagnostics):
    return [(each.code, each.range, each.message) for each in diagnostics]


async def test_untitled_and_closed_buffers(start):
    editor = await start()
    file = editor.open(None, PAPER, uri="untitled:Untitled-1")
    (diagnostic,) = await file.shows("dependent-terms")
    assert {each.location.uri for each in diagnostic.related_information} == {file.uri}
    file.close()
    await editor.shows(file.uri)
    assert await file.hover("R_{abcd}R") is None
    assert await file.will_save() == []
