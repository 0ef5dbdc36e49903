"""Runs the inference on a paper that is given as text."""

import tomllib

from riccilint.analysis import Workspace
from riccilint.inference.homes import home_of
from riccilint.inference.settings import Inference


def write_paper(folder, body="", **chapters):
    """Its root is `main.tex`, which includes the chapters after its own text."""
    (folder / ".git").mkdir(parents=True, exist_ok=True)
    for name, text in chapters.items():
        (folder / f"{name}.tex").write_text(text, "utf-8")
        body += f"\n\\input{{{name}}}"
    text = f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    (folder / "main.tex").write_text(text, "utf-8")
    return folder / "main.tex"


class Inferred:
    """`declared` holds in the whole paper, `local` by file, and `doubted` is commented out."""

    def __init__(self, folder, body="", **chapters):
        self.root = write_paper(folder, body, **chapters)
        self.workspace = Workspace()
        home = home_of(self.root, self.workspace.library)
        settings = Inference(home, self.workspace).settings()
        self.text, values = settings.text, tomllib.loads(settings.text)
        self.declared, self.local = values["declare"], values.get("declare-in", {})
        self.doubted = {it.declaration: it.doubt.words for it in settings.suggestions if it.doubt}
        self.workspace.set_text(home.settings, settings.text)
        assert self.document().config_findings() == []

    def document(self, name="main"):
        return self.workspace.document(self.root.with_stem(name))

    def rules(self, name="main"):
        return [finding.rule for finding in self.document(name).findings()]
