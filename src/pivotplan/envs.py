"""A Gymnasium environment, from the extra `gym`. Importing this module registers it as `Reconfigure-v0`.

>>> start, target = Shape.hex([(0, 0), (0, 1)]), Shape.hex([(0, 0), (1, 0)])
>>> env = gymnasium.make("pivotplan.envs:Reconfigure-v0", start=start, target=target, model="monkey")
>>> observation, info = env.reset(seed=0)
>>> observation["modules"].tolist(), int(info["action_mask"].sum())
([[0, 0], [0, 1]], 4)
"""

from io import BytesIO
from operator import index
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pivotplan.errors import InputError, check_type
from pivotplan.shapes.families import generate
from pivotplan.world.colours import respelled
from pivotplan.world.lattice import LATTICES, Cell, minus, plus
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.plan import Move, MoveList, Plan, pack, unpack
from pivotplan.world.robot import Robot
from pivotplan.world.rules import AnyModel, Model, RuleSet, rules
from pivotplan.world.shape import Shape, Task, check_pair

try:
    import gymnasium
except ModuleNotFoundError as error:
    if error.name != "gymnasium":
        raise
    message = "pivotplan.envs needs Gymnasium: install it with pip install 'pivotplan[gym]'"
    raise ModuleNotFoundError(message, name="gymnasium") from None

__all__ = ["ReconfigureEnv"]

_Observation = dict[str, NDArray[np.int32]]

_FRAME = 512  # pixels each way; video encoders want one size throughout, and a multiple of 16
_EPISODE = 1_000  # steps, unless `gymnasium.make` is given `max_episode_steps`
_DRAWS = 100  # seeded tasks that may turn out solved already before the modules are taken to be stuck


