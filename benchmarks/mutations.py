"""Damages sample files at random, and checks that each is either read or refused with a message.

    uv run python benchmarks/mutations.py [--count 100000] [--seed 0] [--keep FOLDER]

The samples are the examples, the tests' files, the tiles, and what each writer makes of a few shapes and
plans. What is read is then used: a plan is verified, and all must survive a round trip through JSON. Some
files go through the command as well. A failure is any error but InputError, "a bug", or a hang.
The table counts the outcomes for each parser, and the exit code is 1 if there is a failure.
"""

import argparse
import io
import json
import random
import re
import signal
import struct
import sys
import tempfile
import traceback
import warnings
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw

import pivotplan as pp
from pivotplan import cli
from pivotplan.hardness.abstract import reading
from pivotplan.hardness.tiles import file as tile_file
from pivotplan.io import chunked
from pivotplan.io.parts import Hints
from pivotplan.io.reading import read_with_final
from pivotplan.space import checkpoint
from pivotplan.space.census import total
from pivotplan.space.shards import Job, count_shard
from pivotplan.world.rules import rules

ROOT = Path(__file__).resolve().parents[1]
HANG = 20
"""Seconds of processor time. A few bytes may describe 2,000,000 modules, which take about half of this."""
THROUGH_COMMAND = 0.03
"""The command is far slower than a reader, so only this share of the files goes through it."""
JOB = Job(rules("hex", "monkey"), 7)
TOKEN = re.compile(rb'"[^"\n]*"|-?[0-9]+(?:\.[0-9]+)?|\w+|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>')
ODD_TOKENS = [
    *b"[null] 1,2 &#0; <!--".split(),
    *b"0 1 -1 2 3 7 255 256 0.5 1e400 -0 NaN Infinity null true false [] {} [[]] [0] [0,0,0]".split(),
    *b"1000000000 -1000000001 2147483648 9223372036854775808 # @ ! * // < > , ; : = \" ' \\".split(),
    *(
        b'""',
        b'"x"',
        b'"\\ud800"',
        b'"\\u0000"',
        b'{"a":1}',
        b'"1,1"',
        b'"9,9,9"',
        b'"-5,1e9,0"',
        b'"1e99,1,1"',
    ),
    *(b"9" * 400, b"9" * 5000, b"[" * 3000, b"\0", b"\xff", b"\xe9", b"\t", b"\r", b"\n\n", "²٣".encode()),
]

Mutate = Callable[[bytes, random.Random], bytes]


class Sample(NamedTuple):
    parser: str
    path: Path
    """Where the damaged copy goes. Its sound companions, such as a final file, lie beside it."""
    content: bytes


class Hang(BaseException):
    """Not an Exception, so that the command does not catch it."""


def damaged(data: bytes, rng: random.Random) -> bytes:
    """The data after one change to a token, a line or some bytes."""
    at = rng.randint(0, len(data))
    tokens, lines = list(TOKEN.finditer(data)), data.split(b"\n")
    kind = rng.choice(["token"] * 6 + ["line"] * 2 + ["byte", "insert", "delete", "cut"])
    if kind == "token" and tokens:
        old = rng.choice(tokens)
        new = rng.choice([rng.choice(ODD_TOKENS), rng.choice(tokens)[0], b"%d" % rng.randint(-3, 9)])
        return data[: old.start()] + new + data[old.end() :]
    if kind == "line":
        line = lines.pop(rng.randrange(len(lines)))
        for _ in range(rng.randrange(3)):
            lines.insert(rng.randint(0, len(lines)), line)
        return b"\n".join(lines)
    if kind == "insert":
        return data[:at] + rng.choice(ODD_TOKENS) + data[at:]
    if kind == "delete":
        return data[:at] + data[at + rng.randint(1, 12) :]
    return data[:at] if kind == "cut" else data[:at] + rng.randbytes(1) + data[at + 1 :]


def damaged_text(data: bytes, rng: random.Random) -> bytes:
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        data = damaged(data, rng)
    if rng.random() < 0.02:
        data = data.decode("latin-1").encode(rng.choice(["utf-16", "utf-32-be", "utf-8-sig"]))
        data = data[: len(data) - rng.randrange(2)]
    return data


def damaged_plan(data: bytes, rng: random.Random) -> bytes:
    """Mostly under a right checksum, which would else hide the parser behind it."""
    if rng.random() < 0.1:
        return damaged(data, rng)
    chunks = [(chunk.kind, chunk.data) for chunk in chunked.read(io.BytesIO(data), b"")]
    kind, inner = chunks.pop(place := rng.randrange(len(chunks)))
    chunks[place:place] = [(kind, damaged(inner, rng))] * rng.choice([0, 2, *[1] * 10])
    return b"".join(chunked.write(chunks))


