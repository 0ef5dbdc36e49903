import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_first_example_prints_what_the_readme_shows(tmp_path):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    paper, console = re.findall(r"```(?:latex|console)\n(.*?)```", readme, re.DOTALL)
    (tmp_path / "paper.tex").write_text(paper)
    command, shown = console.split("\n", 1)
    arguments = [sys.executable, "-m", *command.split()[1:]]
    run = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout.strip() == shown.strip()


def test_links_between_pages_lead_somewhere():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]
    links = [
        page.parent / target
        for page in pages
        for target in re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)", page.read_text("utf-8"))
    ]
    assert links
    assert [link for link in links if not link.exists()] == []
