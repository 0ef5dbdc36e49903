"""Input past each stated limit, and other input made to be slow, under caps on time and memory.

python benchmarks/limits.py [PART OF A CASE'S NAME ...]

Each case is followed by a formula with a slip, which must still be found. The exit status is 1 if
a case crashes, hides that slip, or is not reported as it should be.
"""

import itertools
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple

from reading import run_check

from riccilint.latex import limits

CAP_SECONDS = 30
CAP_MEGABYTES = 2_000
SLOW_SECONDS = 2.5
SLIP = "\n\n\\[ P_a + Q_b + U_a = W_a \\]\n"
RIEMANN = "% tensor: R_{abcd} riemann\n"
TOO_LARGE, BAD = "too-large", "bad-declaration"


class Case(NamedTuple):
    """`rule` must fire; without one, it is enough that the check ends and goes on."""

    name: str
    text: str
    rule: str = ""


def numbered(start: int, count: int) -> str:
    return " ".join(f"a_{{{number}}}" for number in range(start, start + count))


def ring(factors: int, twisted: bool) -> str:
    pairs = [numbered(2 * place, 2) for place in range(factors)]
    last = " ".join(reversed(pairs[0].split())) if twisted else pairs[0]
    return " ".join(
        f"R_{{{low}}}{{}}^{{{high}}}" for low, high in zip(pairs, [*pairs[1:], last], strict=True)
    )


def reader_cases() -> Iterator[Case]:
    names = ["".join(letters) for letters in itertools.product(ascii_lowercase, repeat=3)]
    yield Case("file size", r"\input{huge}", TOO_LARGE)
    yield Case("formula size", f"${'A_a + ' * (limits.MAX_FORMULA_CHARACTERS // 5)}$", TOO_LARGE)
    yield Case("endless macro", r"\def\a{\a} $T_\a$", TOO_LARGE)
    yield Case("doubling macro", r"\def\a#1{\a{#1#1}} $T_\a x$", TOO_LARGE)
    yield Case(
        "endless macro in a long formula", rf"\def\a{{x\a}} ${'A_a+' * 50_000}\a$", TOO_LARGE
    )
    yield Case("many endless macros", r"\def\a{\a}" + "".join(rf"${n}_\a$" for n in names[:30]))
    yield Case("nested includes", r"\input{level0}", TOO_LARGE)
    yield Case("doubling includes", r"\input{twice0}", TOO_LARGE)
    yield Case("macro that defines for ever", r"\def\a{\def\b{}\a\a}\a")
    doubling = (rf"\def\q{a}{{\def\b{{}}\q{b}\q{b}}}" for a, b in itertools.pairwise(names[:30]))
    yield Case("doubling macros that define", "".join(doubling) + r"\qaaa", TOO_LARGE)
    yield Case("nested hooks", r"\AtBeginDocument{" * 5_000 + "}" * 5_000, TOO_LARGE)
    yield Case("nested braces", f"$T_a {'{' * 100_000}x{'}' * 100_000}$", TOO_LARGE)
    yield Case("nested brackets", f"$T_a {'(' * 100_000}x{')' * 100_000}$")
    yield Case(
        "nested package brackets", "$T_a" + r"\abs{" * 20_000 + "}" * 20_000 + "$", TOO_LARGE
    )
    yield Case("nested scripts", f"$T{'_{a' * 20_000}{'}' * 20_000}$")
    yield Case("unclosed definitions", "\\def\\a{\n\n" * 20_000)
    yield Case("unclosed definitions in one paragraph", "\\def\\a{" * 20_000)
    yield Case("unclosed options", "\\newcommand\\a[" * 20_000)
    yield Case("unclosed displays", "\\begin{align} a\n\n" * 20_000)
    yield Case("unclosed verbatim", "\\begin{verbatim}\n\n" * 20_000)
    yield Case("unclosed false branches", "\\iffalse\n\n" * 20_000)
    yield Case("unclosed conditionals", "\\ifpdf\\def\\a{}" * 20_000)
    yield Case("unclosed groups in displays", "\\[{\n\n" * 20_000)
    yield Case("dollars", "$ " * 200_001)
    yield Case("missing includes", "".join(rf"\input{{{name}}}" for name in names[:5_000]))
    yield Case(
        "definitions between formulas", "".join(rf"\def\q{n}{{x}}$\q{n}_1$" for n in names[:5_000])
    )
    yield Case("one long line of prose", "word " * 2_000_000)


