"""The studio's guards and jobs, on a server of the tests' own."""

import io
import json
import signal
import subprocess
import sys
import time
from base64 import b64decode, b64encode
from http.client import HTTPConnection

import numpy as np
import psutil
import pytest

from pivotplan import Shape, generate
from pivotplan.studio.jobs import MAX_RUNNING
from pivotplan.studio.messages import MAX_CELLS, MAX_REQUEST, shape_in, shape_out

PAIR = {"lattice": "hex", "cells": [[0, 0], [0, 1]]}
SURVEY = {"start": PAIR, "target": PAIR, "shown": "start", "model": "monkey", "overlays": [], "colours": []}
READ = {"kind": "read", "lattice": "hex", "modules": 30}
SLOW = {
    "kind": "plan",
    "start": shape_out(generate("tree", 300)),
    "target": shape_out(generate("spiral", 300)),
    "model": "monkey",
    "method": "auto",
    "seconds": 100,
} | dict.fromkeys(["anywhere", "helpers", "parallel"], False)
ROUTES = [("GET", "/"), ("GET", "/menus"), ("POST", "/survey"), ("POST", "/jobs"), ("DELETE", "/jobs/a")]


def upload(name, text):
    return {"name": name, "data": b64encode(text.encode()).decode()}


def started(server):
    """The server's one worker, once it exists."""
    deadline = time.monotonic() + 20
    while not (workers := server.workers()) and time.monotonic() < deadline:
        time.sleep(0.01)
    return workers[0]


def test_it_listens_on_loopback_alone(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]


@pytest.mark.parametrize("host", ["other.example", "127.0.0.1.other.example", "localhost.example:80"])
def test_another_host_name_is_refused_on_every_route(server, host):
    statuses = {server.ask(*route, SURVEY, Host=host, Origin=f"http://{host}")[0] for route in ROUTES}
    assert (statuses, server.workers()) == ({403}, [])


@pytest.mark.parametrize("origin", ["http://other.example", "null", "http://127.0.0.1:1", "https://{}", ""])
def test_another_origin_is_refused_on_every_route(server, origin):
    statuses = {server.ask(*route, SURVEY, Origin=origin.format(server.host))[0] for route in ROUTES}
    assert (statuses, server.workers()) == ({403}, [])


def test_only_reading_may_come_without_an_origin(server):
    assert [server.ask(*route, SURVEY, Origin=None)[0] for route in ROUTES] == [200, 200, 403, 403, 403]


def test_a_tunnel_from_another_local_port_is_served(server):
    assert server.ask("POST", "/survey", SURVEY, Host="localhost:9", Origin="http://localhost:9")[0] == 200


def test_the_page_cannot_be_framed_or_shared_with_other_sites(server):
    connection = HTTPConnection(server.host, timeout=30)
    connection.request("GET", "/")
    headers = connection.getresponse().headers
    connection.close()
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert "Access-Control-Allow-Origin" not in headers


def test_a_large_request_is_refused_before_its_body_is_sent(server):
    status, answer = server.ask("POST", "/jobs", **{"Content-Length": str(MAX_REQUEST + 1)})
    assert (status, answer["error"]) == (413, "the request is larger than the limit of 64 MB")


