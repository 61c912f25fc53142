"""Re-execute notebooks and store their outputs: python -m tools.refresh [NOTEBOOK ...]"""

import base64
import io
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

from coursekit.classroom.explorer import LIVE_WIDGET

ROOT = Path(__file__).parent.parent


def executed_notebooks() -> list[Path]:
    """The notebooks that keep their outputs, and that nbval checks."""
    found = sorted((ROOT / "book").rglob("*.ipynb"))
    return [path for path in found if ".ipynb_checkpoints" not in path.parts]


def smaller_png(encoded: str) -> str:
    """The picture in 64 colours. It only stands in for the SVG until a cell is run."""
    picture = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")
    result = io.BytesIO()
    picture.quantize(64, Image.Quantize.FASTOCTREE).save(result, "png", optimize=True)
    return base64.b64encode(result.getvalue()).decode()


def refresh(path: Path) -> None:
    """Run one notebook, and keep only the output that outlives its kernel."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook, timeout=600, record_timing=False, store_widget_state=False
    ).execute(cwd=path.parent)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            for output in cell.outputs:
                data = output.get("data", {})
                data.pop(LIVE_WIDGET, None)
                if "image/png" in data and "image/svg+xml" in data:
                    data["image/png"] = smaller_png(data["image/png"])
            # A finished progress line leaves an output with no content.
            cell.outputs = [
                output for output in cell.outputs if output.get("data") != {}
            ]
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for notebook_path in [Path(name) for name in sys.argv[1:]] or executed_notebooks():
        began = time.monotonic()
        refresh(notebook_path)
        print(f"{notebook_path.name}: {time.monotonic() - began:.0f} s", flush=True)
