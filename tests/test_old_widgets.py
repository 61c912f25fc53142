"""The explorer under ipywidgets 7.7.1, which is what Colab has."""

import os
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from coursekit.classroom.explorer import LIVE_WIDGET

OLD_WIDGETS = Path(os.environ.get("IPYWIDGETS7", Path(sys.prefix) / "ipywidgets7"))
SHOW = """
import ipywidgets, pandas as pd
from coursekit import classroom as room

assert ipywidgets.__version__ == "7.7.1"
room.use_book_style()
room.Explorer(
    lambda k: (pd.DataFrame({"_other": [0, k]}), f"It reaches {k}."),
    {"k": room.Slider("Height", [1, 2], 1)},
    title="A line", x_label="x", y_label="y", colours=["birth"],
)
"""
MOVE = """
shown = [w for w in ipywidgets.Widget.widgets.values() if type(w) is ipywidgets.VBox]
_, slider, picture, readout = shown[0].children
before = picture.value
slider.set_state({"index": 1})  # what the browser sends
print(shown[0].model_id, picture.value != before, readout.value)
"""


def test_the_explorer_shows_and_moves_in_a_kernel_with_version_7():
    if not (OLD_WIDGETS / "ipywidgets").is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            f"ipywidgets 7.7.1 is not in {OLD_WIDGETS}: make installs it."
        )
    cells = [nbformat.v4.new_code_cell(source) for source in (SHOW, MOVE)]
    path = os.pathsep.join([str(OLD_WIDGETS), *sys.path])
    notebook = NotebookClient(nbformat.v4.new_notebook(cells=cells)).execute(
        env=os.environ | {"PYTHONPATH": path}
    )
    (shown,), (moved,) = (cell.outputs for cell in notebook.cells)
    model = shown.data[LIVE_WIDGET].model_id
    assert moved.text == f"{model} True It reaches 2.\n"
    (sent,) = notebook.metadata.widgets.values()
    assert sent["state"][model]["model_module_version"] == "1.5.0"
