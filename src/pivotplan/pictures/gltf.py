"""A shape, task or plan as binary glTF 2.0: a node for each module, and one animation of them all."""

import json
import struct
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pivotplan.errors import InputError
from pivotplan.pictures import palette
from pivotplan.pictures.keyframes import Keys, quaternion, then, tracks
from pivotplan.pictures.options import check_cells
from pivotplan.world.lattice import Cell
from pivotplan.world.motion import solid_of
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task
from pivotplan.world.solids import Solid, cell_solid, centre

MAX_MOVES = 500_000  # about 200 MB; soon after, 32-bit times could no longer tell a move's keys apart
_SECONDS_A_STEP = 0.5
_LONGEST = 36_000  # seconds; at 24 frames a second, Blender's timeline ends after 43,690
_SHRUNK = 0.96  # so that seams show between modules
_FAINT = 0.25  # the opacity of blocked cells and of a task's target
_FLOAT, _VERTEX_DATA = 5126, 34962  # the standard's own codes


def write(
    thing: Shape | Task | Plan,
    title: str,
    *,
    seconds: float | None = None,
    steps: tuple[int, int] | None = None,
) -> Iterator[bytes]:
    """Of a plan, the range of `steps` is shown, as far as it is legal."""
    plan = _stretch(thing, steps) if isinstance(thing, Plan) else None
    start = thing if isinstance(thing, Shape) else (plan or thing).start
    target = thing.target if isinstance(thing, Task) else None
    check_cells(len(start) + len(start.blocked) + len(target or ()))
    file = _File(start.lattice, solid_of(plan.rules) if plan else cell_solid(start.lattice))
    paints = palette.paints(start.colours.values())
    for number, cell in enumerate(start):
        plain = palette.SLATE if cell in start.fixed else palette.SKY
        file.add_node(
            f"module {number}", cell, paints[start.colours[cell]] if cell in start.colours else plain
        )
    for cell in sorted(start.blocked):
        file.add_node("blocked", cell, palette.GREY, _FAINT)
    for cell in sorted(target.cells - start.cells) if target else ():
        file.add_node("target", cell, palette.VERMILION, _FAINT)
    if plan is not None and plan.moves:
        length = seconds or min(plan.step_count * _SECONDS_A_STEP, _LONGEST)
        for module, keys in tracks(plan):
            file.animate(module, keys._replace(times=keys.times * (length / plan.step_count)))
    return file.pieces(title, start.rotation)


def _stretch(plan: Plan, steps: tuple[int, int] | None) -> Plan:
    made = list(accumulate(plan.steps, initial=0)) if plan.steps else range(len(plan.moves) + 1)
    first, last = (min(made[time], plan._legal) for time in steps or (0, -1))
    if last - first > MAX_MOVES:
        raise InputError(
            f"a .glb holds at most {MAX_MOVES:,} moves, not {last - first:,}; choose a range of steps"
        )
    return plan[first:last]


class _File:
    """The lists that the standard names, and the one buffer that they point into."""

    def __init__(self, lattice: str, solid: Solid) -> None:
        self._lattice = lattice
        self._buffer: list[bytes] = []
        self._length = 0
        self._views: list[dict[str, Any]] = []
        self._accessors: list[dict[str, Any]] = []
        self._nodes: list[dict[str, Any]] = []
        self._samplers: list[dict[str, Any]] = []
        self._channels: list[dict[str, Any]] = []
        self._finishes: dict[tuple[str, float], int] = {}  # each has a material and a mesh, of this index
        fans = [
            (corner, face.normal)
            for face in solid.faces
            for edge in pairwise(face.corners[1:])
            for corner in (face.corners[0], *edge)
        ]
        corners, normals = np.array(fans).swapaxes(0, 1)
        self._attributes = {"POSITION": self._add(corners * _SHRUNK), "NORMAL": self._add(normals)}
        for view in self._views:
            view["target"] = _VERTEX_DATA

    def add_node(self, name: str, cell: Cell, paint: str, opacity: float = 1) -> None:
        mesh = self._finishes.setdefault((paint, opacity), len(self._finishes))
        self._nodes.append({"name": name, "mesh": mesh, "translation": centre(self._lattice, cell)})

    def animate(self, node: int, keys: Keys) -> None:
        times = keys.times.astype(np.float32)
        kept = np.append(times[:-1] < times[1:], True)  # The standard wants each time once.
        clock = self._add(times[kept])
        for path, values in ("translation", keys.places), ("rotation", keys.turns):
            self._channels.append({"sampler": len(self._samplers), "target": {"node": node, "path": path}})
            self._samplers.append({"input": clock, "output": self._add(values[kept])})

    def _add(self, values: ArrayLike) -> int:
        """Appends numbers or vectors to the buffer, and returns the index of their accessor."""
        array = np.asarray(values, "<f4")
        rows = array.reshape(len(array), -1)
        self._accessors.append(
            {
                "bufferView": len(self._views),
                "componentType": _FLOAT,
                "count": len(rows),
                "type": "SCALAR" if array.ndim == 1 else f"VEC{rows.shape[1]}",
                "min": rows.min(axis=0).tolist(),
                "max": rows.max(axis=0).tolist(),
            }
        )
        self._views.append({"buffer": 0, "byteOffset": self._length, "byteLength": array.nbytes})
        self._buffer.append(array.tobytes())
        self._length += array.nbytes
        return len(self._accessors) - 1

    def pieces(self, title: str, rotation: float) -> Iterator[bytes]:
        text = json.dumps(self._document(title, rotation), separators=(",", ":")).encode()
        text += b" " * (-len(text) % 4)
        head = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", self._length, b"BIN\0")
        yield struct.pack("<4sII", b"glTF", 2, 12 + len(head) + self._length)
        yield head
        yield from self._buffer

    def _document(self, title: str, rotation: float) -> dict[str, Any]:
        upright = then(quaternion((0, 0, 1), rotation), quaternion((1, 0, 0), -90))  # In glTF, y is up.
        robot = {"name": "robot", "rotation": upright.tolist(), "children": list(range(len(self._nodes)))}
        document = {
            "asset": {"version": "2.0", "generator": "pivotplan"},
            "scene": 0,
            "scenes": [{"name": title, "nodes": [len(self._nodes)]}],
            "nodes": [*self._nodes, robot],
            "materials": [_material(*finish) for finish in self._finishes],
            "meshes": [
                {"name": "module", "primitives": [{"attributes": self._attributes, "material": index}]}
                for index in self._finishes.values()
            ],
            "accessors": self._accessors,
            "bufferViews": self._views,
            "buffers": [{"byteLength": self._length}],
        }
        if self._channels:
            document["animations"] = [
                {"name": "plan", "channels": self._channels, "samplers": self._samplers}
            ]
        return document


def _material(paint: str, opacity: float) -> dict[str, Any]:
    colour = [*_linear(bytes.fromhex(paint[1:])), opacity]
    return {
        "name": paint,
        "alphaMode": "OPAQUE" if opacity == 1 else "BLEND",
        "pbrMetallicRoughness": {"baseColorFactor": colour, "metallicFactor": 0, "roughnessFactor": 0.6},
    }


def _linear(srgb: Iterable[int]) -> Iterator[float]:
    for level in (value / 255 for value in srgb):
        yield level / 12.92 if level <= 0.04045 else ((level + 0.055) / 1.055) ** 2.4
