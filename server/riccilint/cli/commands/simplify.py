"""`riccilint simplify`."""

import json
from argparse import Namespace

from riccilint.calculator import simplify
from riccilint.cli.expressions import answer
from riccilint.cli.terminal import Status, printable, tell


def run(options: Namespace) -> Status:
    return answer(options, _respond)


def _respond(text: str, options: Namespace) -> None:
    found = simplify(text, options.declare, options.form)
    if options.format == "json":
        summary = {"result": found.result, "relations": found.relations, "exact": found.exact}
        print(json.dumps(summary, indent=2))
    else:
        print(printable(found.result.replace("\r\n", "\n"), keep="\n"))
        for relation in found.relations:
            tell(f"using: {relation}")
        if not found.exact:
            tell("note: a relation was found by sampling, with an error probability under 2^-60")
    for note in found.notes:
        tell(f"note: {note}")
