"""Sliders, on the static pages and in JupyterLab."""

import io
import math
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tools.refresh import executed_notebooks

BOOK = Path(__file__).parents[2] / "book"
WITH_EXPLORERS = ["index"] + [
    path.relative_to(BOOK).with_suffix("").as_posix()
    for path in executed_notebooks()
    if "room.Explorer(" in path.read_text(encoding="utf-8")
]


def curves(explorer):
    lines = explorer.locator(".explorer-chart polyline")
    return lines.evaluate_all("all => all.map((line) => line.getAttribute('points'))")


@pytest.mark.parametrize("name", WITH_EXPLORERS)
def test_every_slider_moves_its_curves(look_at, name):
    page = look_at(f"book/{name}.html")
    assert page.locator(".explorer").count() >= 1
    for explorer in page.locator(".explorer").all():
        assert len(explorer.locator("script").text_content().encode()) < 200_000
        assert explorer.locator(".axis-label").count() == 2
        assert explorer.locator(".explorer-legend li").count() == len(curves(explorer))
        for slider in explorer.get_by_role("slider").all():
            slider.press("Home")
            before, said = (
                curves(explorer),
                explorer.locator(".explorer-readout").inner_text(),
            )
            slider.press("End")
            assert curves(explorer) != before
            assert explorer.locator(".explorer-readout").inner_text() != said
            slider.tap(position={"x": 3, "y": 17})
            assert curves(explorer) == before
            slider.press("ArrowRight")
    assert page.faults == []


@pytest.mark.parametrize("name", WITH_EXPLORERS[1:])
def test_an_explorer_comes_straight_after_a_call_to_predict(name):
    prose = ""
    for cell in nbformat.read(BOOK / f"{name}.ipynb", 4).cells:
        if cell.cell_type == "markdown":
            prose = cell.source
        elif "room.Explorer(" in cell.source:
            assert "**Predict first" in prose.split("\n\n")[-1]


def test_the_front_page_shows_selection_beside_its_slider(visit):
    page = visit("book/index.html")
    slider, readout = page.get_by_role("slider"), page.locator(".explorer-readout")
    expect(readout).to_contain_text("rises from 10 to 24")
    chart = page.locator(".explorer-chart")
    gap = chart.bounding_box()["y"] - slider.bounding_box()["y"]
    slider.fill("5")
    # Half have a cumulative hazard of 3.3 by then, and half one of 0.34.
    fragile = 1 / (1 + math.exp(3.3 - 0.34))
    expect(readout).to_contain_text(f"falls from 70 to {24 + 176 * fragile:.0f} ")
    tops = [part.bounding_box()["y"] for part in (slider, readout, chart)]
    assert tops == sorted(tops) and tops[2] - tops[0] == pytest.approx(gap)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_figures_and_explorers_lie_on_the_pages_own_ground(phone, visit, theme):
    phone.emulate_media(color_scheme=theme)
    page = visit("book/01-hazards.html")
    figures = page.locator("article figure img:visible")
    assert figures.count() == page.locator("article figure").count()
    for picture in (figures.last, page.locator(".explorer-chart").first):
        grey = np.array(Image.open(io.BytesIO(picture.screenshot())).convert("L"))
        assert np.median(grey) == {"light": 255, "dark": 18}[theme]
        assert np.ptp(grey) > 150
    assert 13.6 * figures.last.bounding_box()["width"] / (6.4 * 72) >= 11
    page.emulate_media(media="print")
    assert "dark" not in figures.last.get_attribute("src")


@pytest.fixture
def lab(built, tmp_path):
    """JupyterLab, in a folder that holds only a downloaded chapter."""
    shutil.copy(built / "_sources/book/01-hazards.ipynb", tmp_path)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token, state = secrets.token_hex(), str(tmp_path / ".state")
    options = {
        "ip": "127.0.0.1",
        "port": port,
        "IdentityProvider.token": token,
        "LabApp.news_url": "None",
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
        "LabApp.expose_app_in_browser": True,
    }
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
        + [f"--{name}={value}" for name, value in options.items()],
        cwd=tmp_path,
        env=os.environ | {"JUPYTER_CONFIG_DIR": state, "JUPYTER_RUNTIME_DIR": state},
        stderr=subprocess.DEVNULL,
    )
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                break
        time.sleep(0.1)
    yield f"http://127.0.0.1:{port}/lab/tree/01-hazards.ipynb?token={token}"
    server.terminate()
    server.wait()


def test_a_downloaded_chapter_runs_in_jupyterlab_with_live_sliders(phone, lab):
    phone.set_viewport_size(
        {"width": 1280, "height": 16000}
    )  # so that every cell is drawn
    phone.set_default_timeout(120_000)
    phone.goto(lab)
    phone.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    phone.evaluate(
        "async () => { await jupyterapp.commands.execute('notebook:run-all-cells'); }"
    )
    picture = phone.locator("img.widget-image").first
    picture.wait_for()
    before = picture.get_attribute("src")
    phone.locator(".noUi-handle").first.press("ArrowLeft")
    expect(picture).not_to_have_attribute("src", before, timeout=30_000)
    assert (
        phone.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    )
    assert "{glue" not in phone.locator(".jp-Notebook").inner_text()
