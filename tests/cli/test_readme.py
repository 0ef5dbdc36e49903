import re
import subprocess
import sys
import zipfile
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


def test_the_first_command_turns_an_archive_into_a_page(riccilint, tmp_path):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    arguments = re.search(r"^riccilint (.*?) > report.html", readme, re.MULTILINE)[1].split()
    with zipfile.ZipFile(tmp_path / "paper.zip", "w") as archive:
        archive.write(ROOT / "samples" / "gravity.tex", "main.tex")
    outcome = riccilint(*arguments)
    assert outcome.status == 1 and 'data-kind="dependent-terms"' in outcome.out
    assert (ROOT / re.search(r'<img src="(.*?)"', readme)[1]).is_file()


def test_links_between_pages_lead_somewhere():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]
    links = [
        page.parent / target
        for page in pages
        for target in re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)", page.read_text("utf-8"))
    ]
    assert links
    assert [link for link in links if not link.exists()] == []