def algebra_cases() -> Iterator[Case]:
    symmetric = "% tensor: S_{ab} symmetric\n"
    product = "".join(f"(A_{{{n}}} S_a{{}}^a + B_{{{n}}} S_b{{}}^b)" for n in range(40))
    yield Case("terms after expansion", f"{symmetric}${product} + S_c{{}}^c$", TOO_LARGE)
    brackets = ascii_lowercase[:12]
    yield Case(
        "index brackets",
        f"% tensor: T_{{{brackets}}} tensor\n$T_{{[{brackets}]}} + T_{{{brackets}}}$",
        TOO_LARGE,
    )
    yield Case("exponent", f"{symmetric}$(S_a{{}}^a)^{{99999}} + S_a{{}}^a$", TOO_LARGE)
    yield Case("exponent of a number", f"{symmetric}$(9^{{199}})^{{199}} S_{{ab}} + S_{{ba}}$")
    yield Case("power of a sum", f"{symmetric}$(u+v+w+p+q)^{{150}} S_{{ab}} + S_{{ba}}$")
    yield Case("digits", f"{symmetric}${'9' * 100_000} S_{{ab}} + S_{{ba}}$")
    yield Case("declared rank", f"% tensor: T_{{{numbered(0, 100)}}} symmetric", BAD)
    yield Case("rank", f"$T_{{{numbered(0, 3_000)}}} + T_{{{numbered(0, 3_000)}}}$")
    yield Case("Young tableau", "% tensor: T_{abcdefghijkl} young(abcd, efg, hij, kl)")
    yield Case("dimension", "% tensor: dimension 1000000", BAD)
    yield Case("declaration size", f"% tensor: {'S_{ab} + ' * 10_000} S_{{ba}} = 0", BAD)
    yield Case(
        "many declarations",
        "".join(f"% tensor: T^{{({n})}}_{{ab}} symmetric\n" for n in range(1_000)),
    )
    yield Case("factors", f"{RIEMANN}${ring(2_000, False)} + {ring(2_000, True)}$", TOO_LARGE)
    derivatives = "".join(rf"\nabla_{letter}" for letter in "efghijklmnop")
    swapped = "".join(rf"\nabla_{letter}" for letter in "ponmlkjihgfe")
    yield Case(
        "algebra of one formula",
        f"% tensor: preset gr\n${derivatives} R_{{abcd}} - {swapped} R_{{abcd}}$",
        TOO_LARGE,
    )
    rings = f"{ring(12, False)} + R_{{ab}}{{}}^{{ab}} {ring(11, True)}"
    yield Case("fixed dimension", f"% tensor: dimension 9\n{RIEMANN}${rings}$")


def write_includes(folder: Path) -> None:
    with (folder / "huge.tex").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    for level in range(100):
        (folder / f"level{level}.tex").write_text(rf"\input{{level{level + 1}}}")
    for level in range(35):
        (folder / f"twice{level}.tex").write_text(rf"\input{{twice{level + 1}}}" * 2)


def verdict_on(case: Case, status: int, output: str) -> str:
    lines = output.splitlines()
    slip_line = f"paper.tex:{(case.text + SLIP).count(chr(10))}:"
    if status != 1 or "failed on it" in output:
        return f"FAILED with status {status}: {output[-150:]!r}"
    if not any(slip_line in line and "free-index-mismatch" in line for line in lines):
        return "FAILED: the rest was not checked"
    messages = [line.split(f" {case.rule or TOO_LARGE}: ")[1:] for line in lines]
    message = next((found[0] for found in messages if found), "")
    return message[:110] or (f"FAILED: no {case.rule}" if case.rule else "checked in full")


def main() -> None:
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        write_includes(Path(folder))
        paper = Path(folder, "paper.tex")
        for case in (*reader_cases(), *algebra_cases()):
            if sys.argv[1:] and not any(part in case.name for part in sys.argv[1:]):
                continue
            paper.write_text(r"\begin{document}" + case.text + SLIP)
            run = run_check(paper, seconds=CAP_SECONDS, megabytes=CAP_MEGABYTES)
            verdict = verdict_on(case, run.status, run.output)
            failed |= verdict.startswith("FAILED")
            slow = "SLOW " * (run.seconds > SLOW_SECONDS)
            print(f"{case.name:<38}{run.seconds:5.1f} s{run.megabytes:5.0f} MB  {slow}{verdict}")
    sys.exit(failed)


if __name__ == "__main__":
    main()
