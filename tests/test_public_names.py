"""Every public name has an example that runs, and can be pickled, as can the values of every public class."""

import doctest
import inspect
import pickle
from importlib import import_module

import pytest
from wandering import wander

import pivotplan as pp
from pivotplan import envs, gadgets

MODULES = ["pivotplan", "pivotplan.envs", "pivotplan.gadgets"]
NAMES = [(module, name) for module in MODULES for name in import_module(module).__all__]
PAIR = pp.Shape.hex([(0, 0), (0, 1)], colours={(0, 0): "red"})
RING = pp.generate("ring", 12)
DOOR = gadgets.Network([gadgets.place("T", 0, "s", "g")], "s", "g")


def same(value):
    return value


def gave_up():
    error = pp.GaveUp("no luck")
    error.partial_plan = wander("hex", "monkey")
    return error


def moved_robot():
    robot = pp.Robot(PAIR)
    robot.move(robot.legal_moves()[0])
    return robot


def analysed():
    known = pp.Analysis(RING, model="restricted")
    assert known.pockets
    return known


def begun():
    env = envs.ReconfigureEnv(modules=6)
    env.step(env.reset(seed=1)[1]["action_mask"].argmax())
    return env


def told(error):
    return type(error), error.args, vars(error)


def illegal():
    return pp.verify(pp.Plan(PAIR, [((0, 1), (5, 5), "cw")]))


# For each class: how to make a value, and what its copy must share with it.
VALUES = {
    "pivotplan": {
        "Analysis": (
            analysed,
            lambda known: (known.movable, known.pockets, known.block_tree, known.patterns),
        ),
        "Census": (lambda: pp.census(3), same),
        "Component": (lambda: pp.explore(RING, limit=50), lambda it: (it.shape(49), it.to_networkx().edges)),
        "Fault": (lambda: illegal().fault, same),
        "GaveUp": (gave_up, told),
        "Impossible": (lambda: pp.Impossible("rigid"), told),
        "InputError": (lambda: pp.InputError("no modules"), told),
        "Model": (lambda: pp.Model.MONKEY, same),
        "Module": (pp.Module, type),
        "Move": (lambda: pp.Move((0, 1), (1, 0), "cw"), same),
        "PivotplanError": (lambda: pp.PivotplanError("no"), told),
        "Plan": (lambda: wander("fcc", "catom"), same),
        "Robot": (moved_robot, lambda robot: (robot.plan(), robot.legal_moves())),
        "RuleSet": (lambda: pp.read_moves({"moves": [{"to": (1, 0), "full": [(0, -1)]}]}, "square"), same),
        "Shape": (lambda: PAIR, same),
        "Simulation": (lambda: pp.simulate(disc := pp.generate("disc", 7), disc.translated(3, 0)), same),
        "Task": (lambda: pp.Task(PAIR, PAIR.rotated()), same),
        "Trajectory": (lambda: pp.Trajectory(wander("cube", "sliding")), list),
        "Verdict": (illegal, same),
    },
    "pivotplan.envs": {
        "ReconfigureEnv": (
            begun,
            lambda env: (env.plan(), env.action_masks().tolist(), env.np_random.random()),
        ),
    },
    "pivotplan.gadgets": {
        "ConstraintGraph": (lambda: gadgets.read({"edges": [["u", "v", 2], ["v", "u", 2]], "flip": 0}), same),
        "Network": (lambda: DOOR, same),
        "Reduction": (lambda: gadgets.reduce(DOOR, model="leapfrog"), lambda robot: (robot, robot.plan())),
        "Simulation": (lambda: gadgets.Simulation.of(DOOR.gadgets, DOOR.gadgets[0]), same),
    },
}


def copied(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize(("module", "name"), NAMES)
def test_a_public_name_has_an_example_that_runs_on_public_names_alone(module, name):
    home = import_module(module)
    public = {name: getattr(source, name) for source in (pp, home) for name in source.__all__}
    example = doctest.DocTestParser().get_doctest(public[name].__doc__ or "", public, name, None, 0)

    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)

    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize(
    "kind",
    [
        *(pp.Shape, pp.Plan, pp.Robot, pp.Analysis, pp.Component, pp.Trajectory, envs.ReconfigureEnv),
        *map(vars(gadgets).get, VALUES["pivotplan.gadgets"]),
    ],
)
def test_each_method_for_building_on_has_an_example(kind):
    """They run with the other doctests of the source."""
    methods = [name for name, it in vars(kind).items() if inspect.isroutine(it) or isinstance(it, property)]
    public = {name: inspect.getdoc(getattr(kind, name)) or "" for name in methods if name[0] != "_"}
    assert [name for name, words in public.items() if ">>>" not in words] == []


@pytest.mark.parametrize(("module", "name"), NAMES)
def test_a_public_name_and_its_values_can_be_pickled(module, name):
    thing = getattr(import_module(module), name)

    assert copied(thing) is thing
    if inspect.isclass(thing):
        make, seen = VALUES[module][name]
        value = make()
        twin = copied(value)
        assert type(twin) is thing
        assert seen(twin) == seen(value)


@pytest.mark.parametrize(("lattice", "model"), [("hex", "monkey"), ("square", "sliding"), ("cube", "monkey")])
def test_a_long_plan_is_pickled_in_a_few_bytes_a_move_even_if_it_is_illegal(lattice, model):
    plan = wander(lattice, model)._with(steps=None)
    plan += plan.reversed()
    for _ in range(11):
        plan += plan
    far = (10**9,) * plan.rules.dimension
    plan += pp.Plan(plan.end, [(far, tuple(-x for x in far), plan.moves[0].turn)], model=model)

    assert copied(plan) == plan
    assert len(pickle.dumps(plan)) < 6 * len(plan.moves)
