"""What every method is given."""

from typing import NamedTuple

from pivotplan.world.rules import Model, RuleSet
from pivotplan.world.shape import Shape


class Problem(NamedTuple):
    """A task, with a lower bound on its plans. Both shapes have all the fixed modules and blocked cells.

    If the target may lie `anywhere`, the start alone has them.
    """

    start: Shape
    target: Shape
    rules: RuleSet
    bound: int
    anywhere: bool = False
    memory: int | None = None
    """The bytes that a search may take; None for a safe share of what is free."""
    seed: int = 0

    @property
    def movers(self) -> int:
        return len(self.start) - len(self.start.fixed)

    @property
    def universal(self) -> bool:
        return is_universal(self.start.lattice, self.rules.name)

    @property
    def cannot_be_trapped(self) -> bool:
        """Whether the model is universal, and nothing is fixed or blocked."""
        return self.universal and not (self.start.fixed or self.start.blocked)


def is_universal(lattice: str, model: str) -> bool:
    """Whether every shape can become every other in this model."""
    return (lattice, model) == ("hex", Model.MONKEY)
