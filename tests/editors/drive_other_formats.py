"""reST, Markdown and notebooks in the real editors."""

import json

import drive_emacs
import drive_neovim
import pytest
from playwright.sync_api import expect
from user import documented
from workbench import vscode

DECLARATIONS = ("R_{abcd} riemann", "h_{ab} symmetric", "F_{ab} antisymmetric")
PAGE = "".join(f".. tensor: {each}\n" for each in DECLARATIONS) + (
    "\n.. math:: L = R_{abcd}R^{abcd} + R_{abcd}R^{acbd}\n"
    "\nGödel has :math:`M = F_{ab}F^{ab} + h_{ab}F^{ab}`.\n"
)
NORMALISED = PAGE.replace(" + h_{ab}F^{ab}", "").replace(
    "R_{abcd}R^{abcd} + R_{abcd}R^{acbd}", r"\frac{3}{2} R_{abcd}R^{abcd}"
)


def open_instead(user, name, text):
    user.paper = user.write(user.paper.with_name(name), text)


@drive_neovim.both
def test_neovim(user, heading):
    open_instead(user, "page.rst", PAGE)
    assert drive_neovim.play(user, heading, "command", "false").decode() == NORMALISED


@pytest.mark.parametrize("client", ["eglot", "lsp-mode"])
def test_emacs(user, client):
    open_instead(user, "page.rst", PAGE)
    set_up, start = documented(client, "elisp").splitlines()[:2]
    more = documented("Other modes", "elisp") + set_up + start.replace("latex", "rst")
    saved = drive_emacs.play(user, client, "command", more + drive_emacs.OFF, mode="built-in")
    assert saved.decode() == NORMALISED


def test_vscode_starts_the_server_only_for_markdown_with_indices(user):
    open_instead(user, "page.md", "# Notes\n")
    with vscode(user, {}) as editor:
        editor.command("riccilint: Show Log")
        expect(editor.status).to_have_count(0)
        editor.lines.first.click()
        editor.go_to(2, 1)
        editor.page.keyboard.insert_text("$P_{ab} = U_a V_b + U_b V_c$")
        expect(editor.warnings).to_have_count(1)
        expect(editor.status).to_be_visible()


def test_vscode_reads_a_notebook_as_one_document(user):
    cells = [
        {"cell_type": "markdown", "source": ["<!-- tensor: h_{ab} symmetric -->"]},
        {"cell_type": "code", "source": ["'$P_{ab} = U_a V_b + U_b V_c$'"], "outputs": []},
        {"cell_type": "markdown", "source": ["So\n", "$X_{ab} = h_{ab} + h_{ba}$"]},
    ]
    whole = {"cells": [each | {"metadata": {}} for each in cells], "metadata": {}, "nbformat": 4}
    user.write(user.paper.with_name("notes.ipynb"), json.dumps(whole))
    open_instead(user, "page.md", "# Notes\n")
    with vscode(user, {}) as editor:
        editor.pick("notes.ipynb", "notes.ipynb")
        expect(editor.problem_counter).to_have_attribute("aria-label", "Warnings: 1")
        editor.problem_counter.click()
        expect(editor.page.locator(".markers-panel")).to_contain_text("dependent-terms")
        editor.screenshot("notebook")
