"""Movies, read back from their files."""

import os
import re
import shutil
import subprocess
from functools import cache
from itertools import pairwise
from math import dist

import numpy as np
import pytest
from PIL import Image, ImageSequence
from walks import walk

import pivotplan as pp
from pivotplan.cli import main
from pivotplan.io.notes import SetAside
from pivotplan.pictures import backdrop, framing, palette
from pivotplan.pictures.film import film
from pivotplan.pictures.moments import Timeline
from pivotplan.pictures.motion_options import MotionOptions
from pivotplan.pictures.movie import Movie
from pivotplan.pictures.scene import Box
from pivotplan.studio.files import PAGE_WORDS
from pivotplan.world.rules import rules
from pivotplan.world.solids import along, centre

PAIR = pp.Shape.hex([(0, 0), (0, 1)])
RING = [(0, 1), (1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1)]


def orbit(moves, start=PAIR, **details):
    """One module circles the other."""
    return pp.Plan(start, [(RING[i % 6], RING[(i + 1) % 6], "cw") for i in range(moves)], **details)


def where(image, paint):
    """The pixels of that colour, as rows of x and y."""
    return np.argwhere((np.asarray(image.convert("RGB")) == list(bytes.fromhex(paint[1:]))).all(2))[:, ::-1]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is absent")


def hue(pixels):
    """Of each pixel, whatever its shade: 'orange', 'blue', 'green' or nothing."""
    red, green, blue = np.moveaxis(np.asarray(pixels, int)[..., :3], -1, 0)
    tests = [(red > green) & (green > blue + 40), blue > np.maximum(green, red + 40), green > red + 60]
    return np.select(tests, ["orange", "blue", "green"], "")


def images(plan, **keywords):
    return [image for image, _ in Movie(plan, MotionOptions(**keywords)).shots()]


@cache
def sample(name):
    if name == "universal":
        return pp.plan(pp.generate("disc", 12), pp.generate("spiral", 12), method="universal")
    if name == "cubes":
        return walk(pp.generate("line", 7, lattice="cube"), rules("cube", "monkey"), 60)
    # Two modules roll along a floor together, until the lower one stops and a third sets off.
    floor = [(x, 0) for x in range(100)]
    steps = [[((x, 1), (x + 1, 1), "cw"), ((x, -1), (x + 1, -1), "ccw")] for x in range(40)]
    steps += [[((x, 1), (x + 1, 1), "cw"), ((x + 5, -1), (x + 6, -1), "ccw")] for x in range(40, 90)]
    start = pp.Shape.square([*floor, (0, 1), (0, -1), (45, -1)], colours={(0, -1): "green"})
    return pp.Plan(start, [move for step in steps for move in step], steps=[2] * 90)


def jumps(plan, **keywords):
    """How often a module is far from where it was in the frame before, with no trail from there."""
    lattice, footage = plan.start.lattice, Movie(plan, MotionOptions(**keywords)).footage()
    near = 0.9  # less than from one cell to the next
    count, before = 0, {centre(lattice, cell) for cell in plan.start}
    for frame in footage:
        movers = [along(centre(lattice, cell), pose.centre) for cell, pose in frame.movers.items()]
        now = {centre(lattice, cell) for cell in footage.roles}.union(movers)
        assert len(now) == len(plan.start)
        ways = [[centre(lattice, tuple(cell)) for cell in t.cells] for t in frame.trails if t.age == 0]
        assert all(dist(*ends) <= 2 for way in ways for ends in pairwise(way))
        ways = [way for way in ways if any(dist(way[0], old) < near for old in before)]
        ends = [*(way[-1] for way in ways), *before - now]
        count += sum(all(dist(end, place) >= near for end in ends) for place in now - before)
        before = now
    assert set(footage.roles) == plan.end.cells
    return count


@pytest.mark.parametrize(
    ("name", "seconds"), [("universal", 5), ("parallel", 1), ("cubes", 4), ("cubes", None)]
)
def test_no_module_jumps(name, seconds):
    assert Movie(sample(name), MotionOptions(seconds=seconds)).omission is None
    assert jumps(sample(name), seconds=seconds) == 0


def test_a_movie_too_short_for_its_trips_says_so_and_its_remedy_works(tmp_path):
    plan = sample("universal")
    with pytest.warns(SetAside, match=r"a\.gif: the movie leaves out \d+ of the \d+ trips.*'steps'") as heard:
        pp.write(plan, tmp_path / "a.gif", seconds=1, size=32)
    assert jumps(plan, seconds=1) > 0
    assert jumps(plan, seconds=int(re.search(r"'seconds' to (\d+)", str(heard[0].message))[1])) == 0


