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

    yield start
    for editor in editors:
        async with asyncio.timeout(PATIENCE_SECONDS):
            await editor.client.shutdown_session()
            status = editor.client._server.returncode
            await editor.client.stop()
        assert status == 0