def test_a_large_request_in_chunks_is_cut_off(server):
    try:
        status = server.ask("POST", "/jobs", (b" " * 10**6 for _ in range(MAX_REQUEST // 10**6 + 1)))[0]
    except ConnectionError:
        status = 400
    assert (status, server.workers()) == (400, [])


def test_no_route_reads_a_file(server, tmp_path):
    (file := tmp_path / "mine.txt").write_text("mine")
    routes = [str(file), f"/{file}", f"/../../../../..{file}", "/%2e%2e/player.css", "/studio.html"]
    assert {server.ask("GET", route)[0] for route in routes} == {404}


def test_the_name_of_an_upload_is_never_a_path(server, tmp_path):
    (file := tmp_path / "mine.json").write_text(json.dumps(PAIR))
    answer = server.outcome(READ | {"files": [upload(str(file), "")]})
    assert answer["error"] == f"{file}: the file is empty"
    assert json.loads(file.read_text()) == PAIR


def esa_arrays():
    """The files of a problem of two cubes, by their names."""
    arrays = {}
    for name, cells in ("Initial", [(0, 1, 0), (0, 0, 0)]), ("Target", [(1, 0, 0), (0, 0, 0)]):
        for kind, values in ("Config", cells), ("Cube_Types", [1, 0]):
            np.save(file := io.BytesIO(), values)
            arrays[f"{name}_{kind}.npy"] = file.getvalue()
    return arrays


def test_the_path_in_a_problem_of_esa_is_never_followed(server, tmp_path):
    for name, data in esa_arrays().items():
        (tmp_path / name).write_bytes(data)
    problem = upload("Pair.json", json.dumps({"path": str(tmp_path), "max_cmds": 3}))
    for files in [problem], [upload("pair.json", json.dumps(PAIR)), problem]:
        assert "open them together: Initial_Config.npy" in server.outcome(READ | {"files": files})["error"]
    padded = upload("Pair.json", json.dumps({"path": str(tmp_path), "max_cmds": 3, "note": "x" * 2**20}))
    assert "limit" in server.outcome(READ | {"files": [padded]})["error"]


def test_a_problem_of_esa_opens_from_its_four_arrays(server):
    files = [{"name": name, "data": b64encode(data).decode()} for name, data in esa_arrays().items()]
    problem = upload("Pair.json", '{"path": "data/Pair", "max_cmds": 3}')
    target = Shape.cube([(1, 0, 0), (0, 0, 0)], colours={(1, 0, 0): "type 1", (0, 0, 0): "type 0"})

    for given in files, [problem, *files]:
        found = server.outcome(READ | {"files": given})["result"]
        assert (shape_in(found["target"]), found["model"]) == (target, "restricted")
    assert "is four files" in server.outcome(READ | {"files": files[:3]})["error"]
    damaged = server.outcome(READ | {"files": [*files[:3], upload("Target_Cube_Types.npy", "no")]})
    assert damaged["error"].startswith("Target_Cube_Types.npy: ")


@pytest.mark.parametrize(
    "text", ['[{"decisionVector": [-1]}]', '{"decisionVector": [-1]}', '{"movepaths": []}']
)
def test_moves_without_their_start_are_refused_without_naming_a_flag(server, text):
    error = server.outcome(READ | {"files": [upload("moves.json", text)]})["error"]
    assert error.endswith("; 'pivotplan convert' can join the two")


def test_the_extension_of_a_download_is_never_a_path(server):
    answer = server.outcome({"kind": "write", "start": PAIR, "extension": "/../../out.json"})
    assert answer["error"].startswith("this cannot be written as")
    assert list(server.folder.iterdir()) == []


def test_running_jobs_are_limited_and_cancelling_one_ends_its_process(server):
    names = [server.ask("POST", "/jobs", SLOW)[1]["job"] for _ in range(MAX_RUNNING)]
    assert server.ask("POST", "/jobs", SLOW)[0] == 429
    server.ask("DELETE", f"/jobs/{names[0]}")
    assert server.ask("GET", f"/jobs/{names[0]}")[0] == 404
    names.append(server.ask("POST", "/jobs", SLOW)[1]["job"])
    for name in names:
        server.ask("DELETE", f"/jobs/{name}")
    assert (server.workers(), list(server.folder.iterdir())) == ([], [])


def test_a_job_whose_process_dies_has_given_up(server):
    name = server.ask("POST", "/jobs", SLOW)[1]["job"]
    started(server).kill()
    while "progress" in (answer := server.ask("GET", f"/jobs/{name}")[1]):
        pass
    assert answer["kind"] == "gave up"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_stopping_leaves_no_process_and_no_file(start_server, number):
    server = start_server()
    server.ask("POST", "/jobs", SLOW)
    worker = started(server)
    assert server.stop(number) == (0, "")
    assert (worker.is_running(), list(server.folder.iterdir())) == (False, [])


def test_a_port_in_use_is_bad_input(server):
    command = [
        sys.executable,
        "-m",
        "pivotplan",
        "studio",
        "--no-browser",
        "--port",
        server.host.split(":")[1],
    ]
    done = subprocess.run(command, capture_output=True, text=True, timeout=30)
    assert (done.returncode, "choose another with --port" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    "body",
    [
        b"{",
        b"[]",
        pytest.param(b"[" * 100_000, id="deep"),
        {},
        SURVEY | {"model": "leapfrog"},
        SURVEY | {"picked": [5, 5]},
        SURVEY | {"picked": ["a"]},
        SURVEY | {"start": PAIR | {"lattice": "cube"}},
        SURVEY | {"start": PAIR | {"cells": [[0], None]}},
        SURVEY | {"start": PAIR | {"cells": [[10**30, 0]]}},
        SURVEY | {"start": PAIR | {"fixed": 3}},
        SURVEY | {"start": PAIR | {"cells": [[0, y] for y in range(MAX_CELLS + 1)]}},
    ],
)
def test_a_bad_question_is_bad_input(server, body):
    status, answer = server.ask("POST", "/survey", body)
    assert (status, answer["kind"]) == (400, "bad input")


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        ({"kind": "other"}, "no job called"),
        ({"kind": "play", "start": PAIR, "model": "monkey", "moves": [7]}, 'no proper "moves"'),
        ({"kind": "play", "start": PAIR, "model": "monkey", "moves": [[0, 1, 5, 5, "cw"]]}, "move 0"),
        (
            READ | {"files": [upload("a.csv", "q,r\n0,0"), upload("b.csv", "x,y\n0,0")]},
            "a.csv and b.csv are on",
        ),
    ],
)
def test_a_bad_job_is_bad_input(server, request_, cause):
    answer = server.outcome(request_)
    assert (answer["kind"], cause in answer["error"]) == ("bad input", True), answer


def test_a_bound_that_a_file_states_is_not_shown_as_proof(server):
    plan = {"start": PAIR, "model": "monkey", "moves": [[0, 1, 1, 0, "cw"], [1, 0, 0, 1, "ccw"]]}
    file = server.outcome({"kind": "write", "extension": ".json"} | plan)["result"]["files"][0]
    claimed = json.loads(b64decode(file["data"])) | {"lower_bound": 2}
    result = server.outcome(READ | {"files": [upload("plan.json", json.dumps(claimed))]})["result"]
    assert (result["plan"]["moves"], result["plan"]["bound"]) == (2, None)


@pytest.mark.parametrize(("layer", "kept"), [("start", True), ("target", False)])
def test_paint_stays_on_a_start_and_is_no_demand_on_a_target(server, layer, kept):
    file = upload("a.json", '{"cubes": [{"x": 0, "y": 0, "color": [255, 0, 0]}, {"x": 1, "y": 0}]}')
    result = server.outcome(READ | {"files": [file], "layer": layer})["result"]
    assert (bool(result["shape"].get("colours")), bool(result["notes"])) == (kept, not kept)
