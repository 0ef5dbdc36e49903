"""`riccilint init`."""

import os
import shlex
from argparse import Namespace
from pathlib import Path

from riccilint.analysis import Workspace
from riccilint.cli.memory import keep_until_exit
from riccilint.cli.targets import Failures, find_targets
from riccilint.cli.terminal import Status, counted, display_path, printable, tell
from riccilint.inference.homes import Home, home_of, homes_of
from riccilint.inference.saving import SavingError, refuse_if_settled, save
from riccilint.inference.settings import Inference, Settings
from riccilint.latex.files import is_archive
from riccilint.latex.store import absolute

_PRINT_ADVICE = "`riccilint init --print` shows what it would write"


def run(options: Namespace) -> Status:
    workspace, failures = Workspace(), Failures()
    keep_until_exit(workspace)
    workspace.library.settle()
    homes: list[Home] = []
    with failures.of(options.path):
        homes = _homes(options.path, workspace, failures)
    served: list[Path] = []
    for home in homes:
        name = display_path(home.settings)
        with failures.of(name):
            try:
                if not options.print:
                    refuse_if_settled(home, but=served)
                settings = Inference(home, workspace).settings()
                # A figure or a letter in a folder of its own needs none.
                if not settings.has_indices and len(homes) > 1:
                    continue
                served.append(home.settings)
                if options.print:
                    print(f"# {printable(name)}\n" * (len(homes) > 1) + settings.text, end="")
                else:
                    save(home, settings.text)
                    print(f"wrote {printable(name)}")
                    tell(f"{settings.summary} {_next_step(settings, options.path)}")
            except SavingError as error:
                failures.add(f"{display_path(error.path)} {error.reason}; {_PRINT_ADVICE}")
    if homes and not served and not failures.messages:
        tell("No formula here has indices, so there is nothing to declare.")
    return Status.FAILED if failures.messages or not homes else Status.CLEAN


def _homes(name: str, workspace: Workspace, failures: Failures) -> list[Home]:
    path, library = absolute(Path(name)), workspace.library
    if os.path.isdir(name):
        options = Namespace(paths=[name], force_exclude=False)
        files = []
        for target in find_targets(options, library, failures):
            with failures.of(target.name):
                library.text(target.path)
                files.append(target.path)
        return homes_of(files, path, library)
    if name == "-":
        failures.add("init needs a file or a folder, to write riccilint.toml beside the paper")
    elif is_archive(path) and os.path.isfile(name):
        failures.add(
            f"{name}: riccilint.toml goes beside the paper, and an archive is never changed; "
            "unpack it, and run `riccilint init` in its folder"
        )
    else:
        return [home_of(path, library)]
    return []


def _next_step(settings: Settings, name: str) -> str:
    command = "riccilint check" + f" {shlex.quote(name)}" * (name != os.curdir)
    more = f", which now warns of {counted(settings.newly_warned, 'more formula')}"
    return f"Read it, then run `{command}`{more * bool(settings.newly_warned)}."
