"""Writes report.png: the top of the HTML report on an archive of two samples."""

import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from playwright.sync_api import sync_playwright

HERE = Path(__file__).parent
WIDTH = 860

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    with zipfile.ZipFile(Path(folder, "paper.zip"), "w") as archive:
        for name in ("electrodynamics.tex", "gravity.tex"):
            archive.write(HERE.parents[1] / "samples" / name, name)
    command = [sys.executable, "-m", "riccilint", "check", "paper.zip", "--format=html"]
    report = Path(folder, "report.html")
    report.write_bytes(subprocess.run(command, cwd=folder, capture_output=True).stdout)
    browser = playwright.chromium.launch(
        executable_path=shutil.which("chromium"), args=["--host-resolver-rules=MAP * ~NOTFOUND"]
    )
    page = browser.new_page(viewport={"width": WIDTH, "height": 1200}, device_scale_factor=1.5)
    page.goto(report.as_uri())
    page.wait_for_selector("body.ready")
    last = page.locator(".finding").nth(1).bounding_box()
    clip = {"x": 0, "y": 0, "width": WIDTH, "height": last["y"] + last["height"] + 16}
    page.screenshot(path=HERE / "report.png", clip=clip)
