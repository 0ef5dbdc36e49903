"""What the three commands that take an expression share."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from riccilint.calculator import InputError
from riccilint.cli.targets import STANDARD_INPUT, read_standard_input
from riccilint.cli.terminal import Status, complain
from riccilint.latex.files import FileError


def answer(options: Namespace, respond: Callable[[str, Namespace], None]) -> Status:
    try:
        piped = options.text == STANDARD_INPUT
        text = read_standard_input(Path("standard input")).text if piped else options.text
        respond(text.strip(), options)
    except (InputError, FileError) as error:
        complain(str(error))
        return Status.FAILED
    return Status.CLEAN
