"""The action that writes `riccilint.toml`, in VS Code."""

from playwright.sync_api import expect
from workbench import vscode

PAPER = "\\[ W_{ab} = W_{ba} \\]\n\\[ x = W_{ab} u^a v^b + W_{ba} u^a v^b \\]\n"


def test_the_quick_fix_writes_the_settings_and_shows_them(user):
    user.write(user.paper, PAPER)
    with vscode(user, {}) as editor:
        expect(editor.status.locator(".codicon-check")).to_be_visible()
        editor.go_to(1, 5)
        expect(editor.hover("riccilint init")).to_be_visible()
        editor.page.keyboard.press("Escape")
        editor.apply_first_quick_fix()
        expect(editor.page.locator(".tab.active")).to_contain_text("riccilint.toml")
        expect(editor.problem_counter).to_contain_text("1")
    assert "'W_{ab} symmetric'" in user.paper.with_name("riccilint.toml").read_text()
