"""Every run of riccilint imports the engine, and most need next to none of it."""

from collections.abc import Iterable
from importlib import import_module


def public_name(package: str, modules: Iterable[str], name: str) -> object:
    """From the first of a package's modules that has it."""
    for each in modules:
        module = import_module(f"{package}.{each}")
        if hasattr(module, name):
            return getattr(module, name)
    raise AttributeError(f"module {package!r} has no attribute {name!r}")
