"""`riccilint basis`."""

import json
from argparse import Namespace

from riccilint.calculator import list_basis
from riccilint.cli.expressions import answer
from riccilint.cli.progress import ProgressBar
from riccilint.cli.terminal import Status, counted, printable, tell


def run(options: Namespace) -> Status:
    return answer(options, _respond)


def _respond(text: str, options: Namespace) -> None:
    with ProgressBar("basis") as progress:
        basis = list_basis(text, options.declare, options.free, progress)
    if options.format == "json":
        listing = {} if options.count else {"basis": basis}
        print(json.dumps({"count": len(basis), **listing}, indent=2))
    elif options.count:
        print(len(basis))
    else:
        for term in basis:
            print(printable(term))
        tell(f"{counted(len(basis), 'independent contraction')}.")