class ReconfigureEnv(gymnasium.Env[_Observation, int | np.integer[Any]]):
    """Take a robot to a target, one move a step.

    Each episode begins at `start`, or else at a random shape of so many `modules` on the `lattice`.
    Its goal is `target`, or else the end of `scramble` random moves from the start, so that it can be
    reached; the default is one for each module. The seed of `reset` decides all that is random.

    Action: `module * kinds + kind`, where a kind is one of the model's moves. An illegal one moves nothing.
    Observation: `modules` has a row for each module's cell, in one order throughout the episode, and `target`
    one for each cell to fill. `colours` and `target_colours` number their colours from 1, with 0 for none.
    Reward: -1 a step. The episode terminates on the target.
    Info: `action_mask`; `misplaced`, the target's cells that lack their module; after a step, `legal`.

    >>> env = ReconfigureEnv(modules=6, lattice="cube", model="sliding")
    >>> observation, info = env.reset(seed=1)
    >>> action = env.action_space.sample(info["action_mask"])
    >>> observation, reward, terminated, truncated, info = env.step(action)
    >>> reward, info["legal"]
    (-1.0, True)
    """

    metadata = {"render_modes": ["rgb_array"], "render_fps": 4}  # noqa: RUF012

    def __init__(
        self,
        start: Shape | None = None,
        target: Shape | None = None,
        model: AnyModel = Model.MONKEY,
        *,
        modules: int | None = None,
        lattice: str | None = None,
        scramble: int | None = None,
        render_mode: str | None = None,
    ) -> None:
        if render_mode not in (None, "rgb_array"):
            raise InputError(f"the render mode is {render_mode!r:.60}; it must be 'rgb_array' or None")
        if scramble is not None and (target is not None or index(scramble) < 1):
            raise InputError("'scramble' is a number of moves from 1 up, and stands in place of a target")
        if start is not None:
            if modules is not None or lattice is not None:
                raise InputError("give a start, or 'modules' and 'lattice' for random ones, not both")
            check_type(start, Shape, "the start")
            if target is not None:
                check_pair(start, target)
            sample = start
        elif modules is None or target is not None:
            raise InputError("give a start, with or without a target, or else 'modules' for random tasks")
        else:
            lattice = lattice or (model.lattice if isinstance(model, RuleSet) else "hex")
            sample = generate("random", modules, lattice=lattice)
        self.render_mode = render_mode
        self._start, self._target = start, target
        self._size = len(sample)
        self._scramble = self._size if scramble is None else index(scramble)
        self._rules = rules(sample.lattice, model)
        self._kinds = _kinds(self._rules)
        self._episode: _Episode | None = None
        names = {name for shape in (start, target) if shape for name in respelled(shape.colours).values()}
        self._palette = {name: number for number, name in enumerate(sorted(names), 1)}

        spaces = gymnasium.spaces
        rows = self._size, self._rules.dimension
        cells = -MAX_COORDINATE, MAX_COORDINATE, rows, np.int32
        colours = 0, max(len(names), 1), (self._size,), np.int32
        self.action_space = spaces.Discrete(self._size * len(self._kinds))
        self.observation_space = spaces.Dict(  # type: ignore[assignment]
            modules=spaces.Box(*cells),
            target=spaces.Box(*cells),
            colours=spaces.Box(*colours),
            target_colours=spaces.Box(*colours),
        )

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[_Observation, dict[str, Any]]:
        """Begins an episode, and returns its first observation and info. There are no `options`.

        >>> sorted(ReconfigureEnv(modules=4).reset(seed=0)[0])
        ['colours', 'modules', 'target', 'target_colours']
        """
        if options:
            raise InputError(f"reset takes no options, and was given {options!r:.60}")
        super().reset(seed=seed)
        self._episode = episode = _Episode(self._draw(), self._rules, self._kinds, self._palette)
        return episode.observation(), episode.info()

    def step(self, action: int | np.integer[Any]) -> tuple[_Observation, float, bool, bool, dict[str, Any]]:
        """Tries one move. Returns the observation, the reward, `terminated`, `truncated` and the info.

        >>> env = ReconfigureEnv(Shape.hex([(0, 0), (0, 1)]), Shape.hex([(0, 0), (1, 0)]))
        >>> _ = env.reset()
        >>> env.step(env.action_of(((0, 1), (1, 0), "cw")))[1:4]
        (-1.0, True, False)
        """
        move = self.move_of(action)
        episode = self._begun()
        legal = bool(episode.mask[index(action)])
        if legal:
            episode.move(index(action) // len(self._kinds), move)
        return episode.observation(), -1.0, not episode.misplaced, False, episode.info() | {"legal": legal}

    def action_masks(self) -> NDArray[np.int8]:
        """1 for each legal action and 0 for the others, as in the info. Maskable learners ask by this name.

        >>> env = ReconfigureEnv(modules=2)
        >>> _ = env.reset()
        >>> int(env.action_masks().sum())
        4
        """
        return self._begun().mask.copy()

    def move_of(self, action: int | np.integer[Any]) -> Move:
        """The move that an action would try now.

        >>> env = ReconfigureEnv(Shape.hex([(0, 0), (0, 1)]))
        >>> _ = env.reset()
        >>> env.move_of(0)
        Move(cell=(0, 0), to=(-1, 0), turn='cw')
        """
        module, number = divmod(index(action), len(self._kinds))
        if not 0 <= module < self._size:
            raise InputError(
                f"the action is {action}; it must be from 0 to {self._size * len(self._kinds) - 1}"
            )
        cell = tuple(self._begun().cells[module].tolist())
        kind = self._kinds[number]
        return Move(cell, plus(cell, kind.to), kind.turn)

    def action_of(self, move: tuple[Cell, Cell, str | int]) -> int:
        """The action that tries this move now, as for imitating a plan.

        >>> env = ReconfigureEnv(Shape.hex([(0, 0), (0, 1)]))
        >>> _ = env.reset()
        >>> env.action_of(((0, 0), (-1, 0), "cw"))
        0
        """
        episode = self._begun()
        cell, to, turn = unpack(pack(move, self._rules, "the move"), self._rules)
        kind = Move(minus(cell, cell), minus(to, cell), turn)
        if kind not in self._kinds:
            raise InputError(f"{move!r:.60} is none of the {self._rules} moves")
        module = (episode.cells == episode.robot._module(cell)).all(axis=1).argmax()
        return int(module) * len(self._kinds) + self._kinds.index(kind)

    @property
    def task(self) -> Task:
        """The episode's start and target, as `pivotplan.plan` takes them.

        >>> env = ReconfigureEnv(modules=5)
        >>> _ = env.reset()
        >>> len(env.task.target)
        5
        """
        return self._begun().task

    def plan(self) -> Plan:
        """The episode's legal moves so far. The plan names the target once it ends there.

        >>> env = ReconfigureEnv(modules=5)
        >>> _ = env.reset()
        >>> _ = env.step(env.action_masks().argmax())
        >>> env.plan()
        <Plan: 5 hex modules, 1 monkey moves>
        """
        episode = self._begun()
        made = episode.robot.plan()
        return made if episode.misplaced else made._with(target=episode.task.target)

    def render(self) -> NDArray[np.uint8] | None:
        """The robot and the outline of its target, if the render mode is 'rgb_array'.

        >>> env = ReconfigureEnv(modules=5, render_mode="rgb_array")
        >>> _ = env.reset()
        >>> env.render().shape
        (512, 512, 3)
        """
        if self.render_mode is None:
            return None
        from PIL import Image

        from pivotplan.pictures import raster
        from pivotplan.pictures.layout import compose, panel_of

        episode = self._begun()
        scene = compose([panel_of(episode.robot.shape, episode.task.target)])
        picture = Image.open(BytesIO(raster.render(scene, _FRAME))).convert("RGBA")
        frame = Image.new("RGB", (_FRAME, _FRAME), scene.background or "white")
        frame.paste(picture, ((_FRAME - picture.width) // 2, (_FRAME - picture.height) // 2), picture)
        return np.array(frame)

    def _begun(self) -> "_Episode":
        if self._episode is None:
            raise gymnasium.error.ResetNeeded("no episode has begun: call reset first")
        return self._episode

    def _draw(self) -> Task:
        if self._start is not None and self._target is not None:
            return Task(self._start, self._target)
        for _ in range(_DRAWS):
            seed = int(self.np_random.integers(1 << 31))
            start = self._start or generate("random", self._size, lattice=self._rules.lattice, seed=seed)
            robot = Robot(start, self._rules)
            for _ in range(self._scramble):
                if moves := robot.legal_moves():
                    robot.move(moves[self.np_random.integers(len(moves))])
            if robot.shape != start:
                return Task(start, robot.shape)
        raise InputError(
            f"no target can be drawn: {_DRAWS} walks of {self._rules} moves all ended on their start"
        )


class _Episode:
    """A robot on its way, with its modules numbered in the order of their first cells."""

    def __init__(self, task: Task, model: RuleSet, kinds: list[Move], palette: dict[str, int]) -> None:
        def numbered(shape: Shape) -> dict[Cell, int]:
            names = respelled(shape.colours)
            return {cell: palette[names[cell]] if cell in names else 0 for cell in shape}

        self.task = task
        self.robot = Robot(task.start, model)
        self._model = model
        self._kinds = MoveList(kinds, model)
        self._wanted = numbered(task.target)
        held = numbered(task.start)
        self._colours = list(held.values())
        self.cells = np.array(list(held), np.int32)
        self._constants = {
            "target": np.array(list(self._wanted), np.int32),
            "colours": np.array(self._colours, np.int32),
            "target_colours": np.array(list(self._wanted.values()), np.int32),
        }
        self.misplaced = len(held) - sum(map(self._serves, held, self._colours))
        self.mask = self._legal()

    def move(self, module: int, move: Move) -> None:
        self.robot.move(move)
        self.cells[module] = move.to
        colour = self._colours[module]
        self.misplaced += self._serves(move.cell, colour) - self._serves(move.to, colour)
        self.mask = self._legal()

    def observation(self) -> _Observation:
        return {"modules": self.cells.copy()} | {key: rows.copy() for key, rows in self._constants.items()}

    def info(self) -> dict[str, Any]:
        return {"action_mask": self.mask.copy(), "misplaced": self.misplaced}

    def _serves(self, cell: Cell, colour: int) -> bool:
        """Whether the target is content with a module of this colour on the cell."""
        return self._wanted.get(cell) in (0, colour)

    def _legal(self) -> NDArray[np.int8]:
        model = self._model
        mask = model.kernel.legal_mask(
            self.robot._core, self.cells.tobytes(), model.dimension, self._kinds._packed
        )
        return np.frombuffer(mask, np.int8)


def _kinds(model: RuleSet) -> list[Move]:
    """The distinct moves from the origin, in the order of the core's tags: clockwise first, or by rule."""
    origin = LATTICES[model.lattice].lifted((0, 0))
    if not model.planar:
        return [Move(origin, rule.to, number) for number, rule in enumerate(model)]
    distinct = {Move(origin, rule.to, rule.turn) for rule in model if rule.turn}
    return sorted(distinct, key=lambda move: (move.turn == "ccw", move.to))


if "Reconfigure-v0" not in gymnasium.registry:
    gymnasium.register("Reconfigure-v0", "pivotplan.envs:ReconfigureEnv", max_episode_steps=_EPISODE)