def damaged_picture(data: bytes, rng: random.Random) -> bytes:
    """Likewise. The pixels are damaged before they are compressed."""
    if rng.random() < 0.1:
        return damaged(data, rng)
    chunks, at = [], 8
    while at < len(data):
        size, kind = struct.unpack_from(">I4s", data, at)
        chunks.append((kind, data[at + 8 : at + 8 + size]))
        at += size + 12
    kind, inner = chunks[place := rng.randrange(len(chunks))]
    if kind == b"IEND":  # It is empty, so a chunk of another kind is put before it.
        extra = rng.choice([b"tRNS", b"PLTE", b"eXIf", b"gAMA", b"acTL", b"fcTL", b"iCCP", b"zTXt", b"IHDR"])
        chunks.insert(rng.randint(1, place), (extra, rng.randbytes(rng.choice([0, 1, 2, 6, 8, 13, 26]))))
    elif kind == b"IDAT":
        chunks[place] = kind, zlib.compress(damaged(zlib.decompress(inner), rng))
    else:
        chunks[place] = kind, damaged(inner, rng)
    framed = (struct.pack(">I", len(b)) + a + b + struct.pack(">I", zlib.crc32(a + b)) for a, b in chunks)
    return data[:8] + b"".join(framed)


MUTATE: dict[str, Mutate] = {".pvp": damaged_plan, ".png": damaged_picture, ".npy": damaged, ".vox": damaged}
EXTENSIONS = [
    "json",
    "pvp",
    "txt",
    "csv",
    "npy",
    "xml",
    "hexanodes.xml",
    "scen",
    "pathfinder.json",
    "squares.json",
]
JSON_MARKS = {
    b'"def"': "move files",
    b'"permGen"': "move files",
    b'"rules"': "JSON plans of version 2",
    b'"moves"': "JSON plans",
    b'"position"': "Pathfinder",
    b'"cubes"': "compacting-squares",
    b'"max_cmds"': "ESA's problems",
    b'"decisionVector"': "ESA's submissions",
}
PLANS = {"JSON plans", "JSON plans of version 2", ".pvp", ".scen"}


def write_all(things: dict[str, pp.Shape | pp.Task | pp.Plan], folder: Path, prefix: str) -> None:
    for name, thing in things.items():
        for extension in EXTENSIONS:
            with suppress(pp.InputError):  # The format does not hold such a thing.
                pp.write(thing, folder / f"{prefix}-{name}.{extension}")


def write_spatial_samples(folder: Path) -> None:
    """The same for the models beyond the paper's, and a small problem in ESA's form."""
    models = (
        ("square", "sliding"),
        ("fcc", "catom"),
        ("fcc", "monkey"),
        ("cube", "sliding"),
        ("cube", "restricted"),
    )
    for lattice, model in models:
        along, across = {
            "square": ((1, 0), (0, 1)),
            "cube": ((1, 0, 0), (0, 0, 1)),
            "fcc": ((1, 1, 0), (0, 1, 1)),
        }[lattice]
        row, column = ([tuple(n * axis for axis in step) for n in range(3)] for step in (along, across))
        start = pp.Shape(lattice, row, fixed=row[:1], colours={row[1]: "red"})
        target = pp.Shape(lattice, column)
        plan = pp.plan(start, target, model=model, method="shortest", parallel=True)
        write_all(
            {"shape": start, "task_initial": pp.Task(start, target), "plan": plan},
            folder,
            f"{lattice}-{model}",
        )
    for name, shape in ("Initial", start), ("Target", target):
        np.save(folder / f"{name}_Config.npy", list(shape))
        np.save(folder / f"{name}_Cube_Types.npy", [0, 1, 1])
    (problem := folder / "problem.json").write_text(json.dumps({"path": folder.name, "max_cmds": 12}))
    pp.write(plan, folder / "plan.esa.json", problem=problem)


def write_samples(folder: Path) -> None:
    """What each writer makes of shapes, tasks and plans that use all keys, and some other small files."""
    for lattice in "hex", "square":
        cells = [(x, 0) for x in range(5)]
        start = pp.Shape(lattice, cells, fixed=[(0, 0)], blocked=[(-1, 0)], colours={(4, 0): "red"})
        target = pp.Shape(lattice, [*cells[:3], (0, 1), (1, 1)], colours={(0, 1): "red"})
        labelled = pp.Shape(lattice, cells, rotation=30, labels=[((0, 0), (1, 1), "a")])
        things = {"shape": labelled, "task_initial": pp.Task(start, target)}
        things["plan"] = pp.plan(start, target, method="shortest", parallel=True)
        write_all(things, folder, lattice)
    write_spatial_samples(folder)
    (folder / "bits.txt").write_text("0110\n@100\n0111\n")
    for mode in "1", "L", "P", "RGBA":
        picture = Image.new("L", (16, 12), 255)
        ImageDraw.Draw(picture).ellipse((2, 2, 13, 9), fill=0)
        picture.convert(mode).save(folder / f"disc-{mode}.png")
    done = {shard: count_shard(JOB, shard) for shard in range(JOB.shards)}
    (folder / "census.checkpoint").write_bytes(checkpoint.encode(JOB, done))


