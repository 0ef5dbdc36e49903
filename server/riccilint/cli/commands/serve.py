"""`riccilint serve`."""

from argparse import Namespace

from riccilint.lsp import serve


def run(options: Namespace) -> int:
    return serve()
