"""The finished shards of a census, as JSON from which it can resume."""

import json
from hashlib import sha256

from pivotplan.errors import InputError
from pivotplan.space.shards import Job, Tally

FORMAT = "pivotplan-census"
VERSION = 1
"""It fixes what a shard is, too: it must rise with any change to the dealing, the ranking or the hub."""

MOST_BYTES = 1 << 20


def _head(job: Job) -> dict[str, object]:
    table = job.rules
    head = {"format": FORMAT, "version": VERSION, "lattice": table.lattice, "model": str(table)}
    if not table.built_in:  # a file of moves may be edited, and keep its name
        head["rules"] = sha256(repr([rule[2:5] for rule in table]).encode()).hexdigest()
    return head | {"modules": job.modules, "shards": job.shards}


def encode(job: Job, done: dict[int, Tally]) -> bytes:
    return (
        json.dumps(_head(job) | {"done": [[shard, *done[shard]] for shard in sorted(done)]}).encode() + b"\n"
    )


def decode(text: bytes, job: Job) -> dict[int, Tally]:
    """The shards that a checkpoint of this census holds."""
    try:
        stored = json.loads(text)
    except (ValueError, RecursionError):
        stored = None
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise InputError("this is not a checkpoint of a census")
    for key, value in _head(job).items():
        if stored.get(key) != value:
            raise InputError(
                f'the checkpoint has "{key}": {stored.get(key)!r:.60}; this census needs {value!r}'
            )
    if not isinstance(rows := stored.get("done"), list):
        raise InputError('the checkpoint is damaged: "done" is not a list')
    done: dict[int, Tally] = {}
    for place, row in enumerate(rows):
        whole = isinstance(row, list) and len(row) == 1 + len(Tally._fields)
        if (
            not whole
            or any(type(n) is not int or n < 0 for n in row)
            or row[0] >= job.shards
            or row[0] in done
        ):
            raise InputError(f'the checkpoint is damaged: entry {place} of "done" is {row!r:.60}')
        done[row[0]] = Tally(*row[1:])
    return done
