"""Headless Chromium, for pages on disk only."""

import os
import shutil
from contextlib import contextmanager

EXECUTABLE = os.environ.get("RFAUDIT_CHROMIUM") or next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
OFFLINE_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


@contextmanager
def offline_browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=EXECUTABLE, args=OFFLINE_FLAGS)
        try:
            yield browser.new_context(offline=True, viewport={"width": 1280, "height": 900})
        finally:
            browser.close()
