"""The exported course: a page a lesson, an index, and the files that they share."""

from pathlib import Path

import bokeh.util.paths
import jinja2
from pygments.formatters import HtmlFormatter

from mrmc_apps.export.folder import write_files
from mrmc_apps.export.lesson import read_lesson

_HERE = Path(__file__).parent
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(_HERE / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
)
# Bokeh's build of MathJax draws SVG, so it needs no fonts. It is a plug-in to BokehJS.
_MATHJAX = ("bokeh.min.js", "bokeh-mathjax.min.js")


def export_course(notebooks: Path, folder: Path) -> Path:
    """Write the lessons in `notebooks` to `folder` as HTML, and return the index's path."""
    paths = sorted(notebooks.glob("*.ipynb"))
    if not paths:
        raise ValueError(f"There are no lessons in {notebooks}.")
    lessons = [read_lesson(path, [path.name for path in paths]) for path in paths]
    pages = {"index.html": _TEMPLATES.get_template("index.html").render(lessons=lessons)}
    for before, lesson, after in zip(
        [None, *lessons[:-1]], lessons, [*lessons[1:], None], strict=True
    ):
        pages[lesson.page] = _TEMPLATES.get_template("lesson.html").render(
            lesson=lesson, before=before, after=after
        )
    write_files(folder, _assets() | {name: page.encode() for name, page in pages.items()})
    return folder / "index.html"


def _assets() -> dict[str, bytes]:
    files = [_HERE / "assets" / name for name in ("course.css", "typeset.js")]
    files += [bokeh.util.paths.static_path() / "js" / name for name in _MATHJAX]
    colours = HtmlFormatter(style="xcode").get_token_style_defs(".code")
    assets = {f"assets/{file.name}": file.read_bytes() for file in files}
    return assets | {"assets/code.css": "\n".join(colours).encode()}
