"""The action that writes `riccilint.toml`."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from support.editor import CLIENTS, until

TITLE = "Write riccilint.toml from this paper"
PAPER = r"""\[ W_{ab} = W_{ba} \] \[ V_{ab} = -V_{ba} \]
\[ x = W_{ab} u^a v^b + W_{ba} u^a v^b \]
"""


async def execute(editor, *arguments):
    params = types.ExecuteCommandParams("riccilint.init", list(arguments))
    await editor.client.workspace_execute_command_async(params)


async def offers(file, text, **options):
    return [it for it in await file.actions(file.around(text), **options) if it.title == TITLE]


@pytest.mark.parametrize("client", [*CLIENTS, None])
async def test_one_hint_and_one_action_in_every_client(start, client):
    editor = await start(client)
    editor.write("paper.tex", "Not saved yet.")
    file = editor.open("paper.tex", PAPER)
    (action,) = await offers(file, "W_{ab} = W_{ba}")
    # lsprotocol reads an action with a command as a bare command, and keeps the rest as text.
    assert all(it in str(action.command) for it in ("riccilint.init", file.uri))
    assert "riccilint.init" in editor.capabilities.execute_command_provider.commands
    await execute(editor, file.uri)
    await until(lambda: editor.client.messages)
    assert "2 declarations" in editor.client.messages[0].message
    assert "'V_{ab} antisymmetric'" in (editor.folder / "riccilint.toml").read_text()
    assert await offers(file, "W_{ab} = W_{ba}") == []


async def test_the_warnings_follow_at_once(start):
    editor = await start(None)
    file = editor.open("paper.tex", PAPER)
    await file.shows("undeclared-symmetry")
    await execute(editor, file.uri)
    await file.shows("dependent-terms")


async def test_elsewhere_it_is_offered_only_on_request(start):
    file = (await start()).open("paper.tex", PAPER + "Some text.")
    automatic = types.CodeActionTriggerKind.Automatic
    assert len(await offers(file, "Some")) == 1
    assert await offers(file, "Some", trigger=automatic) == []
    assert await offers(file, "Some", only=["source"], trigger=automatic) == []


async def test_settings_that_came_meanwhile_are_kept(start):
    editor = await start()
    file = editor.open("paper.tex", PAPER)
    editor.write("riccilint.toml", "# Mine.")
    await execute(editor, file.uri)
    await until(lambda: editor.client.messages)
    assert "exists already" in editor.client.messages[0].message
    assert (editor.folder / "riccilint.toml").read_text() == "# Mine."


async def test_a_buffer_without_a_file_gets_a_comment_instead(start):
    editor = await start()
    file = editor.open("", PAPER, uri="untitled:Untitled-1")
    titles = [it.title for it in await file.actions(file.around("W_{ab} = W_{ba}"))]
    assert TITLE not in titles
    assert "Declare W_{ab} symmetric" in titles
    for arguments in ([file.uri], [(editor.folder / "unopened.tex").as_uri()], [], [1]):
        with pytest.raises(JsonRpcInvalidParams):
            await execute(editor, *arguments)
