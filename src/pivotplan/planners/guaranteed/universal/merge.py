"""Merge (Algorithm alg:destroy, Lemma lem:destr): makes a new path from ℓ to the rest of the robot."""

from pivotplan.planners.guaranteed.universal.bridge import bridge, valid_flower
from pivotplan.planners.guaranteed.universal.builder import WIDE_WINDOW, around
from pivotplan.planners.guaranteed.universal.deflate import bubble_up, can_deflate, deflate
from pivotplan.planners.guaranteed.universal.incorporate import incorporate
from pivotplan.planners.guaranteed.universal.inflate import can_inflate
from pivotplan.planners.guaranteed.universal.leaf import Leaf, Outcome, is_trivial
from pivotplan.planners.guaranteed.universal.local_bridge import forbidden_2_cut, local_bridge
from pivotplan.world.lattice import Cell

MOST_RECURSIONS = 2
"""One in Case 2 and one in Local-Bridge, as in the proof of Lemma lem:destr."""
MOVES_PER_MODULE = 30
"""The lemma charges a level's moves to ℓ's perimeter, but names no constant. Shapes seen need under 10."""
MOVES_PER_SQUARE = 10
"""The same for all levels together, against |ℓ|². Shapes seen need under 2."""


def merge(leaf: Leaf) -> None:
    """Bridges from ℓ, so that ℓ and at least one more node of the block tree are one block."""
    robot = leaf.robot
    merging = Merge(leaf)
    while not merging.base_case():
        m = leaf.ascending()
        robot.ensure(m, "Merge has an ascending module")
        if m and merging.step(m) is Outcome.BRIDGED:
            break


