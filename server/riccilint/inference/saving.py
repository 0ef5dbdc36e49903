"""Creates a `riccilint.toml`, and never replaces or hides one."""

import os
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from riccilint.config import config_places
from riccilint.inference.homes import Home
from riccilint.latex.files import cause_of

_EXISTS = "exists already, and is left as it is"


class SavingError(Exception):
    """The `reason` follows the name of the file."""

    def __init__(self, path: Path, reason: str) -> None:
        super().__init__(f"{path} {reason}")
        self.path = path
        self.reason = reason


def refuse_if_settled(home: Home, but: Collection[Path] = ()) -> None:
    """Only the nearest settings count, so new ones would switch off those of a folder above."""
    for place in config_places(home.settings):
        if place == home.settings and os.path.lexists(place):
            raise SavingError(place, _EXISTS)
        if place not in but and os.path.isfile(place):
            raise SavingError(place, "holds for this paper already, and a nearer one would hide it")


def save(home: Home, text: str) -> None:
    try:
        stream = home.settings.open("x", encoding="utf-8")
    except FileExistsError:
        raise SavingError(home.settings, _EXISTS) from None
    except OSError as error:
        raise SavingError(home.settings, f"cannot be written: {cause_of(error)}") from None
    try:
        with stream:
            stream.write(text)
    except OSError as error:
        with suppress(OSError):
            home.settings.unlink()
        raise SavingError(home.settings, f"cannot be written: {cause_of(error)}") from None
