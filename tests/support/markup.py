import json
from pathlib import Path


def notebook(*cells, indent=1, as_lists=True, ensure_ascii=False):
    listed = [
        {"cell_type": kind, "metadata": {}, "source": text.splitlines(True) if as_lists else text}
        for kind, text in cells
    ]
    whole = {"cells": listed, "metadata": {"source": "$$"}, "nbformat": 4}
    return json.dumps(whole, indent=indent, ensure_ascii=ensure_ascii)


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(text.encode())


def found(riccilint, *arguments, command="check"):
    return json.loads(riccilint(command, "--format", "json", *arguments).out)
