"""A new user's account, set up by following docs/editors.md to the letter."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
REPOSITORY = HERE.parent.parent
TOOLS = Path(sys.executable).parent
PATIENCE_SECONDS = int(os.environ.get("PATIENCE_SECONDS", "120"))

# Typed at the top just before saving, so that edits made for the older text would be misplaced.
LAST_KEYSTROKES = "% typed last"


def documented(heading, language):
    """The first code block in that language under that heading."""
    page = (REPOSITORY / "docs" / "editors.md").read_text(encoding="utf-8")
    section = re.search(rf"^#+ {re.escape(heading)}\n(.*?)(?=^##|\Z)", page, re.M | re.S)
    return re.search(rf"^```{language}\n(.*?)^```", section[1], re.M | re.S)[1]


class User:
    def __init__(self, home):
        self.home = home
        self.programs = Path(os.environ["RICCILINT_ENVIRONMENT"]) / "bin"
        self.environment = {
            "HOME": str(home),
            "LANG": "C.UTF-8",
            "PATH": f"{home / 'bin'}:/usr/bin:/bin",
            "PATIENCE_SECONDS": str(PATIENCE_SECONDS),
            "LAST_KEYSTROKES": LAST_KEYSTROKES,
        }
        # CRLF and letters outside ASCII, in the text and in the path, must all come through.
        self.original = (HERE / "paper.tex").read_bytes().replace(b"\n", b"\r\n")
        self.paper = self.write("Gödel notes/paper.tex", self.original)
        self.add_program("riccilint", self.programs / "riccilint")

    def write(self, name, content):
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def add_program(self, name, *command):
        script = f'#!/bin/sh\nexec {shlex.join(map(str, command))} "$@"\n'
        self.write(f"bin/{name}", script).chmod(0o755)

    def add_texlab(self):
        self.add_program("texlab", self.programs / "python", HERE / "stand_in.py")
        self.add_program("rass", TOOLS / "rass")

    def follow(self, heading):
        self.run("sh", "-ec", documented(heading, "sh"), cwd=REPOSITORY)

    def run(self, *command, cwd=None, **variables):
        finished = subprocess.run(
            command,
            cwd=cwd or self.home,
            env=self.environment | variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=4 * PATIENCE_SECONDS,
        )
        print(finished.stdout + finished.stderr)
        assert finished.returncode == 0

    def normalised(self):
        """The paper's bytes after `riccilint fix`: two sums are changed, and nothing else."""
        copy = self.write("elsewhere/paper.tex", self.original)
        self.run(self.programs / "riccilint", "fix", copy)
        result = copy.read_bytes()
        shutil.rmtree(copy.parent)
        pairs = zip(self.original.split(b"\r\n"), result.split(b"\r\n"), strict=True)
        curvature, field = [new.decode() for old, new in pairs if old != new]
        assert curvature.replace(" ", "") == r"L_2=\frac{3}{2}R_{abcd}R^{abcd}."
        assert field == "Poincaré's 𝒫-even term $L_F = F_{ab}F^{ab}$, and obeys"
        return result

    def after_the_whole_story(self):
        return LAST_KEYSTROKES.encode() + b"\r\n" + self.normalised()

    def after_the_quick_fix_alone(self):
        first, rest = (
            self.normalised().split(b"They vanish")[0],
            self.original.split(b"They vanish")[1],
        )
        return LAST_KEYSTROKES.encode() + b"\r\n" + first + b"They vanish" + rest
