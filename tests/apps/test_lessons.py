"""nbval compares a lesson's outputs. These tests make sure that there are outputs to compare."""

import nbformat
import numpy as np
import pytest

import mrmc_core as mrmc
from mrmc_apps import bundled

LESSONS = sorted(bundled.LESSONS.glob("*.ipynb"))
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def code_cells(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def test_the_course_starts_at_lesson_00():
    assert LESSONS[0].name == "00_why_share_a_band.ipynb"


@each_lesson
def test_it_is_stored_as_run_from_top_to_bottom(path):
    cells = code_cells(path)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    printing = [cell for cell in cells if "print(" in cell.source]
    assert printing
    for cell in printing:
        assert [out.name for out in cell.outputs if "name" in out] == ["stdout"], cell.source


@each_lesson
def test_no_cell_escapes_nbval(path):
    for cell in code_cells(path):
        assert "nbval" not in (cell.source + str(cell.metadata)).lower()


@each_lesson
def test_it_reads_without_a_kernel_and_is_small(path):
    shown = [output.get("data", {}) for cell in code_cells(path) for output in cell.outputs]
    assert any("image/png" in data for data in shown)
    assert not any("application/vnd.jupyter.widget-view+json" in data for data in shown)
    assert path.stat().st_size < 1_000_000


def test_the_first_lessons_published_solution_is_right():
    cells = {cell.id: cell.source for cell in nbformat.read(LESSONS[0], as_version=4).cells}
    solution = cells["remember"].split("```python")[1].split("```")[0]
    names = {"np": np, "mrmc": mrmc}
    exec(cells["rate"] + solution, names)
    assert names["rate"] == pytest.approx(names["guess"].metrics.rate_ul[0, 0])
