"""A pytest-lsp client on a real server process, announcing what a real editor announces."""

import asyncio
import json
import os
import re
import sys
from pathlib import Path

from lsprotocol import converters, types
from pygls.uris import to_fs_path
from pytest_lsp import make_test_lsp_client

RECORDINGS = Path(__file__).parent.parent / "lsp" / "clients"
CLIENTS = sorted(path.stem for path in RECORDINGS.glob("*.json"))
SERVER = (sys.executable, "-m", "riccilint", "serve")
PATIENT_SERVER = (sys.executable, str(RECORDINGS.with_name("patient_server.py")))
TROUBLED_SERVER = (sys.executable, str(RECORDINGS.with_name("troubled_server.py")))
PATIENCE_SECONDS = 60
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


async def until(condition):
    async with asyncio.timeout(PATIENCE_SECONDS):
        while not (result := condition()):
            await asyncio.sleep(0.005)
    return result


def position_of(text, offset, encoding):
    """The slow and obvious way."""
    *earlier, line = re.split(r"\r\n|\r|\n", text[:offset])
    codec, unit = _UNITS[encoding]
    return types.Position(len(earlier), len(line.encode(codec, "surrogatepass")) // unit)


def offset_of(text, position, encoding):
    return next(at for at in range(len(text) + 1) if position_of(text, at, encoding) == position)


class Editor:
    def __init__(self, folder, cache):
        self.folder, self.cache = folder, cache
        self.client = make_test_lsp_client()
        self.registered = {}
        self.published = []
        self.client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda p: self._register(p))
        self.client.feature(types.CLIENT_UNREGISTER_CAPABILITY)(lambda p: self._unregister(p))
        self.lens_refreshes = []
        self.client.feature(types.WORKSPACE_CODE_LENS_REFRESH)(lambda p: self._refresh_lenses(p))
        features = self.client.protocol.fm.features
        features[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] = self.published.append

    async def launch(self, command):
        await self.client.start_io(*command, env=os.environ | {"XDG_CACHE_HOME": str(self.cache)})
        self.client._stderr_forwarder.cancel()
        self.log = asyncio.create_task(self.client._server.stderr.read())

    async def initialize(self, recording, options=None, encoding=None):
        payload = {"capabilities": {}}
        if recording:
            payload = json.loads((RECORDINGS / f"{recording}.json").read_text())
        payload |= {"processId": None, "rootUri": self.folder.as_uri()}
        if encoding:
            payload["capabilities"]["general"]["positionEncodings"] = [encoding]
        params = converters.get_converter().structure(payload, types.InitializeParams)
        params.initialization_options = options
        self.capabilities = (await self.client.initialize_session(params)).capabilities
        # lsp-mode 8.0 counts code points, whatever is agreed.
        is_lsp_mode = recording == "lsp-mode-8.0"
        self.encoding = "utf-32" if is_lsp_mode else self.capabilities.position_encoding

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(text.encode())
        return (self.folder / name).as_uri()

    def open(self, name, text, uri=None):
        file = File(self, uri or (self.folder / name).as_uri(), text)
        item = types.TextDocumentItem(file.uri, "latex", file.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return file

    def configure(self, **settings):
        self.client.workspace_did_change_configuration(
            types.DidChangeConfigurationParams({"riccilint": settings})
        )

    def latest(self, uri):
        return next((params for params in reversed(self.published) if params.uri == uri), None)

    async def shows(self, uri, *rules):
        """Wait until the diagnostics of a file are of these rules, and return them."""
        await until(
            lambda: (last := self.latest(uri)) and [d.code for d in last.diagnostics] == list(rules)
        )
        return self.latest(uri).diagnostics

    async def pull_workspace(self, known=(), token=None):
        previous = [types.PreviousResultId(each.uri, each.result_id) for each in known]
        params = types.WorkspaceDiagnosticParams(previous, partial_result_token=token)
        return (await self.client.workspace_diagnostic_async(params)).items

    def _refresh_lenses(self, params):
        self.lens_refreshes.append(params)

    def _register(self, params):
        self.registered |= {each.method: each.register_options for each in params.registrations}

    def _unregister(self, params):
        for each in params.unregisterations:
            del self.registered[each.method]


class File:
    """The editor's own copy of an open file. Places are given by the text that starts there."""

    def __init__(self, editor, uri, text):
        self.editor, self.client = editor, editor.client
        self.uri, self.text, self.version = uri, text, 1
        self.identifier = types.TextDocumentIdentifier(uri)

    def at(self, text, shift=0):
        return position_of(self.text, self.text.index(text) + shift, self.editor.encoding)

    def around(self, text):
        return types.Range(self.at(text), self.at(text, len(text)))

    def offsets(self, extent):
        return [
            offset_of(self.text, end, self.editor.encoding) for end in (extent.start, extent.end)
        ]

    def within(self, extent):
        return self.text[slice(*self.offsets(extent))]

    def replace(self, old, new):
        self.apply([types.TextEdit(self.around(old), new)])

    def insert(self, offset, text):
        place = position_of(self.text, offset, self.editor.encoding)
        self.apply([types.TextEdit(types.Range(place, place), text)])

    async def type(self, after, keys):
        """Key by key, each with its answer. Returns the rules that were shown on the way."""
        cursor, shown = self.text.index(after) + len(after), set()
        for key in keys:
            self.insert(cursor, key)
            cursor += len(key)
            shown |= {each.code for each in await self.diagnostics()}
        return shown

    def apply(self, edits):
        changes = []
        for edit in reversed(edits):
            start, end = self.offsets(edit.range)
            self.text = self.text[:start] + edit.new_text + self.text[end:]
            changes.append(types.TextDocumentContentChangePartial(edit.range, edit.new_text))
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, changes))

    def accept(self, workspace_edit):
        (change,) = workspace_edit.document_changes
        assert (change.text_document.uri, change.text_document.version) == (self.uri, self.version)
        self.apply(change.edits)

    def close(self):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.identifier))

    async def diagnostics(self):
        """Those of the current version."""
        await until(lambda: (last := self.editor.latest(self.uri)) and last.version == self.version)
        return list(self.editor.latest(self.uri).diagnostics)

    async def shows(self, *rules):
        await self.diagnostics()
        return await self.editor.shows(self.uri, *rules)

    async def actions(self, extent, only=None, trigger=None, diagnostics=()):
        context = types.CodeActionContext(list(diagnostics), only, trigger)
        params = types.CodeActionParams(self.identifier, extent, context)
        return await self.client.text_document_code_action_async(params)

    async def hover(self, text):
        params = types.HoverParams(self.identifier, self.at(text))
        return await self.client.text_document_hover_async(params)

    async def pull(self, previous=None):
        params = types.DocumentDiagnosticParams(self.identifier, previous_result_id=previous)
        return await self.client.text_document_diagnostic_async(params)

    def did_save(self):
        Path(to_fs_path(self.uri)).write_bytes(self.text.encode())
        self.client.text_document_did_save(types.DidSaveTextDocumentParams(self.identifier))

    async def save(self, reason=types.TextDocumentSaveReason.Manual):
        if edits := await self.will_save(reason):
            self.apply(edits)
        self.did_save()

    async def will_save(self, reason=types.TextDocumentSaveReason.Manual):
        params = types.WillSaveTextDocumentParams(self.identifier, reason)
        return list(await self.client.text_document_will_save_wait_until_async(params))
