"""Before anything moves, a token tries to deal each spare module a ticket. Failing that, it relays."""

from typing import NamedTuple

from pivotplan.planners.local.layers import DOWN, UP, Peeled, Terms, ahead, intake, is_roomy, reach, rim_of
from pivotplan.planners.local.relay import Contact
from pivotplan.planners.local.rim import (
    RADIUS,
    Edge,
    Full,
    Lap,
    Token,
    View,
    edge_of,
    is_corner,
    onward,
    towards,
)
from pivotplan.planners.local.streams import Ticket
from pivotplan.world.lattice import HEX, Cell, plus

_WEST = 3  # the side of a least cell that is sure to be empty
_FRAMES = 2  # that are tried: the target lies between the rows of two
_LESSER = [offset for offset in HEX.ball((0, 0), RADIUS) if offset < (0, 0)]

Reach = tuple[int, ...]


def is_least_nearby(cell: Cell, view: View) -> bool:
    return not any(view.full(plus(cell, offset)) for offset in _LESSER)


def _widened(bounds: Reach | None, cell: Cell) -> Reach:
    return tuple(map(max, bounds, reach(cell))) if bounds else reach(cell)


def _middle(bounds: Reach) -> Cell:
    return (bounds[2] - bounds[5]) // 2, (bounds[0] - bounds[3]) // 2


class Election(NamedTuple):
    """A lap, begun by each module that may be on the least cell, and dropped on meeting a lesser."""

    origin: Cell
    lap: Lap
    start: Reach | None = None
    neck: Reach | None = None
    """Of the rim's modules that are on the target."""
    by_blocked: Reach | None = None
    """Of the blocked cells that touch the start."""
    contact: Contact = Contact()

    @classmethod
    def begun(cls, cell: Cell) -> "Election":
        return cls(cell, Lap(Edge(cell, _WEST)))

    @property
    def cell(self) -> Cell:
        return self.lap.edge.cell

    def step(self, view: View) -> Token | None:
        cell, target = self.cell, view.target
        if cell < self.origin:
            return None
        start = _widened(self.start, cell)
        neck = _widened(self.neck, cell) if cell in target.cells else self.neck
        blocked = self.by_blocked
        for near in target.blocked.intersection(HEX.neighbours(cell)):
            blocked = _widened(blocked, near)
        contact = self.contact.noting(cell, _middle(start), view)
        if lap := self.lap.onward(view.full):
            return Election(self.origin, lap, start, neck, blocked, contact)
        return Trial(contact, _offers(start, neck, blocked, view) if neck else ()).begin(cell, view)


def _offers(start: Reach, neck: Reach, blocked: Reach | None, view: View) -> tuple[Terms, ...]:
    """The frames that point best at the target. Blocked cells must be a floor, which stops one stream."""
    target = view.target
    for cell in target.blocked.intersection(rim_of(target)):
        blocked = _widened(blocked, cell)
    bounds = tuple(map(max, *map(reach, target.cells)))
    both = tuple(map(max, start, bounds))
    offers = []
    frames = sorted(range(6), key=lambda t: ahead(_middle(start), t) - ahead(_middle(bounds), t))
    for turns in frames[:_FRAMES]:
        if blocked is None:
            # Behind a thicker neck, a stream's next module may lie where its last does not roll by.
            is_thin = neck[turns] == -neck[turns - 3]
            offers.append(Terms(turns, neck, (UP, DOWN) if is_thin else (UP,)))
        elif blocked[turns] < -both[turns - 3]:
            offers.append(Terms(turns, neck, (UP,)))
        elif blocked[turns - 3] < -both[turns]:
            offers.append(Terms(turns, neck, (DOWN,)))
    return tuple(offers)


class Trial(NamedTuple):
    contact: Contact
    """For the relay, should all offers fail."""
    offers: tuple[Terms, ...]
    """The terms being tried, and those to try next."""

    def begin(self, cell: Cell, view: View) -> Token | None:
        offers = self.offers
        while offers and not intake(view.target, offers[0]):
            offers = offers[1:]
        if all(map(view.full, HEX.neighbours(cell))):
            return Surface(self._replace(offers=offers), cell)
        lap = Lap(edge_of(cell, view.full))
        return Inspect(self._replace(offers=offers), lap) if offers else self.contact.begin(lap.edge, view)

    def abandon(self, cell: Cell, view: View) -> Token | None:
        return self._replace(offers=self.offers[1:]).begin(cell, view)


class Surface(NamedTuple):
    """Goes straight out to the rim."""

    trial: Trial
    cell: Cell

    def step(self, view: View) -> Token | None:
        return self.trial.begin(HEX.neighbours(self.cell)[_WEST], view)


class Inspect(NamedTuple):
    """A lap that checks that the start is behind the target, and that there is room to roll round both."""

    trial: Trial
    lap: Lap

    @property
    def cell(self) -> Cell:
        return self.lap.edge.cell

    def step(self, view: View) -> Token | None:
        terms, target = self.trial.offers[0], view.target.cells
        plan = intake(view.target, terms)
        assert plan is not None

        def in_either(cell: Cell) -> bool:
            return cell in target or view.full(cell)

        spare = self.cell not in target
        fits = not spare or ahead(self.cell, terms.turns) < plan.begins
        for near in HEX.neighbours(self.cell):
            if near in plan.tickets:
                fits &= not spare and not view.full(near)
            else:
                fits &= view.full(near) if near in target else view.full(near) or is_roomy(near, in_either)
        if not fits:
            return self.trial.abandon(self.cell, view)
        if lap := self.lap.onward(view.full):
            return self._replace(lap=lap)
        return Deal(self.trial).choose(self.lap.edge, view)


