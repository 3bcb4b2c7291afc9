"""The dashboard's one address: who is let in, and what the others are told."""

from http import HTTPStatus
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote_plus

import jinja2
from jupyter_server.auth.decorator import allow_unauthenticated
from tornado.web import HTTPError
from voila.tornado.handler import TornadoVoilaHandler

_NOTICE = jinja2.Template(
    Path(__file__).with_name("notice.html").read_text(encoding="utf-8"), autoescape=True
)


class Page(TornadoVoilaHandler):  # type: ignore[misc]
    """Voila's page, behind the token if there is one. No other path leads anywhere."""

    SUPPORTED_METHODS = ("GET",)

    @allow_unauthenticated  # to be told what is missing, not sent to Jupyter's login page
    async def get(self, path: str = "") -> None:
        if self.current_user is None:
            raise HTTPError(HTTPStatus.UNAUTHORIZED)
        if path:
            raise HTTPError(HTTPStatus.NOT_FOUND)
        if "token" in self.request.query_arguments:
            # A cookie has taken its place. Keep it out of the kernel and of links that are shared.
            self.redirect(self._link())
            return
        _ = self.xsrf_token  # sets the cookie with which a closing tab may end its kernel
        await super().get()

    def write_error(self, status_code: int, **_: Any) -> None:
        if status_code == HTTPStatus.UNAUTHORIZED:
            self.set_header("WWW-Authenticate", "Bearer")
        elif status_code == HTTPStatus.SERVICE_UNAVAILABLE:
            self.set_header("Retry-After", "30")
        self.set_header("Cache-Control", "no-store")
        self.finish(
            _NOTICE.render(
                status=status_code,
                link=self._link(),
                settings=parse_qsl(self._settings_query(), keep_blank_values=True),
                tried="token" in self.request.query_arguments,
            )
        )

    def _settings_query(self) -> str:
        pairs = self.request.query.split("&")
        return "&".join(p for p in pairs if unquote_plus(p.partition("=")[0]) != "token")

    def _link(self) -> str:
        return f"/?{query}" if (query := self._settings_query()) else "/"


def pass_query(page: Page, notebook: Any, cwd: str) -> None:
    """Have the notebook begin by setting QUERY_STRING: its kernel may be older than the visit."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            setting = f"__import__('os').environ['QUERY_STRING'] = {page.request.query!a}"
            cell.source = f"{setting}\n{cell.source}"
            return
