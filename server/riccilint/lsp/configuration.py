"""Following the client's settings, and registering what depends on them."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from riccilint import config
from riccilint.lsp.session import Session
from riccilint.lsp.settings import SECTION, Settings, overlay, section_of

WATCHED_FILES = ("**/*.tex", "**/*.sty", "**/*.cls", f"**/{config.FILE_NAME}")


class Configuration:
    """Workspace settings lie over the initialisation options."""

    def __init__(self, session: Session, on_change: Callable[[], None]) -> None:
        self._session = session
        self._on_change = on_change
        self._initial = Settings()
        self._complaints: list[str] = []
        self._formatting_registered = False

    def initialize(self, options: object) -> None:
        self._initial = self._session.settings = self._read(Settings(), section_of(options))

    def start(self) -> None:
        client = self._session.client
        if client.registers_watchers:
            watchers = [types.FileSystemWatcher(pattern) for pattern in WATCHED_FILES]
            self._register(
                types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
                types.DidChangeWatchedFilesRegistrationOptions(watchers),
            )
        self._follow_formatting()
        self.changed(None)

    def changed(self, payload: object) -> None:
        """Some clients send the new settings; others only say that there are some."""
        section = section_of(payload)
        if section is not None:
            self._apply(section)
        elif self._session.client.gives_settings:
            self._session.spawn(self._pull())

    @property
    def advertises_formatting(self) -> bool:
        """Where it can be, formatting is registered instead, so that it can be withdrawn."""
        return self._initial.formatting and not self._session.client.registers_formatting

    async def _pull(self) -> None:
        before = self._session.settings
        with suppress(JsonRpcException):
            answer = await self._session.server.workspace_configuration_async(
                types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
            )
            if answer and self._session.settings is before:
                self._apply(section_of(answer[0]))

    def _apply(self, section: Mapping[str, Any] | None) -> None:
        settings = self._read(self._initial, section)
        if settings != self._session.settings:
            self._session.settings = settings
            self._follow_formatting()
            self._on_change()

    def _read(self, base: Settings, section: Mapping[str, Any] | None) -> Settings:
        settings, complaints = overlay(base, section)
        if complaints and complaints != self._complaints:
            self._session.server.window_show_message(
                types.ShowMessageParams(types.MessageType.Warning, " ".join(complaints))
            )
        self._complaints = complaints
        return settings

    def _follow_formatting(self) -> None:
        wanted = self._session.settings.formatting and self._session.client.registers_formatting
        if wanted == self._formatting_registered:
            return
        self._formatting_registered = wanted
        method = types.TEXT_DOCUMENT_FORMATTING
        if wanted:
            languages = [{"language": name} for name in ("latex", "tex", "plaintex")]
            self._register(method, {"documentSelector": languages})
        else:
            self._session.server.client_unregister_capability(
                types.UnregistrationParams([types.Unregistration(method, method)])
            )

    def _register(self, method: str, options: object) -> None:
        self._session.server.client_register_capability(
            types.RegistrationParams([types.Registration(method, method, options)])
        )
