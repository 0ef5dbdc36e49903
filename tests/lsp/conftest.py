import asyncio
import sys

import pytest

from support.editor import PATIENCE_SECONDS, Editor

SERVER = (sys.executable, "-m", "riccilint", "serve")


@pytest.fixture
async def start(tmp_path):
    """Starts a server for an editor whose workspace is the test's folder."""
    editors = []

    async def start(client="vscode-1.100", options=None, encoding=None, command=SERVER):
        editors.append(Editor(tmp_path))
        await editors[-1].start(command, client, options, encoding)
        return editors[-1]

    def give_up():
        for editor in editors:
            editor.client._server.kill()

    # A request that is never answered then fails, and does not hang the run.
    watchdog = asyncio.get_running_loop().call_later(3 * PATIENCE_SECONDS, give_up)
    yield start
    watchdog.cancel()
    for editor in editors:
        async with asyncio.timeout(PATIENCE_SECONDS):
            await editor.client.shutdown_session()
            status = editor.client._server.returncode
            await editor.client.stop()
        assert status == 0
