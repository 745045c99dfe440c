"""Movies, read back from their files."""

import os
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageSequence

import pivotplan as pp
from pivotplan.pictures import palette
from pivotplan.pictures.motion_options import MotionOptions
from pivotplan.pictures.movie import schedule, shots
from pivotplan.world.rules import rules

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


@pytest.mark.parametrize("steps", [0, 1, 7, 40, 10**8])
@pytest.mark.parametrize("seconds", [1, 2.4, 300])
def test_a_movie_has_the_length_asked_for_and_time_for_each_turn(steps, seconds):
    scheduled = schedule(steps, seconds)
    assert sum(frames for _, frames in scheduled) == round(25 * seconds)
    assert all(frames >= 4 for _, frames in scheduled[1:-1])
    assert (scheduled[0][0], scheduled[-1][0]) == (0, steps)
    if seconds == 300 and steps <= 40:
        assert [time for time, _ in scheduled[1:-1]] == list(range(steps))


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


def test_a_sampled_movie_carries_colours_and_leaves_nothing_behind():
    start = pp.Shape.hex(PAIR, colours={(0, 1): "green"}, rotation=30)
    images = [image for image, _ in shots(orbit(600, start), MotionOptions(seconds=1, size=200))]
    areas = [len(where(image, palette.GREEN)) for image in images]
    assert areas == pytest.approx([areas[0]] * len(areas), rel=0.15)
    assert np.array_equal(where(images[0], palette.GREEN), where(images[-1], palette.GREEN))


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

    def orange(y):
        sliding = rules("cube", "sliding")
        index = next(i for i, rule in enumerate(sliding) if rule.to == (1, 0, 0) and (0, -y, 0) in rule.full)
        plan = pp.Plan(pp.Shape.cube([*wall, (0, y, 0)]), [((0, y, 0), (1, y, 0), index)], model=sliding)
        return [
            (hue(image) == "orange").sum() for image, _ in shots(plan, MotionOptions(seconds=1, size=120))
        ][1:-1]

    assert max(orange(1)) == 0
    assert min(orange(-1)) > 80
