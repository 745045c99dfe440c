"""A studio of the tests' own, started as a user would start it, and a user of its page."""

import json
import os
import signal
import subprocess
import sys
from contextlib import ExitStack
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest


class Server:
    def __init__(self, folder):
        self.folder = folder
        command = [sys.executable, "-m", "pivotplan", "studio", "--port", "0", "--no-browser", "--json"]
        with (folder.parent / f"{folder.name}.log").open("w") as log:
            self.process = subprocess.Popen(
                command, stdout=subprocess.PIPE, stderr=log, env=os.environ | {"TMPDIR": str(folder)}
            )
        self.url = json.loads(self.process.stdout.readline())["url"]
        self.host = urlsplit(self.url).netloc

    def ask(self, method, route, body=None, **headers):
        """The status and the answer. The headers are the page's own unless given; None leaves one out."""
        headers = {"Host": self.host, "Origin": f"http://{self.host}"} | headers
        connection = HTTPConnection(self.host, timeout=30)
        body = json.dumps(body) if isinstance(body, dict) else body
        connection.request(method, route, body, {k: v for k, v in headers.items() if v is not None})
        with connection.getresponse() as response:
            text, kind = response.read(), response.headers["Content-Type"]
        connection.close()
        return response.status, json.loads(text) if kind == "application/json" else text

    def outcome(self, request):
        name = self.ask("POST", "/jobs", request)[1]["job"]
        while "progress" in (answer := self.ask("GET", f"/jobs/{name}")[1]):
            pass
        return answer

    def workers(self):
        return psutil.Process(self.process.pid).children()

    def stop(self, number=signal.SIGTERM):
        """Its exit code, and what it printed on standard error."""
        self.process.send_signal(number)
        self.process.communicate(timeout=30)
        return self.process.returncode, (self.folder.parent / f"{self.folder.name}.log").read_text()


@pytest.fixture(scope="session")
def start_server(tmp_path_factory):
    with ExitStack() as stack:

        def start():
            server = Server(tmp_path_factory.mktemp("studio"))
            stack.callback(lambda: server.process.poll() is None and server.stop())
            return server

        yield start


@pytest.fixture(scope="session")
def server(start_server):
    yield (server := start_server())
    assert server.stop() == (0, "")


class Studio:
    """A tab with the page in it. Each act returns once the page has all its answers, and has painted."""

    def __init__(self, tab, folder):
        self.tab, self.folder = tab, folder

    def settle(self):
        self.tab.evaluate(
            """async () => {
              await ready;
              const deadline = Date.now() + 20_000;
              for (let calm = 0; calm < 2; calm = !studio.job && studio.fresh ? calm + 1 : 0) {
                if (Date.now() > deadline) throw new Error("the page does not settle");
                await new Promise(requestAnimationFrame);
              }
            }"""
        )

    def reload(self):
        self.tab.reload()
        self.settle()

    def press(self, selector):
        self.tab.click(selector)
        self.settle()

    def keys(self, *keys):
        for key in keys:
            self.tab.keyboard.press(key)
            self.settle()

    def point(self, cell, offset=(0, 0, 0)):
        return self.tab.evaluate(
            """([cell, offset]) => {
              const { board } = studio, { left, top } = board.canvas.getBoundingClientRect();
              const [x, y] = board.spot(cell, offset);
              return [left + x, top + y];
            }""",
            [list(cell), list(offset)],
        )

    def click(self, *cells):
        for cell in cells:
            self.tab.mouse.click(*self.point(cell))
            self.settle()

    def click_face(self, cell, step):
        """The middle of the solid's face that looks along the step."""
        self.tab.mouse.click(*self.point(cell, [value / 2 for value in step]))
        self.settle()

    def stroke(self, first, last, button="left"):
        self.tab.mouse.move(*self.point(first))
        self.tab.mouse.down(button=button)
        self.tab.mouse.move(*self.point(last))
        self.tab.mouse.up(button=button)
        self.settle()

    def drop(self, files):
        self.tab.evaluate(
            """async (files) => {
              const dataTransfer = new DataTransfer();
              for (const [name, bytes] of files) {
                dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
              }
              document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
              for (let i = 0; i < 600 && !studio.job; i++) await new Promise(requestAnimationFrame);
            }""",
            [[name, list(data.encode() if isinstance(data, str) else data)] for name, data in files.items()],
        )
        self.settle()

    def download(self, what, extension, moments=None):
        """The saved file. A choice that is None stays as the page has it."""
        self.tab.click("[popovertarget=save]")
        for selector, value in ("#what", what), ("#extension", extension), ("#moments", moments):
            if value:
                self.tab.select_option(selector, value)
        with self.tab.expect_download() as download:
            self.tab.click("[data-act=download]")
        download.value.save_as(path := self.folder / "saved" / download.value.suggested_filename)
        self.settle()
        return path

    def text(self, selector):
        return " ".join(self.tab.inner_text(selector).split())

    def cells(self, name="start"):
        return set(map(tuple, self.tab.evaluate("(name) => modulesOf(studio.sheet[name]).map(cellOf)", name)))

    def picture(self, cell, size=12):
        """The board's pixels round a cell's centre, as RGBA values."""
        return self.tab.evaluate(
            """([cell, size]) => {
              const { board } = studio, [x, y] = board.spot(cell), shown = board.glass ?? board.canvas;
              board.draw();
              const pen = new OffscreenCanvas(shown.width, shown.height).getContext("2d");
              pen.drawImage(shown, 0, 0);
              return [...pen.getImageData(x - size / 2, y - size / 2, size, size).data];
            }""",
            [list(cell), size],
        )

    def paint(self, cell):
        return "#" + bytes(self.picture(cell, 1)[:3]).hex()


@pytest.fixture
def open_studio(browser, server, tmp_path):
    """Opens tabs of one new profile. They must raise no error, and ask no other server."""
    context = browser.new_context(viewport={"width": 1100, "height": 760}, reduced_motion="reduce")
    context.set_default_timeout(20_000)
    faults = []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("request", lambda sent: server.host in sent.url or faults.append(sent.url))

    def open_studio():
        studio = Studio(context.new_page(), tmp_path)
        studio.tab.goto(server.url)
        studio.settle()
        return studio

    yield open_studio
    context.close()
    assert faults == []


@pytest.fixture
def studio(open_studio):
    return open_studio()
