"""Neovim, in a current and an old version."""

import pytest
from user import HERE, TOOLS, documented

CURRENT = "Neovim 0.11 and later"
OLD = "Neovim 0.7 to 0.10"
PROGRAMS = {CURRENT: TOOLS / "nvim", OLD: "/usr/bin/nvim"}
both = pytest.mark.parametrize("heading", [CURRENT, OLD], ids=["current", "old"])


def play(user, heading, story, normalize_on_save=True, more=""):
    user.follow(heading)
    configuration = documented(heading, "lua")
    if not normalize_on_save:
        configuration = configuration.replace("normalizeOnSave = true", "normalizeOnSave = false")
    user.write(".config/nvim/init.lua", configuration + more)
    script = "lua dofile(vim.env.SCRIPT)"
    command = [PROGRAMS[heading], "--headless", "-n", "-c", script, user.paper]
    user.run(*command, STORY=story, SCRIPT=str(HERE / "neovim.lua"))
    return user.paper.read_bytes()


@both
def test_diagnostic_quick_fix_and_save(user, heading):
    assert play(user, heading, "fix_and_save") == user.after_the_whole_story()


@both
def test_saving_rewrites_nothing_unless_asked(user, heading):
    saved = play(user, heading, "fix_and_save", normalize_on_save=False)
    assert saved == user.after_the_quick_fix_alone()


@both
def test_the_project_can_ask_for_normalisation(user, heading):
    user.write(user.paper.with_name("riccilint.toml"), "normalize-on-save = true\n")
    saved = play(user, heading, "fix_and_save", normalize_on_save=False)
    assert saved == user.after_the_whole_story()


@both
def test_the_command_normalises(user, heading):
    assert play(user, heading, "command", normalize_on_save=False) == user.normalised()


def test_columns_in_utf8(user):
    utf8 = "{ capabilities = { general = { positionEncodings = { 'utf-8' } } } }"
    saved = play(user, CURRENT, "fix_and_save", more=f"vim.lsp.config('riccilint', {utf8})")
    assert saved == user.after_the_whole_story()


def test_beside_texlab(user):
    user.add_texlab()
    saved = play(user, CURRENT, "beside_texlab", more=documented("Neovim beside texlab", "lua"))
    assert saved == user.after_the_whole_story()