def samples(folder: Path) -> Iterator[Sample]:
    write_samples(folder)
    for source in ROOT / "examples", ROOT / "tests/io/samples", ROOT / "tests/io/stored":
        for path in source.iterdir():
            if path.is_file() and path.suffix not in (".py", ".ipynb"):  # programs have no parser here
                (folder / path.name).write_bytes(path.read_bytes())
    for path in tile_file.FOLDER.glob("*/*.toml"):
        (family := folder / path.parent.name).mkdir(exist_ok=True)
        (family / path.name).write_bytes(path.read_bytes())
    for path in sorted(folder.rglob("*.*")):
        content, parser = path.read_bytes(), path.suffix
        if parser == ".json" and reading.is_abstract(str(path)):
            parser = "gadgets"
        elif parser == ".json":
            parser = next((name for mark, name in JSON_MARKS.items() if mark in content), "JSON shapes")
        yield Sample(parser, path, content)


def use(sample: Sample, rng: random.Random) -> None:
    """Reads the damaged file, and tries what it holds. Raises InputError if the file is refused."""
    path = sample.path
    if sample.parser == ".checkpoint":
        if done := checkpoint.decode(path.read_bytes(), JOB):
            total(JOB, done.values())
    elif sample.parser == ".toml":
        tile_file.read_tile(path.with_name("wire.toml") if path.name == tile_file.FAMILY_FILE else path)
    elif sample.parser == "move files":
        lattice = rng.choice(["hex"] if "hex" in path.name else ["square", "square", "cube", "fcc"])
        moves = pp.read_moves(path, lattice)
        shape = pp.generate("line", 3, lattice=lattice)
        pp.explore(shape, model=moves, limit=20)
        check_round_trip(pp.Plan(shape, model=moves), path.with_name("copy.json"))
    elif sample.parser == "gadgets":
        if rng.random() < THROUGH_COMMAND:
            command("gadget", rng.choice(["solve", "check"]), str(path))
        reading.read(str(path))
    else:
        lattice = rng.choice([*[None] * 6, "hex", "square", "cube", "fcc"])
        problem = str(path.with_name("problem.json"))
        hints = Hints(9 if sample.parser == ".png" else None, lattice, problem=problem)
        if rng.random() < THROUGH_COMMAND:
            command("verify" if sample.parser in PLANS else "info", str(path))
        thing = read_with_final(str(path), rng.choice([None, None, None, "start", "target"]), hints)
        if isinstance(thing, pp.Plan):
            pp.verify(thing)
        check_round_trip(thing, path.with_name("copy.json"))


def check_round_trip(thing: pp.Shape | pp.Task | pp.Plan, copy: Path) -> None:
    try:
        pp.write(thing, copy)
        same = pp.read(copy) == thing
        copy.unlink()
    except pp.InputError as error:
        raise AssertionError(f"what was read cannot be written and read again: {error}") from None
    assert same, "what was read changes when it is written and read again"


def command(*args: str) -> None:
    with warnings.catch_warnings(), redirect_stdout(io.StringIO()), redirect_stderr(said := io.StringIO()):
        cli.main(args)
    assert "a bug" not in said.getvalue(), said.getvalue()


def put(path: Path, content: bytes) -> None:
    path.unlink()  # Some file systems wait for the disk when a file is overwritten.
    path.write_bytes(content)


def hang(*_: object) -> None:
    raise Hang


def outcome(sample: Sample, rng: random.Random, keep: Path | None, number: int) -> str:
    put(sample.path, content := MUTATE.get(sample.parser, damaged_text)(sample.content, rng))
    signal.setitimer(signal.ITIMER_PROF, HANG)
    try:
        use(sample, rng)
    except pp.InputError:
        return "refused"
    except (Exception, Hang):
        print(f"mutation {number}, of {sample.path.name}:", traceback.format_exc(-2), file=sys.stderr)
        if keep:
            keep.mkdir(exist_ok=True)
            (keep / f"{number}-{sample.path.name}").write_bytes(content)
        return "failed"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        put(sample.path, sample.content)
    return "read"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="where to put the files that fail")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGPROF, hang)
    counts: Counter[tuple[str, str]] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        by_parser: dict[str, list[Sample]] = {}
        for sample in samples(Path(folder)):
            by_parser.setdefault(sample.parser, []).append(sample)
        names = sorted(by_parser)
        for number in range(args.count):
            name, rng = names[number % len(names)], random.Random(f"{args.seed} {number}")
            counts[name, outcome(rng.choice(by_parser[name]), rng, args.keep, number)] += 1
    print("| Parser | Read | Refused | Failed |\n|---|---|---|---|")
    for name in names:
        print(f"| {name} |", *(f"{counts[name, result]:,} |" for result in ("read", "refused", "failed")))
    return int(any(result == "failed" for _, result in counts))


if __name__ == "__main__":
    sys.exit(main())
