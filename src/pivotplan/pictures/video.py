"""Frames as GIF and MP4. Both take one frame at a time, so memory does not grow with the length."""

import shutil
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from pivotplan.errors import InputError

if TYPE_CHECKING:
    from PIL.Image import Image

RATE = 25  # frames a second

Shot = tuple["Image", int]
"""An image, and for how many frames it stays."""


def gif(shots: Iterable[Shot]) -> Iterator[bytes]:
    """A looping GIF. Each frame stores only the pixels that change, in a palette of its own."""
    import numpy as np
    from PIL import GifImagePlugin, Image

    before = None
    for image, frames in shots:
        pixels = np.frombuffer(image.tobytes("raw", "RGBX"), np.uint32).reshape(image.height, image.width)
        if before is None:
            yield from GifImagePlugin.getheader(Image.new("P", image.size), info={"loop": 0})[0]
            before = ~pixels
        changed, before = pixels != before, pixels
        changed[0, 0] |= not changed.any()  # a frame cannot be empty
        fresh = pixels[changed]
        coded = Image.frombytes("RGB", (len(fresh), 1), fresh.tobytes(), "raw", "RGBX").quantize(255)
        colours = coded.getpalette() or []
        clear = len(colours) // 3
        codes = np.full(pixels.shape, clear, np.uint8)
        codes[changed] = np.asarray(coded)[0]
        box = Image.fromarray(changed).getbbox()
        assert box
        patch = Image.fromarray(codes).crop(box)
        patch.putpalette([*colours, 0, 0, 0])
        how = {"duration": frames * 1000 // RATE, "disposal": 1, "transparency": clear}
        yield from GifImagePlugin.getdata(patch, box[:2], include_color_table=True, **how)
    yield b";"


def ffmpeg() -> str:
    """The program that makes MP4."""
    if not (program := shutil.which("ffmpeg")):
        raise InputError(
            "an .mp4 file needs the program ffmpeg, which is not on the PATH; install it, or use .gif"
        )
    return program


def mp4(shots: Iterable[Shot]) -> Iterator[bytes]:
    """An MP4 in ffmpeg's default codec, usually H.264. An odd width or height loses a pixel."""
    program, shots = ffmpeg(), iter(shots)
    first = next(shots)
    width, height = (max(side - side % 2, 2) for side in first[0].size)
    source = f"-f rawvideo -pix_fmt rgb24 -s {width}x{height} -r {RATE} -i pipe:0"
    command = [program, *f"-v error {source} -pix_fmt yuv420p -movflags +faststart out.mp4".split()]
    with TemporaryDirectory() as folder, open(Path(folder, "log"), "w+", errors="replace") as log:
        with (
            suppress(BrokenPipeError),  # it has failed, and its log says why
            subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log, stderr=log, cwd=folder) as process,
        ):
            assert process.stdin
            for image, frames in chain([first], shots):
                process.stdin.writelines([image.crop((0, 0, width, height)).tobytes()] * frames)
        if process.returncode:
            log.seek(0)
            raise InputError(f"ffmpeg failed with code {process.returncode}: {log.readline(300).strip()}")
        with open(Path(folder, "out.mp4"), "rb") as file:
            yield from iter(lambda: file.read(1 << 20), b"")
