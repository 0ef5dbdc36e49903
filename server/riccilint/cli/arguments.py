"""The command line's grammar and help."""

import argparse
import re
from collections.abc import Callable, Sequence
from typing import NoReturn

from riccilint.cli.terminal import printable
from riccilint.config import FORMS, unknown_name
from riccilint.findings import SEVERITIES, with_covered
from riccilint.version import __version__

_EPILOG = """\
examples:
  riccilint check paper.tex
  riccilint init paper.tex
  riccilint verify paper.tex
  riccilint fix --diff -d 'R_{abcd} riemann' paper.tex
  riccilint simplify -d 'F_{ab} antisymmetric' 'F_{ab} - F_{ba}'
  riccilint basis -d 'R_{abcd} riemann' 'R_{abcd}R_{efgh}'

exit status:
  0 clean; 1 warnings or errors found, changes pending, or a step not verified;
  2 the job could not be done"""
# A sum with a leading minus sign would be taken for an option.
_NEGATIVE_SUM = re.compile(r"-(?!-)(?!d\S+ )(?=.*[\\^_{(+])", re.DOTALL)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)}\nTry '{self.prog} --help'.\n")


def parse_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    """Raises SystemExit after printing help, the version or a complaint."""
    command = arguments[0] if arguments else ""
    if command not in _COMMANDS:
        _explain(arguments)
    summary, add_arguments = _COMMANDS[command]
    parser = _Parser(prog=f"riccilint {command}", description=f"{summary.capitalize()}.")
    add_arguments(parser)
    rest = list(arguments[1:])
    if command in ("simplify", "basis", "decompose"):
        rest = [f" {word}" if _NEGATIVE_SUM.match(word) else word for word in rest]
    parse = parser.parse_args if "--" in rest else parser.parse_intermixed_args
    return parse(rest, argparse.Namespace(command=command))


def _explain(arguments: Sequence[str]) -> NoReturn:
    listing = "\n".join(f"  {name:<12}{summary}" for name, (summary, _) in _COMMANDS.items())
    parser = _Parser(
        prog="riccilint",
        usage="riccilint COMMAND [options] ...",
        description="Finds dependent terms and index slips in LaTeX papers with tensor notation."
        f"\n\ncommands (each has its own --help):\n{listing}",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("-V", "--version", action="version", version=f"riccilint {__version__}")
    if not arguments:
        parser.exit(2, parser.format_help())
    parser.parse_known_args(arguments[:1])
    if arguments[0].endswith(".tex"):
        parser.error(f"a command must come first, as in: riccilint check {arguments[0]}")
    parser.error(unknown_name("command", arguments[0], _COMMANDS))


def _rule(name: str) -> str:
    if name not in SEVERITIES:
        raise argparse.ArgumentTypeError(unknown_name("rule", name, SEVERITIES))
    return name


def _rules(names: str) -> list[str]:
    return sorted(with_covered(map(_rule, names.replace(",", " ").split())))


def _add_declarations(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-d",
        "--declare",
        action="append",
        default=[],
        metavar="TEXT",
        help="add a declaration, such as 'R_{abcd} riemann'; may repeat",
    )


def _add_paths(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="*",
        metavar="PATH",
        help="a file, a folder, an archive, or - for standard input (default: this folder)",
    )
    _add_declarations(parser)
    parser.add_argument(
        "--stdin-filename", metavar="PATH", help="the file that standard input stands for"
    )
    parser.add_argument(
        "--force-exclude",
        action="store_true",
        help="apply `exclude` in riccilint.toml to files named here too",
    )


def _add_product(parser: argparse.ArgumentParser, name: str) -> None:
    parser.add_argument("text", metavar=name, help="in LaTeX, or - for standard input")
    _add_declarations(parser)
    parser.add_argument("--format", choices=("text", "json"), default="text", help="default: text")


def _add_check(parser: argparse.ArgumentParser) -> None:
    _add_paths(parser)
    parser.add_argument(
        "--thorough",
        action=argparse.BooleanOptionalAction,
        help="also show, as hints, what is only possibly a slip",
    )
    for flag, meaning in (("--select", "report only"), ("--ignore", "do not report")):
        parser.add_argument(
            flag,
            action="extend",
            type=_rules,
            metavar="RULES",
            help=f"{meaning} these rules, separated by commas",
        )
    parser.add_argument(
        "--format",
        choices=("full", "concise", "json", "github", "sarif", "html"),
        default="full",
        help="default: full",
    )
    parser.add_argument(
        "--statistics",
        action="store_true",
        help="say how many formulas were read, checked and skipped, and why",
    )
    _add_includes(parser)
    _add_jobs(parser)


def _add_includes(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-includes", action="store_true", help="leave out the files that a named root includes"
    )


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise argparse.ArgumentTypeError(f"`{text}` is not a positive whole number")
    return int(text)


def _add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-j",
        "--jobs",
        type=_count,
        metavar="N",
        help="share several projects among at most N processes (default: one for each core)",
    )


