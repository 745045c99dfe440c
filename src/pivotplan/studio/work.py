"""The work that may take long. `python -m` runs one job here, in a folder that `jobs` made for it.

It reads the request from the folder, prints a line of JSON for each report of progress, and leaves the
outcome in the folder.
"""

import sys
import warnings
from collections.abc import Callable
from pathlib import Path

import pivotplan
from pivotplan.errors import GaveUp, Impossible, InputError
from pivotplan.io import own_json
from pivotplan.io.notes import SetAside
from pivotplan.studio.files import loaded_moves, opened, saved
from pivotplan.studio.jobs import OUTCOME, REQUEST
from pivotplan.studio.messages import Message, check_size, field, parsed, refusal_out, shape_out
from pivotplan.studio.planning import planned, replayed
from pivotplan.studio.relaying import relaid


def _example(request: Message) -> Message:
    size, seed = field(request, "modules", int), field(request, "seed", int)
    check_size(size)
    name, lattice = field(request, "name", str), field(request, "lattice", str)
    if name == "word":
        from pivotplan.io.silhouette import word

        return {"shape": shape_out(word(field(request, "text", str), size, lattice))}
    return {"shape": shape_out(pivotplan.generate(name, size, lattice=lattice, seed=seed))}


_KINDS: dict[str, Callable[[Message], Message]] = {
    "plan": planned,
    "play": replayed,
    "example": _example,
    "lattice": relaid,
    "read": opened,
    "moves": loaded_moves,
    "write": saved,
}


def _outcome(body: bytes) -> Message:
    try:
        request = parsed(body)
        if (kind := field(request, "kind", str)) not in _KINDS:
            raise InputError(f"there is no job called {kind!r:.60}")
        with warnings.catch_warnings(record=True, action="always", category=SetAside) as notes:
            result = _KINDS[kind](request)
        return {"result": result | {"notes": list({str(note.message): None for note in notes})}}
    except InputError as error:
        return refusal_out("bad input", error)
    except Impossible as error:
        return refusal_out("impossible", error)
    except GaveUp as error:
        return refusal_out("gave up", error)
    except MemoryError:
        return {"kind": "gave up", "error": "out of memory"}
    except BrokenPipeError:
        sys.exit(1)
    except Exception as error:
        return {"kind": "gave up", "error": f"a bug in pivotplan: {error!r}"}


if __name__ == "__main__":
    Path(OUTCOME).write_bytes(own_json.compact(_outcome(Path(REQUEST).read_bytes())))