def test_a_plan_of_many_trips_gets_a_longer_movie_by_default():
    there = [((0, 1), (1, 1), "cw"), ((0, -1), (1, -1), "ccw")]
    back = [((1, 1), (0, 1), "ccw"), ((1, -1), (0, -1), "cw")]
    start = pp.Shape.square([(0, 0), (1, 0), (0, 1), (0, -1)])
    assert Movie(pp.Plan(start, (there + back) * 500), MotionOptions()).omission is None
    omission = Movie(pp.Plan(start, (there + back) * 2000), MotionOptions()).omission
    assert "leaves out 6,536 of the 8,000 trips" in omission  # a minute has 1,464 frames in motion
    assert "seconds" not in omission


@pytest.mark.parametrize("moves", [0, 1, 7, 3000])
@pytest.mark.parametrize("seconds", [1, 2.4, 9])
def test_a_movie_has_the_length_asked_for(moves, seconds):
    frames = list(Movie(orbit(moves), MotionOptions(seconds=seconds)).footage())
    assert sum(frame.length for frame in frames) == round(25 * seconds)
    assert (frames[0].time, frames[-1].time) == (0, moves)
    assert (frames[-1].movers, frames[-1].trails) == ({}, [])


def test_a_range_of_steps_begins_and_ends_where_it_says():
    plan = sample("parallel")
    footage = Movie(plan, MotionOptions(steps=(30, 50), seconds=2)).footage()
    stills = [set(footage.roles) for frame in footage if not frame.movers]
    assert (stills[0], stills[-1]) == (plan.after(60).cells, plan.after(100).cells)
    assert footage.colours == {(40, -1): "green"}


@pytest.mark.parametrize("name", ["universal", "cubes"])
def test_a_mended_picture_is_the_one_that_would_be_painted_afresh(name, monkeypatch):
    def last(patch):
        monkeypatch.setattr(backdrop, "_PATCH", patch)
        return np.asarray(images(sample(name), seconds=1, size=120)[-1], int)

    assert (abs(last(0) - last(10**6)) > 40).mean() < 0.001


def test_a_following_camera_holds_its_subject_and_never_cuts():
    places = [*range(100), *[400] * 110, *range(400, 300, -1)]
    subjects = [Box(x, 0, x, 0).grown(3) for x in places]
    views = framing.following(subjects, Box(-3, -50, 500, 50), framing.Screen(160, 100, 10))
    assert all(view.grown(1e-9).holds(subject) for view, subject in zip(views, subjects, strict=True))
    assert all(dist(a, b) < 0.3 * max(a.width, b.width) for a, b in pairwise(views))
    assert views[155].height == pytest.approx(12)


def test_a_wide_movie_that_follows_shows_the_mover_large_and_its_bar_fills():
    floor = pp.Shape.square([(0, 1), *((x, 0) for x in range(300))])
    plan = pp.Plan(floor, [((x, 1), (x + 1, 1), "cw") for x in range(20)])
    frames = images(plan, seconds=1, size=320, aspect="16:9", follow=True)
    assert {image.size for image in frames} == {(320, 180)}
    assert min(len(where(image, palette.ORANGE)) for image in frames[1:17]) > 20
    bars = [len(where(image.crop((0, 179, 320, 180)), palette.BLUE)) for image in frames]
    assert bars == sorted(bars)
    assert [bars[0], bars[8], bars[-1]] == pytest.approx([0, 150, 320], abs=2)


def test_captions_and_the_player_name_phases_only_where_there_are_several():
    task = pp.generate("line", 7), pp.generate("disc", 7)
    direct, universal = (pp.plan(*task, method=method) for method in ("direct", "universal"))
    assert len(direct.runs) == 1
    assert Timeline(direct).caption(2) == f"2 of {len(direct.moves)} moves"
    assert film(direct)["names"] == []
    assert re.fullmatch(r"0 of \d+ moves: \w.*", Timeline(universal).caption(0))
    assert film(universal)["names"][0] == universal.runs[0][:2]