class Merge:
    """The body of Merge's loop. Phase 3 runs it too."""

    def __init__(self, leaf: Leaf) -> None:
        self.leaf, self.robot = leaf, leaf.robot
        self.recursions = 0
        self._size = len(leaf.cells)
        self._began = leaf.robot.mark
        self._moves_of_recursions = 0

    def base_case(self) -> bool:
        """Once ρ1 has come up to the parent, the rows say nothing: a crew bridges, or else a search does."""
        leaf = self.leaf
        m = leaf.ascending()
        if m and leaf.frame.row(m) + 1 < min(map(leaf.frame.row, leaf.parent)):
            return False
        if m and (found := valid_flower(leaf, m)) and bridge(leaf, *found):
            self._close_round()
            return True
        centre = leaf.parent[0]
        need = "the base case, a triangle" if len(leaf.cells) == 3 else "the base case, larger"
        if not leaf.search(need, centre, rise=False, window=around(centre, WIDE_WINDOW)):
            return False
        self._close_round()
        return True

    def step(self, m: Cell) -> Outcome | None:
        """One round for the ascending module m. It bridges, makes progress, recurses, or leaves m waiting."""
        leaf, robot = self.leaf, self.robot
        recursions = self.recursions
        with robot.doing("Merge"):
            outcome = self._cases(m)
            if outcome is None:
                leaf.revert()
                outcome = leaf.search("no case applies", m, rise=True)
        if outcome is None:
            robot.reached["Merge: m waits"] += 1
            leaf.wait(m)
            return None
        if robot.checking:
            robot.ensure(leaf.outcome() is outcome, outcome.value)
        if outcome is Outcome.INTACT and recursions == self.recursions:
            robot.ensure(leaf.gain(*leaf.pending()) > (0, 0), "the modules of ℓ rose")
        self._close_round()
        return outcome

    def _close_round(self) -> None:
        """Keeps the round's moves, counts it, and holds the moves so far to the lemma's bounds."""
        leaf, robot = self.leaf, self.robot
        leaf.commit()
        robot.rounds[robot.stage, leaf.searched] += 1
        leaf.searched = ""
        moves = robot.mark - self._began
        robot.ensure(moves <= MOVES_PER_SQUARE * self._size**2, "Merge makes O(|ℓ|²) moves")
        if robot.checking:
            own_moves = moves - self._moves_of_recursions
            robot.ensure(own_moves <= MOVES_PER_MODULE * self._size, "a level of Merge makes O(|ℓ|) moves")

    def _cases(self, m: Cell) -> Outcome | None:
        leaf, at = self.leaf, self.leaf.frame.at
        if any(at(m, arrow) in self.robot.grid for arrow in "↖↙↓"):
            return None  # m is behind a module that waits
        if leaf.has(m, "↗"):
            child = leaf.child(m, at(m, "↗"))
            if child and not is_trivial(child):
                return self._recurse(child, [m, at(m, "↗")], "Merge: case 2")
            if child and at(m, "↑") in child:
                return self._close_up(child - {m, at(m, "↗")})
            return self._ascend(m, child)
        if can_deflate(self.robot, leaf.frame, m):
            if not deflate(self.robot, leaf.frame, m):
                return None
            # p has every neighbour that m had, so no module can have become a cut vertex.
            return leaf.credit("Deflate", leaf.outcome(suspects=[]))
        cut = [at(m, "↘"), at(m, "↘↗")]
        if (child := leaf.child(*cut)) and not is_trivial(child):
            return self._recurse(child, cut, "Merge: case 2, below m")
        return leaf.credit("Bubble-Up", bubble_up(leaf, m))

    def _may_recurse(self) -> bool:
        """A recursion need not raise the modules, so the loop ends only if they are few."""
        if self.recursions == MOST_RECURSIONS:
            self.robot.reached["Merge: third recursion declined"] += 1
        return self.recursions < MOST_RECURSIONS

    def _recurse(self, child: set[Cell], cut: list[Cell], case: str) -> Outcome | None:
        if not self._may_recurse():
            return None
        self.recursions += 1
        self.robot.reached[case] += 1
        mark = self.robot.mark
        merge(Leaf(self.robot, child, cut, self.leaf.off_limits))
        self._moves_of_recursions += self.robot.mark - mark
        outcome = self.leaf.outcome()
        self.robot.ensure(outcome, "the recursive Merge left ℓ in one block")
        return outcome

    def _close_up(self, modules: set[Cell]) -> Outcome | None:
        """Case 1, with the trivial child above m, so that m cannot pass it: the child alone pivots."""
        leaf = self.leaf
        for module in sorted(modules, key=leaf.frame.row, reverse=True):
            self.robot.turn(module, leaf.frame, "cw")
            if outcome := leaf.progress():
                return leaf.credit("Merge: case 1, trivial child above m", outcome)
        return None

    def _ascend(self, m: Cell, trivial_child: set[Cell] | None) -> Outcome | None:
        """Case 1: m rolls up ρ0 until it bridges, joins a crew, or can go no farther on ℓ."""
        leaf, robot, frame = self.leaf, self.robot, self.leaf.frame
        if trivial_child:
            followers = [cell for cell in (frame.at(m, "↘"), frame.at(m, "↘↗")) if cell in trivial_child]
            moved = [robot.turn(cell, frame, "cw") for cell in (m, *followers)]
            if (outcome := leaf.outcome()) is not Outcome.INTACT or not moved[0] or not followers:
                return outcome if outcome is Outcome.BRIDGED else None
            robot.reached["Merge: case 1, trivial 2-cut"] += 1
            m = moved[0]
        while True:
            if leaf.touches_rest(m):
                return leaf.credit("Merge: m bridges", leaf.outcome())
            if (found := valid_flower(leaf, m)) and bridge(leaf, *found):
                return Outcome.BRIDGED
            landing = next((to for _, to, ccw in robot.options(m) if ccw == frame.is_ccw("cw")), None)
            if landing is None:
                return None
            on_leaf = any(near != m and near in leaf.cells for near in robot.neighbours(landing))
            if frame.row(landing) != frame.row(m) or not on_leaf:
                break
            robot.turn(m, frame, "cw")
            m = landing
        falls = frame.row(landing) < frame.row(m)
        if not on_leaf and (not falls or can_inflate(leaf, m)):
            if falls and (forbidden := forbidden_2_cut(leaf, m)) and self._may_recurse():
                leaf.revert()
                return self._recurse(*forbidden, "Local-Bridge: recursion")
            if local_bridge(leaf, m, landing):
                return Outcome.BRIDGED
        return incorporate(leaf, m, landing)
