"""Headless Chromium, for pages on disk and our own desk only."""

import os
import shutil
from contextlib import contextmanager

EXECUTABLE = os.environ.get("RFAUDIT_CHROMIUM") or next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
OFFLINE_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def offline_browser():
    return _browser(offline=True, viewport={"width": 1280, "height": 900})


def loopback_browser():
    """With the window of a small laptop."""
    return _browser(viewport={"width": 1366, "height": 700})


@contextmanager
def _browser(**options):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=EXECUTABLE, args=OFFLINE_FLAGS)
        try:
            yield browser.new_context(**options)
        finally:
            browser.close()
