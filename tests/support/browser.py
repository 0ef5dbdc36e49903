"""Chromium, with no way out to a network. `CHROMIUM` names it if it is not on the PATH."""

import os
import shutil
from contextlib import contextmanager

import pytest

PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


@contextmanager
def chromium():
    program = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, PROGRAMS)), None)
    if not program:
        give_up = pytest.fail if os.environ.get("RICCILINT_REQUIRE_BROWSER") else pytest.skip
        give_up("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


@contextmanager
def opened(browser, file, **options):
    """The page, once it is typeset. It must ask for nothing, and log nothing."""
    troubles = []
    with browser.new_context(offline=True, **options) as context:
        page = context.new_page()
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", troubles.append)
        page.on("dialog", troubles.append)
        page.on(
            "request", lambda request: request.url != file.as_uri() and troubles.append(request)
        )
        page.goto(file.as_uri())
        if options.get("java_script_enabled", True):
            page.wait_for_selector("body.ready")
        yield page
    assert troubles == []
