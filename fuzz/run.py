"""Coverage-guided fuzzing with atheris (`pip install atheris`).

    python fuzz/run.py TARGET [-max_total_time=60] [other libFuzzer options] [CRASH_FILE]

TARGET is scanner, expander, formulas, declarations or documents. The seeds of a target are the
blocks of `seeds/TARGET.txt`. An input that fails is saved in the current folder.
"""

import re
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["riccilint"]):
    from targets import TARGETS

_SEEDS = Path(__file__).with_name("seeds")


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        sys.exit(__doc__)
    name, options = sys.argv[1], sys.argv[2:]
    seeds = (_SEEDS / f"{name}.txt").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        corpus = Path(folder, "corpus")
        corpus.mkdir()
        for number, seed in enumerate(seeds.split("\n---\n")):
            (corpus / str(number)).write_text(seed.rstrip("\n"), encoding="utf-8")
        # Whole commands and keywords are what random bytes would hardly ever hit on.
        words = sorted(set(re.findall(r"\\[A-Za-z@]+(?:\{[a-z*]+\})?|[a-z-]{4,}", seeds)))
        dictionary = Path(folder, "words")
        dictionary.write_text("".join('"{}"\n'.format(w.replace("\\", "\\\\")) for w in words))
        replay = any(not option.startswith("-") for option in options)
        defaults = [f"-dict={dictionary}", "-max_len=600", "-timeout=20"]
        arguments = [sys.argv[0], *defaults, *options, *([] if replay else [str(corpus)])]
        atheris.Setup(arguments, lambda data: TARGETS[name](data.decode("utf-8", "ignore")))
        atheris.Fuzz()


if __name__ == "__main__":
    main()
