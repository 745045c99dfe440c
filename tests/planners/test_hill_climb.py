"""A slice of `benchmarks/hill_climb.py`."""

import pytest
from climbing import PLANNERS, climb

from pivotplan import GaveUp
from pivotplan.planners.guaranteed.guarantees import guarantees
from pivotplan.world.rules import Model


@pytest.mark.parametrize("name", PLANNERS)
def test_a_planner_keeps_its_promise_on_climbed_shapes(name):
    seen = set()
    trials = [trial for seed in range(4) for trial in climb(name, seed, 30, seen)]
    assert len(trials) == 120
    assert all(name in guarantees(trial.shape)[Model.MONKEY] for trial in trials)
    assert [trial for trial in trials if trial.fault] == []


def test_a_climb_finds_a_planner_that_has_a_cap_on_its_effort(monkeypatch):
    real = PLANNERS["musketeers"]._replace(efforts=("Muster",))
    monkeypatch.setitem(PLANNERS, "musketeers", real)
    cap = 1.3 * next(climb("musketeers", 0, 1, set())).efforts["Muster"]

    def capped(shape, progress):
        plan = real.plan(shape, progress)
        if sum(run.moves for run in plan.runs if run.procedure == "Muster") > cap:
            raise GaveUp("capped")
        return plan

    monkeypatch.setitem(PLANNERS, "musketeers", real._replace(plan=capped))
    assert any(trial.fault == "capped" for trial in climb("musketeers", 0, 500, set()))
