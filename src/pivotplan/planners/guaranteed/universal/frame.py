"""The paper's frame of reference, which it turns and mirrors "without loss of generality"."""

from functools import cache

from pivotplan.world.lattice import HEX, Cell

_ARROWS = dict(zip("↗↑↖↙↓↘", HEX.ring, strict=True))


class Frame:
    """One of the lattice's twelve symmetries.

    >>> Frame(0).at((0, 0), "↑↗")
    (1, 1)
    """

    def __init__(self, turns: int, mirrored: bool = False) -> None:
        self._steps = {arrow: HEX.image(step, turns, mirrored) for arrow, step in _ARROWS.items()}
        self.mirrored = mirrored
        (ax, ay), (bx, by) = self._steps["↗"], self._steps["↑"]
        sign = -1 if mirrored else 1
        self._row = sign * (by - ay), sign * (ax - bx)
        self._ascent = -sign * ay, sign * ax

    def at(self, cell: Cell, arrows: str) -> Cell:
        """The paper's superscripts: `at(m, "↑↗")` is the cell to the top right of the one above m."""
        x, y = cell
        for arrow in arrows:
            dx, dy = self._steps[arrow]
            x, y = x + dx, y + dy
        return x, y

    def row(self, cell: Cell) -> int:
        """Rows run from bottom right to top left, and are numbered from the SW."""
        return self._row[0] * cell[0] + self._row[1] * cell[1]

    def ascent(self, cell: Cell) -> int:
        """How far up its row the cell is."""
        return self._ascent[0] * cell[0] + self._ascent[1] * cell[1]

    def is_ccw(self, turn: str) -> bool:
        """Whether this frame's 'cw' or 'ccw' is counterclockwise on the real lattice."""
        return (turn == "ccw") != self.mirrored


@cache
def frames(mirrored: bool = False) -> list[Frame]:
    return [Frame(turns, mirrored) for turns in range(6)]


def height(cell: Cell) -> tuple[int, int]:
    """Orders cells so that the topmost rightmost one, the paper's root, is the greatest."""
    return 2 * cell[1] + cell[0], cell[0]
