"""The `riccilint` command: thin adapters over the analysis and the calculator."""

import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from importlib import import_module

from riccilint.cli.arguments import parse_arguments
from riccilint.cli.memory import collecting_rarely
from riccilint.cli.terminal import Status, complain, describe_failure, prepare_streams

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and give its exit status."""
    prepare_streams()
    try:
        status = _run(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        complain("interrupted")
        return Status.INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return Status.BROKEN_PIPE
    except Exception as error:
        complain(describe_failure(error))
        if isinstance(error, OSError):
            _discard_output()
        return Status.FAILED
    return status


def _run(arguments: Sequence[str]) -> int:
    try:
        options = parse_arguments(arguments)
    except SystemExit as stop:
        return Status.FAILED if stop.code else Status.CLEAN
    with nullcontext() if options.command == "serve" else collecting_rarely():
        # Each command imports only what it needs, so that all start quickly.
        return int(import_module(f"riccilint.cli.commands.{options.command}").run(options))


def _discard_output() -> None:
    """Python flushes again as it exits, and would complain a second time."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