def test_a_movie_reports_its_progress(tmp_path):
    heard = []
    pp.write(orbit(1), tmp_path / "a.gif", seconds=1, size=16, progress=lambda *report: heard.append(report))
    assert heard == [("Drawing frames", done, 25) for done in (0, *range(3, 20))]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("plan.json -o a.gif --steps 1:4", "--steps is 1:4, but the plan ends at 3"),
        ("plan.json -o a.html --steps 3:", "the plan ends at 3"),
        ("plan.json -o a.glb --steps 2:2", "must end after it begins"),
        ("plan.json -o a.gif --steps 2", "not a range such as 100:200"),
        ("disc:7 -o a.html --steps :2", "for a plan, not a shape"),
        ("plan.json -o a.gif --aspect 9:0", "such as 16:9"),
        ("plan.json -o a.gif --aspect 5:1", "from 1:4 to 4:1"),
        ("plan.json -o a.html --follow", "only for .gif, .mp4"),
        ("plan.json -o a.gif --title A", "only for .html"),
    ],
)
def test_show_names_what_is_wrong_with_a_movies_options(arguments, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pp.write(orbit(3), "plan.json")
    assert main(["show", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err
    assert os.listdir() == ["plan.json"]


def test_write_refuses_a_keyword_that_no_format_has(tmp_path):
    with pytest.raises(TypeError, match="'secs'"):
        pp.write(orbit(1), tmp_path / "a.gif", secs=3)


def test_a_hurried_movie_carries_colours_and_leaves_nothing_behind():
    start = pp.Shape.hex(PAIR, colours={(0, 1): "green"}, rotation=30)
    frames = images(orbit(600, start), seconds=1, size=200)
    assert all(len(where(image, palette.GREEN)) > 300 for image in frames)
    assert np.array_equal(*(np.asarray(image)[:170] for image in (frames[0], frames[-1])))


def test_a_module_in_a_gif_turns_clockwise_about_its_pivot(tmp_path):
    plan = pp.Plan(pp.Shape.square([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")])
    pp.write(plan, tmp_path / "a.gif", seconds=1, size=240)
    with Image.open(tmp_path / "a.gif") as gif:
        frames = [(frame.convert("RGB"), frame.info["duration"]) for frame in ImageSequence.Iterator(gif)]
        assert gif.info["loop"] == 0
    assert sum(duration for _, duration in frames) == 1000
    support = where(frames[1][0], palette.SKY)
    side = np.ptp(support[:, 0]) / 0.88  # the rest of the cell is border and gap
    pivot = support.mean(0) + np.array([side, -side]) / 2
    movers = [where(image, palette.ORANGE) - pivot for image, _ in frames[1:-1]]
    centres = np.array([complex(*mover.mean(0)) for mover in movers])
    assert abs(centres) == pytest.approx(side / 2**0.5, rel=0.08)
    assert np.degrees(np.diff(np.angle(centres))) == pytest.approx(180 / len(movers), abs=2)
    assert max(np.ptp(mover[:, 0]) for mover in movers) > 1.15 * side  # it stands on a corner


@needs("ffprobe")
def test_an_mp4_has_the_length_asked_for(tmp_path):
    pp.write(orbit(100), tmp_path / "a.mp4", seconds=2, size=101)
    command = [
        "ffprobe",
        "-v",
        "error",
        "-show_entries",
        "stream=nb_frames",
        "-of",
        "csv",
        tmp_path / "a.mp4",
    ]
    assert subprocess.check_output(command, text=True).strip() == "stream,50"


@pytest.mark.skipif(os.name != "posix", reason="the stand-in is a shell script")
def test_a_missing_or_failing_ffmpeg_is_named_and_leaves_no_file(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(pp.InputError, match="needs the program ffmpeg"):
        pp.write(orbit(1), tmp_path / "a.mp4")
    (tmp_path / "ffmpeg").write_text("#!/bin/sh\necho no encoder >&2\nexit 3\n")
    (tmp_path / "ffmpeg").chmod(0o755)
    with pytest.raises(pp.InputError, match="ffmpeg failed with code 3: no encoder"):
        pp.write(orbit(1), tmp_path / "a.mp4")
    assert os.listdir(tmp_path) == ["ffmpeg"]


def test_a_mover_in_a_movie_is_hidden_behind_a_wall_and_seen_before_it():
    wall = [(x, 0, z) for x in range(-3, 4) for z in range(-3, 4)]

    def orange(y, moves=1):
        sliding = rules("cube", "sliding")
        index = next(i for i, rule in enumerate(sliding) if rule.to == (1, 0, 0) and (0, -y, 0) in rule.full)
        back = next(i for i, rule in enumerate(sliding) if rule.to == (-1, 0, 0) and (0, -y, 0) in rule.full)
        to_and_fro = [((0, y, 0), (1, y, 0), index), ((1, y, 0), (0, y, 0), back)] * moves
        plan = pp.Plan(pp.Shape.cube([*wall, (0, y, 0)]), to_and_fro[:moves], model=sliding)
        return [(hue(image) == "orange").sum() for image in images(plan, seconds=1, size=120)[1:-1]]

    assert max(orange(1, moves=10)) == 0  # so hurried that it has a trail
    assert min(orange(-1)) > 80


def test_a_movie_can_leave_out_the_outline_of_the_target(tmp_path):
    pp.write(orbit(2, target=orbit(2).end), plan := tmp_path / "plan.json")

    def outlined(*flags):
        assert main(["show", str(plan), "-o", str(tmp_path / "a.gif"), "--size", "200", *flags]) == 0
        with Image.open(tmp_path / "a.gif") as first:
            return len(where(first, palette.VERMILION)) > 0

    assert (outlined(), outlined("--no-outline")) == (True, False)


def test_the_studio_has_its_own_words_for_the_remedy_of_a_short_movie():
    omission = Movie(sample("universal"), MotionOptions(seconds=1)).omission
    assert any(map(omission.endswith, PAGE_WORDS))
