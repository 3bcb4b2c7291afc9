"""The lessons as they are stored, and their exercises as a learner would run them."""

import ast

import nbformat
import pytest

from mrmc_apps import bundled

LESSONS = sorted(bundled.LESSONS.glob("*.ipynb"))


class Exercise:
    """A cell tagged "exercise", whose last line is its check, and the text that follows it."""

    def __init__(self, imports, cell, after):
        self.imports = imports
        self.blank, _, self.check = cell.source.rpartition("\n")
        self.help = after.source
        folded = self.help.partition("<summary>Solution</summary>")[2]
        self.solution = folded.partition("```python\n")[2].partition("```")[0]

    def feedback(self, answer):
        names = {}
        exec(self.imports + "\n" + answer, names)
        return eval(self.check, names)


def _exercises(path):
    cells = nbformat.read(path, as_version=4).cells
    code = ast.parse("\n".join(cell.source for cell in cells if cell.cell_type == "code"))
    imports = "\n".join(
        ast.unparse(line) for line in code.body if isinstance(line, ast.Import | ast.ImportFrom)
    )
    tagged = [n for n, cell in enumerate(cells) if "exercise" in cell.metadata.get("tags", [])]
    found = [Exercise(imports, cells[n], cells[n + 1]) for n in tagged]
    return {one.check.partition("(")[0]: one for one in found}


@pytest.fixture(params=LESSONS, ids=lambda path: path.stem)
def lesson(request):
    return request.param


@pytest.fixture
def exercises(lesson):
    return _exercises(lesson)


@pytest.fixture
def spoil():
    """Return the message for a published solution in which `right` is changed to `wrong`."""

    def attempt(number, check, right, wrong):
        (path,) = (path for path in LESSONS if path.name.startswith(number))
        exercise = _exercises(path)[check]
        assert right in exercise.solution
        feedback = exercise.feedback(exercise.solution.replace(right, wrong))
        assert feedback.state == "wrong", feedback
        return feedback.message

    return attempt
