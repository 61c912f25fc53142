"""What nbval would let through."""

import re
import subprocess
import sys

import nbformat
import pytest

from tools.refresh import ROOT, executed_notebooks

each_notebook = pytest.mark.parametrize(
    "path", executed_notebooks(), ids=lambda p: p.name
)


def code_cells(path):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


@each_notebook
def test_every_cell_was_run_in_order_and_is_compared(path):
    cells = code_cells(path)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for cell in cells:
        marks = f"{cell.source} {cell.metadata.get('tags', [])}"
        assert not re.search(
            "nbval|pytest_validate|raises-exception|skip-execution",
            marks,
            re.IGNORECASE,
        )


@each_notebook
def test_outputs_are_whole_and_clean(path):
    assert not re.search(
        r"/(work|root|tmp|home|Users)/", path.read_text(encoding="utf-8")
    )
    for output in (o for cell in code_cells(path) for o in cell.outputs):
        assert output.output_type != "error" and output.get("name") != "stderr"
        assert "<td>...</td>" not in output.get("data", {}).get("text/html", "")


@each_notebook
def test_figures_have_a_caption_and_alt_text(path):
    for cell in code_cells(path):
        if any("image/png" in output.get("data", {}) for output in cell.outputs):
            assert (
                cell.metadata.mystnb.figure.caption and cell.metadata.mystnb.image.alt
            )


@each_notebook
def test_figures_are_sharp_small_and_legible_on_a_phone(path):
    for cell in code_cells(path):
        for data in (output.get("data", {}) for output in cell.outputs):
            if "image/png" in data:
                svg, name = data["image/svg+xml"], cell.metadata.mystnb.figure.name
                assert len(svg) < 150_000, f"{name}: pass rasterized=True"
                points = float(re.search(r'width="([\d.]+)pt"', svg)[1])
                assert points <= 6.5 * 72, f"{name}: too wide, or something sticks out"


@each_notebook
def test_what_is_glued_is_what_is_quoted(path):
    cells = nbformat.read(path, 4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    glued = {
        o.metadata.scrapbook.name
        for o in outputs
        if "scrapbook" in o.get("metadata", {})
    }
    assert glued == {
        name for c in cells for name in re.findall(r"\{glue:text\}`(\w+)`", c.source)
    }


def test_changing_one_input_rate_fails_nbval(tmp_path):
    notebook = nbformat.read(ROOT / "book/04-connected-marriage.ipynb", 4)
    last = next(k for k, cell in enumerate(notebook.cells) if "p1(12)" in cell.source)
    notebook.cells = notebook.cells[: last + 1]

    def validate():
        nbformat.write(notebook, tmp_path / "chapter.ipynb")
        command = [
            sys.executable,
            "-m",
            "pytest",
            "--nbval",
            "--nbval-current-env",
            "-q",
        ]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert validate().returncode == 0
    setup = next(cell for cell in notebook.cells if cell.cell_type == "code")
    setup.source += "\nunion = replace(union, marriage=0.062)  # Table 1 has 0.061"
    changed = validate()
    assert changed.returncode == 1 and "p1(12) = 0.2790" in changed.stdout
