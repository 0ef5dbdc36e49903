"""A line element in the editor."""

from support.line_elements import STAR, paper

WRONG = r"\frac{A'}{B}"


async def test_a_wrong_component_has_a_warning_a_hover_and_a_quick_fix(start):
    editor = await start()
    file = editor.open("paper.tex", paper(STAR, rf"\[ \Gamma^r_{{tt}} = {WRONG} \]"))
    await file.shows("wrong-component")
    assert r"\frac{A'}{2 B}" in (await file.hover(r"\Gamma")).contents.value
    actions = await file.actions(file.around(WRONG))
    file.accept(next(it for it in actions if it.title.startswith("Replace with")).edit)
    await file.shows()
    file.replace("B(r) dr^2", "0 dr^2")
    await file.shows("bad-declaration")
