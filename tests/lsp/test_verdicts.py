"""Lenses, labels, and proofs that take long."""

from lsprotocol import types

from support.editor import until

ROOT = "\\documentclass{book}\n% tensor: preset gr\n\\begin{document}\\input{one}\\input{two}"
PREMISE = "\\begin{equation}\n  R_{ab} = 0 \\label{eq:vacuum}\n\\end{equation}\n"
STEP = "% tensor: verify using eq:vacuum\n\\[ G_{ab} = 0 \\]\n"


async def titles(file):
    lenses = await file.client.text_document_code_lens_async(types.CodeLensParams(file.identifier))
    return [(lens.range.start.line, lens.command.title) for lens in lenses]


async def open_both(editor):
    for name, text in (("main.tex", ROOT), ("one.tex", PREMISE), ("two.tex", STEP)):
        editor.write(name, text)
    return editor.open("one.tex", PREMISE), editor.open("two.tex", STEP)


async def test_a_lens_shows_the_verdict_and_follows_its_premise(start):
    editor = await start()
    premise, step = await open_both(editor)
    assert await titles(step) == [(1, "✓ verified, from eq:vacuum and preset gr")]
    assert "Verified" in (await step.hover("G_{ab}")).contents.value
    await until(lambda: editor.lens_refreshes)
    before = len(editor.lens_refreshes)
    premise.replace("= 0", "= g_{ab}")
    await editor.shows(step.uri, "false-identity")
    await until(lambda: len(editor.lens_refreshes) > before)
    assert (await titles(step))[0][1].startswith("✗ this equation does not follow from eq:vacuum")


async def test_labels_are_completed_and_gone_to(start):
    editor = await start()
    premise, step = await open_both(editor)
    place = step.at("vacuum")
    params = types.CompletionParams(step.identifier, place)
    (item,) = await editor.client.text_document_completion_async(params)
    assert (item.label, item.detail) == ("eq:vacuum", "R_{ab} = 0")
    assert step.within(item.text_edit.range) == "eq:vacuum"
    params = types.DefinitionParams(step.identifier, place)
    (location,) = await editor.client.text_document_definition_async(params)
    assert (location.uri, premise.within(location.range)) == (premise.uri, "\\label{eq:vacuum}")


async def test_other_findings_do_not_wait_for_a_long_proof(start):
    editor = await start()
    long = r"\nabla_a \nabla_b \nabla_c \nabla_d R^{abcd} \Box R = \Box \Box R^2"
    text = f"% tensor: preset gr\n% tensor: verify\n\\[ {long} \\]\n\\[ v_a = u_a + w_b \\]\n"
    file = editor.open("paper.tex", text)
    await file.shows("false-identity", "free-index-mismatch")
    first = next(each for each in editor.published if each.uri == file.uri)
    assert [each.code for each in first.diagnostics] == ["free-index-mismatch"]
