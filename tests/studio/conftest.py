"""A studio of the tests' own, started as a user would start it."""

import json
import os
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

    def stop(self):
        """Its exit code, and what it printed on standard error."""
        self.process.terminate()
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
