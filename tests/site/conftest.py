"""Chromium, and the built book on a server on this machine."""

import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

SITE = Path(__file__).parents[2] / "_build/html"
BROWSERS = ("chromium", "chromium-browser", "google-chrome")


def unavailable(reason):
    if os.environ.get("CI"):
        pytest.fail(f"{reason}, and CI may not skip the browser tests.")
    pytest.skip(f"Browser tests skipped: {reason}.")


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="package")
def browser():
    found = os.environ.get("CHROMIUM") or next(
        filter(None, map(shutil.which, BROWSERS)), None
    )
    if not found:
        unavailable("Chromium is not on PATH, and CHROMIUM does not name it")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=found)
        yield chromium
        chromium.close()


@pytest.fixture(scope="package")
def built():
    if not (SITE / "book/index.html").exists():
        unavailable("the book is not built (make book)")
    return SITE


@pytest.fixture(scope="package")
def address(built):
    server = ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(QuietHandler, directory=built)
    )
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/"
    server.shutdown()
    server.server_close()


@pytest.fixture
def phone(browser):
    """A 390-pixel touch screen. A request to another host is stopped, and recorded."""
    context = browser.new_context(
        viewport={"width": 390, "height": 800}, has_touch=True
    )
    page = context.new_page()
    page.faults = []

    def stop(route):
        page.faults.append(f"outside request: {route.request.url}")
        route.abort()

    context.route(lambda url: not url.startswith(("http://127.0.0.1:", "file:")), stop)
    page.on("pageerror", lambda error: page.faults.append(f"script error: {error}"))
    page.on("console", lambda m: m.type == "error" and page.faults.append(m.text))
    page.on("response", lambda r: r.status >= 400 and page.faults.append(r.url))
    yield page
    context.close()


@pytest.fixture
def visit(phone, address):
    def open_page(name):
        phone.goto(address + name)
        phone.evaluate("async () => { await window.MathJax?.startup?.promise; }")
        return phone

    return open_page
