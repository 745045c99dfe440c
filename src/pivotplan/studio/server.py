"""The routes, and the guards that every request passes before its body is read."""

import asyncio
import json
import os
import re
import signal
import sys
from collections.abc import Callable
from importlib.resources import files
from socket import socket
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application, RequestHandler, stream_request_body

from pivotplan.errors import InputError
from pivotplan.pictures import player
from pivotplan.studio.jobs import MAX_RUNNING, Jobs
from pivotplan.studio.menus import menus
from pivotplan.studio.messages import MAX_REQUEST, Message, parsed
from pivotplan.studio.survey import survey

USUAL_PORT = 7556
"""A browser keeps the work of each port apart, so the studio comes back to this one when it can."""

_ADDRESS = "127.0.0.1"
_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?")  # any port, for the sake of SSH tunnels
_SCRIPTS = (
    *("sheet", "shelf", "link", "board", "marks", "flat", "blocks", "solid"),
    *("offers", "news", "panel", "events", "runner", "actions", "studio"),
)
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


@stream_request_body
class _Guarded(RequestHandler):
    """Answers only the studio's own page. By itself it is the route that finds nothing."""

    def initialize(self) -> None:
        self.body = bytearray()
        self.jobs: Jobs = self.settings["jobs"]

    def set_default_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        headers = self.request.headers
        host, length = headers.get("Host", ""), headers.get("Content-Length", "")
        own = f"http://{host}"
        # A site whose name was pointed at this machine still sends that name as the Host.
        if not _HOST.fullmatch(host):
            self.refuse(403, f"the studio answers only at {_ADDRESS} and localhost")
        elif headers.get("Origin", own if self.request.method == "GET" else None) != own:
            self.refuse(403, "the studio answers only its own page")
        elif length.isdecimal() and (len(length) > 18 or int(length) > MAX_REQUEST):
            self.refuse(413, f"the request is larger than the limit of {MAX_REQUEST // 10**6} MB")

    def data_received(self, chunk: bytes) -> None:
        self.body += chunk

    def answer(self, message: Message | bytes) -> None:
        self.set_header("Content-Type", "application/json")
        self.finish(message if isinstance(message, bytes) else json.dumps(message))

    def refuse(self, status: int, cause: str) -> None:
        self.set_status(status)
        self.answer({"kind": "bad input", "error": cause})

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        self.refuse(status_code, self._reason)


class _Page(_Guarded):
    """The page's few files, from memory."""

    def get(self, name: str) -> None:
        if name not in self.settings["files"]:
            return self.refuse(404, "there is no such page")
        kind, text = self.settings["files"][name]
        self.set_header("Content-Type", f"{kind}; charset=utf-8")
        self.finish(text)


class _Survey(_Guarded):
    def post(self) -> None:
        try:
            self.answer(survey(parsed(bytes(self.body))))
        except InputError as error:
            self.refuse(400, str(error))


class _Start(_Guarded):
    def post(self) -> None:
        if name := self.jobs.start(bytes(self.body)):
            self.answer({"job": name})
        else:
            self.refuse(429, f"{MAX_RUNNING} jobs are running already; wait for one, or cancel it")


class _Job(_Guarded):
    async def get(self, name: str) -> None:
        """The outcome if it comes within a moment, or else the progress."""
        if job := self.jobs.get(name):
            await asyncio.wait([job.task], timeout=0.2)
        if not job or job.task.cancelled():
            self.refuse(404, "the job is gone: it was cancelled, or the studio was started again")
        else:
            self.answer(job.task.result() if job.task.done() else {"progress": job.progress})

    async def delete(self, name: str) -> None:
        await self.jobs.drop(name)
        self.answer({})


class _Best(_Guarded):
    def get(self, name: str) -> None:
        job = self.jobs.get(name)
        self.answer((job and job.best) or {})


def _asset(name: str) -> str:
    return (files(__package__) / "web" / name).read_text(encoding="utf-8")


def _files() -> dict[str, tuple[str, str]]:
    scripts = [*map(player.asset, player.SCRIPTS), *(_asset(f"{name}.js") for name in _SCRIPTS)]
    return {
        "": ("text/html", _asset("studio.html")),
        "studio.css": ("text/css", player.style() + _asset("studio.css")),
        "studio.js": ("text/javascript", "\n".join(['"use strict";', *scripts])),
        "menus": ("application/json", json.dumps(menus())),
    }


def _bound(port: int | None) -> list[socket]:
    try:
        return bind_sockets(USUAL_PORT if port is None else port, _ADDRESS)
    except OSError as error:
        if port is None:
            return _bound(0)
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(f"cannot serve on port {port}: {cause}; choose another with --port") from None


async def _serve(port: int | None, announce: Callable[[str], None]) -> None:
    sockets, jobs, stop = _bound(port), Jobs(), asyncio.Event()
    application = Application(
        [
            ("/survey", _Survey),
            ("/jobs", _Start),
            (r"/jobs/(\w+)", _Job),
            (r"/jobs/(\w+)/best", _Best),
            ("/(.*)", _Page),
        ],
        default_handler_class=_Guarded,
        log_function=lambda handler: None,
        files=_files(),
        jobs=jobs,
    )
    server = HTTPServer(application, max_body_size=MAX_REQUEST)
    server.add_sockets(sockets)
    if sys.platform != "win32":  # which has only KeyboardInterrupt
        hangup = [] if signal.getsignal(signal.SIGHUP) == signal.SIG_IGN else [signal.SIGHUP]  # nohup
        for number in signal.SIGINT, signal.SIGTERM, *hangup:
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    try:
        announce(f"http://{_ADDRESS}:{sockets[0].getsockname()[1]}/")
        await stop.wait()
    finally:
        server.stop()
        await asyncio.gather(*map(jobs.drop, list(jobs)))
        await server.close_all_connections()


def serve(port: int | None, announce: Callable[[str], None]) -> None:
    """Tells `announce` the address, serves until a signal says to stop, and then stops every job."""
    asyncio.run(_serve(port, announce))