def _add_verify(parser: argparse.ArgumentParser) -> None:
    _add_paths(parser)
    parser.add_argument(
        "--all",
        action="store_true",
        help="also try the unmarked equations, and report those that are proved or mended",
    )
    parser.add_argument(
        "--format",
        choices=("full", "concise", "json", "github", "html"),
        default="full",
        help="default: full",
    )
    _add_includes(parser)
    _add_jobs(parser)


def _add_components(parser: argparse.ArgumentParser) -> None:
    _add_paths(parser)
    parser.add_argument("--format", choices=("text", "json"), default="text", help="default: text")
    _add_includes(parser)
    _add_jobs(parser)


def _add_fix(parser: argparse.ArgumentParser) -> None:
    _add_paths(parser)
    parser.add_argument("--diff", action="store_true", help="write nothing; show the changes")
    parser.add_argument(
        "--unsafe-fixes", action="store_true", help="also make the rewrites that are left to you"
    )
    parser.add_argument("--check", action="store_true", help="write nothing; list the files")
    parser.add_argument("--form", choices=FORMS, help="default: that of riccilint.toml, or normal")


def _add_init(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "path",
        nargs="?",
        default=".",
        metavar="PATH",
        help="a paper or a folder (default: this one)",
    )
    parser.add_argument("--print", action="store_true", help="write nothing; show the settings")


def _add_simplify(parser: argparse.ArgumentParser) -> None:
    _add_product(parser, "SUM")
    parser.add_argument("--form", choices=FORMS, default="normal", help="default: normal")


def _add_basis(parser: argparse.ArgumentParser) -> None:
    _add_product(parser, "PRODUCT")
    parser.add_argument("--free", default="", metavar="INDICES", help="free indices, as in 'a b'")
    parser.add_argument("--count", action="store_true", help="print only the size of the basis")


def _add_decompose(parser: argparse.ArgumentParser) -> None:
    _add_product(parser, "PRODUCT")
    parser.add_argument(
        "--idempotents", action="store_true", help="also list orthogonal primitive idempotents"
    )


def _add_rule(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", type=_rule, metavar="NAME", help="default: list them")


def _add_serve(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="changes nothing; clients may add it")


_COMMANDS: dict[str, tuple[str, Callable[[argparse.ArgumentParser], None]]] = {
    "check": ("report dependent terms and index slips", _add_check),
    "init": ("read a paper, and write its riccilint.toml", _add_init),
    "fix": ("rewrite sums with dependent terms, where that is safe", _add_fix),
    "verify": ("give a verdict on each step that is marked `verify`", _add_verify),
    "components": ("list the connection and curvature of each line element", _add_components),
    "simplify": ("simplify one sum", _add_simplify),
    "basis": ("list a basis of the contractions of a product", _add_basis),
    "decompose": ("split a product's symmetry class into irreducibles", _add_decompose),
    "rule": ("explain a rule", _add_rule),
    "serve": ("run the language server on standard input and output", _add_serve),
}
