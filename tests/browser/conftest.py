"""The site on a server of our own, and a Chromium that can reach nothing else."""

import fcntl
import os
import shutil
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from helpers import run_command
from playwright.sync_api import sync_playwright

PYODIDE = os.environ.get("HRA_LAB_PYODIDE")


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not on the PATH")
    only_us = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium, args=[only_us, "--no-proxy-server"]
        )


@pytest.fixture(scope="session")
def site(browser, tmp_path_factory, worker_id):
    """Its folder. The first of the workers builds it for all."""
    scratch = tmp_path_factory.getbasetemp()
    folder = (scratch if worker_id == "master" else scratch.parent) / "served" / "hra-lab"
    with folder.parent.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            done = run_command(
                "site", "--out", folder, *(["--pyodide", PYODIDE] if PYODIDE else [])
            )
            assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="session")
def address(site):
    """As on GitHub Pages, the site is not at the root of its server."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=site.parent))
    Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
    server.shutdown()


@pytest.fixture
def page(browser, address):
    context = browser.new_context(base_url=address, viewport={"width": 1280, "height": 900})
    context.set_default_timeout(60_000)
    yield context.new_page()
    context.close()