class Deal(NamedTuple):
    """How far the tickets have been dealt. The token walks round the modules that have none yet."""

    trial: Trial
    number: int = 0
    peeled: Peeled = Peeled()
    next_cells: tuple[Cell | None, Cell | None] = (None, None)
    """For the lower stream and the upper, where known."""
    latest: tuple[int | None, int | None] = (None, None)
    """Their latest tickets."""
    firsts: tuple[Cell, ...] = ()

    @property
    def terms(self) -> Terms:
        return self.trial.offers[0]

    def rest(self, view: View) -> Full:
        terms, target = self.terms, view.target.cells
        return lambda cell: view.full(cell) and (cell in target or not self.peeled.has(cell, terms))

    def stream(self, view: View) -> int | None:
        """That of the next ticket. None if all are dealt."""
        plan = intake(view.target, self.terms)
        return plan.streams[self.number] if plan and self.number < len(plan.streams) else None

    def choose(self, edge: Edge, view: View, owner: int | None = None) -> Token:
        """Heads for the cell that is next in the `owner`'s order, by default the ticket's own stream's."""
        owner = owner or self.stream(view)
        cell = self.next_cells[owner == UP] if owner else None
        if owner is None or cell is None or self.peeled.has(cell, self.terms):
            return Find(self, Lap(edge), owner, None)
        return Offer(self, edge, towards(edge, cell, self.rest(view)), owner, cell)


class Find(NamedTuple):
    """A lap that looks for the spare module with the least key, or at the end checks that none is left."""

    deal: Deal
    lap: Lap
    owner: int | None
    best: Cell | None

    @property
    def cell(self) -> Cell:
        return self.lap.edge.cell

    def step(self, view: View) -> Token | None:
        deal, best, edge = self.deal, self.best, self.lap.edge
        if self.cell not in view.target.cells:
            best = min(self.cell, best or self.cell, key=lambda cell: deal.terms.key(cell, self.owner or UP))
        rest = deal.rest(view)
        if any(map(rest, HEX.neighbours(self.cell))) and (lap := self.lap.onward(rest)):
            return self._replace(lap=lap, best=best)
        if self.owner and best:
            return Offer(deal, edge, towards(edge, best, rest), self.owner, best)
        if self.owner or best or all(map(view.full, HEX.neighbours(self.cell))):
            return deal.trial.abandon(self.cell, view)
        return Go(edge_of(self.cell, view.full), 1, deal.firsts, deal.terms)


class Offer(NamedTuple):
    """Walks to a module, which takes the ticket if it is a corner."""

    deal: Deal
    edge: Edge
    turn: int
    owner: int
    goal: Cell

    @property
    def cell(self) -> Cell:
        return self.edge.cell

    def step(self, view: View) -> Token | None:
        deal, cell, owner = self.deal, self.cell, self.owner
        rest, terms, stream = deal.rest(view), deal.terms, deal.stream(view)
        if cell != self.goal:
            return self._replace(edge=onward(self.edge, rest, self.turn))
        if not is_corner(cell, rest):
            # Where the two orders meet, one may hold the last cell of the other.
            if owner == stream and -owner in terms.streams and deal.latest[-owner == UP] is not None:
                return deal.choose(self.edge, view, -owner)
            return deal.trial.abandon(cell, view)
        key = terms.key(cell, owner)
        spare = [near for near in HEX.neighbours(cell) if rest(near) and near not in view.target.cells]
        if not spare and deal._replace(number=deal.number + 1).stream(view):
            # The other spare modules lie apart, so none might roll by to release them.
            return deal.trial.abandon(cell, view)
        following = next((near for near in spare if terms.key(near, owner)[:2] == key[:2]), None)
        ends_rows = owner == stream and not following and terms.past_neck(cell, owner) == 1
        peeled = deal.peeled.with_key(owner, key)
        ticket = Ticket(terms, deal.number, peeled, deal.latest[owner == UP], ends_rows)
        deal = deal._replace(
            number=deal.number + 1,
            peeled=ticket.peeled,
            next_cells=(deal.next_cells[0], following) if owner == UP else (following, deal.next_cells[1]),
            latest=(deal.latest[0], deal.number) if stream == UP else (deal.number, deal.latest[1]),
            firsts=(*deal.firsts, cell) if ticket.after is None else deal.firsts,
        )
        return Dealt(deal, cell, ticket, following or next(filter(rest, HEX.neighbours(cell))))


class Dealt(NamedTuple):
    """Its holder keeps the ticket, and hands the token to a module that has none."""

    deal: Deal
    cell: Cell
    ticket: Ticket
    heir: Cell

    def step(self, view: View) -> Token:
        return Inherit(self.deal, Edge(self.heir, HEX.neighbours(self.heir).index(self.cell)))


class Inherit(NamedTuple):
    deal: Deal
    edge: Edge

    @property
    def cell(self) -> Cell:
        return self.edge.cell

    def step(self, view: View) -> Token:
        return self.deal.choose(self.edge, view)


class Go(NamedTuple):
    """Walks to the first module of each stream, and releases it."""

    edge: Edge
    turn: int
    firsts: tuple[Cell, ...]
    terms: Terms

    @property
    def cell(self) -> Cell:
        return self.edge.cell

    def step(self, view: View) -> Token | None:
        if self.cell != self.firsts[0]:
            return self._replace(edge=onward(self.edge, view.full, self.turn))
        plan = intake(view.target, self.terms)
        if plan is None or len(self.firsts) == 1:
            return None
        turn = plan.streams[0]  # the upper stream rolls clockwise, and the token must not follow it
        return Go(onward(self.edge, view.full, turn), turn, self.firsts[1:], self.terms)
