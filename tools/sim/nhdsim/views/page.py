# SPDX-License-Identifier: GPL-2.0-only
"""Serves the page in tools/sim/live on the loopback address, and streams the newest state to it."""

import json
import re
import threading
from collections.abc import Iterator
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from .. import SimulatorError, build

ADDRESS = "127.0.0.1"
FILES = {"/": ("index.html", "text/html"), "/page.css": ("page.css", "text/css"),
         "/page.js": ("page.js", "text/javascript")}
# Another name means that some site has pointed its own at this machine.
OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d+)?")


class Page(ThreadingHTTPServer):
    """Port 0 takes any that is free."""

    def __init__(self, port: int) -> None:
        self._state: dict[str, object] = {}
        self._changed = threading.Condition()
        try:
            super().__init__((ADDRESS, port), Handler)
        except OSError as error:
            raise SimulatorError(f"cannot serve on port {port}: {error.strerror}") from None
        self.url = f"http://{ADDRESS}:{self.server_port}/"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def show(self, **changes: object) -> None:
        with self._changed:
            self._state.update(changes)
            self._changed.notify_all()

    def changes(self) -> Iterator[dict[str, object]]:
        """What is new each time. A slow reader misses states, and holds nothing up."""
        known: dict[str, object] = {}
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._state != known)
                news = {key: value for key, value in self._state.items()
                        if key not in known or known[key] != value}
            known.update(news)
            yield news


class Handler(BaseHTTPRequestHandler):
    server: Page

    def _begin(self, kind: str) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Security-Policy", "default-src 'self'; img-src data:")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        with suppress(ConnectionError):
            if not OWN_HOST.fullmatch(self.headers.get("Host", "")):
                self.send_error(HTTPStatus.FORBIDDEN, f"Use {self.server.url}")
            elif path in FILES:
                self._begin(FILES[path][1])
                self.wfile.write((build.SIM / "live" / FILES[path][0]).read_bytes())
            elif path == "/events":
                self._begin("text/event-stream")
                for news in self.server.changes():
                    self.wfile.write(f"data: {json.dumps(news)}\n\n".encode())
            else:
                self.send_error(HTTPStatus.NOT_FOUND)

    def log_message(self, format: str, *details: object) -> None:
        """The terminal is the guest's."""
