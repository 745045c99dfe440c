"""The moves of a JSON plan, and from version 2 on the rules that they name."""

from typing import Any, NamedTuple

from pivotplan import _core
from pivotplan.errors import InputError, within
from pivotplan.io.json_stream import Stream
from pivotplan.io.notes import note_unread
from pivotplan.io.values import (
    AXES,
    Fields,
    cell_of,
    cells_of,
    colour_entries,
    colours_of,
    integer,
    list_of,
    name_of,
    our_key,
    shown,
    word_of,
)
from pivotplan.world.lattice import Cell, lattice_named, name_cell
from pivotplan.world.limits import MAX_COORDINATE, MAX_MOVES
from pivotplan.world.rules import MAX_RULES, Rule, RuleSet, own_rules, rules
from pivotplan.world.tables import KINDS


class Form(NamedTuple):
    """How a plan's moves are written."""

    dimension: int
    planar: bool
    """Whether a move ends in its turn, and not in the index of its rule."""

    def __str__(self) -> str:
        last = '"cw" or "ccw"' if self.planar else "the index of its rule"
        return f"[{AXES[self.dimension]}, {AXES[self.dimension]}, {last}]"

    def no_moves(self) -> _core.Moves:
        return (_core.planar if self.planar else _core.spatial).Moves()


class Listed(NamedTuple):
    """Moves that are read, perhaps before the keys that tell which form they should have."""

    packed: _core.Moves
    form: Form


def listed_in(stream: Stream, before: Fields) -> Listed:
    """The first move tells the form, unless the keys `before` it do."""
    if stream.peek() != b"[":
        raise InputError(f'{stream.place()}: "moves" must be a list, not {shown(stream.value())}')
    form = Form(2, planar=True)
    moves = form.no_moves()
    for _ in stream.entries():
        if len(moves):
            stream.plain_moves(moves, form.dimension)
        if len(moves) >= MAX_MOVES:
            raise InputError(f"the plan has more moves than the limit of {MAX_MOVES:,}")
        stream.peek()
        offset, move = stream.offset, stream.value()
        if not len(moves):
            form = _form(move, before)
            moves = form.no_moves()
        try:
            moves.append(_move(move, form))
        except InputError as error:
            raise InputError(f"{Stream.place_of(offset)}: move {len(moves)}: {error}") from None
    return Listed(moves, form)


def _form(first: Any, before: Fields) -> Form:
    entries = first if isinstance(first, list) else []
    if len(entries) == 7 or before.get("lattice") in ("cube", "fcc"):
        return Form(3, planar=False)
    if "rules" in before and before.get("version") != 1:
        return Form(2, planar=bool(entries) and _is_turn(entries[-1]))
    numbered = len(entries) == 5 and type(entries[-1]) in (int, float)
    return Form(2, planar=not numbered or before.get("version") == 1)


def _is_turn(value: Any) -> bool:
    return isinstance(value, str) and value.strip().lower() in ("cw", "ccw")


def _move(move: Any, form: Form) -> tuple[Cell, Cell, int]:
    if isinstance(move, dict) and "def" in move:
        raise InputError("this defines a kind of move, for --moves; the file is no shape, task or plan")
    if not (isinstance(move, list) and len(move) == 2 * form.dimension + 1):
        raise InputError(f"a move is {form}, not {shown(move)}")
    if form.planar:
        if (turn := word_of(move[-1], "turn")) not in ("cw", "ccw"):
            raise InputError(f'the turn is {shown(move[-1])}; it must be "cw" or "ccw"')
        tag = int(turn == "ccw")
    elif _is_turn(move[-1]) or not 0 <= (tag := integer(move[-1])) <= MAX_COORDINATE:
        raise InputError(f"a move is {form}, not {shown(move)}")
    size = form.dimension
    return cell_of(move[:size], size), cell_of(move[size:-1], size), bool(tag) if form.planar else tag


def resolved(fields: Fields, lattice: str) -> tuple[RuleSet, _core.Moves]:
    """A plan's rule set, and its moves with the indices that their rules have in that set."""
    moves, form = fields["moves"]
    carries_rules = "rules" in fields and not (form.planar and (len(moves) or fields.get("version") != 2))
    name = name_of(fields.get("model", "own" if carries_rules else "monkey"), "model")
    if carries_rules and name.strip().lower() not in KINDS[lattice]:
        model = own_rules(lattice, name, rules_in(fields, lattice))
    else:
        model = rules(lattice, name.strip().lower())
    wanted = Form(model.dimension, model.planar)
    if not len(moves):
        moves = wanted.no_moves()
    elif form != wanted:
        raise InputError(f"move 0: in the {lattice} {model} model a move is {wanted}")
    if model.planar:
        note_unread("keys", fields.keys() & {"rules"})
    elif model.built_in:
        if len(moves) and "rules" not in fields:
            raise InputError('the key "rules" is missing; it lists the rules whose indices the moves give')
        moves = _renumbered(moves, _indices(rules_in(fields, lattice), model), len(model))
    return model, moves


def rules_in(fields: Fields, lattice: str) -> list[Rule]:
    if len(listed := list_of(fields, "rules")) > MAX_RULES:
        raise InputError(f"there are more than {MAX_RULES:,} rules")
    dimension = lattice_named(lattice).dimension
    return [rule_of(entry, f"rule {number}", dimension) for number, entry in enumerate(listed)]


def rule_of(entry: Any, usual_name: str, dimension: int) -> Rule:
    own = {our_key(key): value for key, value in entry.items()} if isinstance(entry, dict) else {}
    own = {key: value for key, value in own.items() if value is not None}
    with within(usual_name):
        if "to" not in own:
            raise InputError(f'a rule is {{"to": cell, "full": cells, "empty": cells}}, not {shown(entry)}')
        note_unread("keys of rules", sorted(own.keys() - {"name", "to", "full", "empty", "colours"}))
        name = name_of(own.get("name", usual_name), "name")
    with within(f"the move {name!r:.60}" if "name" in own else usual_name):
        return Rule(
            name,
            None,
            cell_of(own["to"], dimension),
            tuple(cells_of(own, "full", dimension)),
            tuple(cells_of(own, "empty", dimension)),
            colours=tuple(colours_of(own, dimension).items()),
        )


def _indices(listed: list[Rule], model: RuleSet) -> list[int]:
    known = {rule.conditions: index for index, rule in enumerate(model)}
    for number, rule in enumerate(listed):
        if rule.conditions not in known:
            raise InputError(
                f"rule {number}, to {name_cell(rule.to)}, is no rule of the {model.lattice} {model} model; "
                'moves of your own need a "model" of another name'
            )
    return [known[rule.conditions] for rule in listed]


def _renumbered(moves: _core.Moves, indices: list[int], beyond: int) -> _core.Moves:
    """A move whose rule is not listed gets an index from `beyond` on, and so stays illegal."""
    if indices == list(range(beyond)):
        return moves
    renumbered = moves.slice(0, len(moves))
    try:
        renumbered.retag(indices)
    except IndexError:
        renumbered = _core.spatial.Moves()
        for cell, to, tag in map(moves.__getitem__, range(len(moves))):
            renumbered.append((cell, to, indices[tag] if tag < len(indices) else max(tag, beyond)))
    return renumbered


def rule_entries(model: RuleSet) -> list[Fields]:
    return [
        ({} if model.built_in else {"name": rule.kind})
        | {"to": rule.to, "full": rule.full, "empty": [cell for cell in rule.empty if cell != rule.to]}
        | ({"colours": colour_entries(rule.colours)} if rule.colours else {})
        for rule in model
    ]
