"""Measures the default planner in the four models that have no universal algorithm.

    uv run --group bench python benchmarks/models.py

Large tasks are whole processes, beside the lower bound. Small ones compare `direct` with the optimum.
"""

from statistics import mean

from short_plans import run

from pivotplan import GaveUp, Impossible, generate, plan

MODELS = [("hex", "restricted"), ("square", "restricted"), ("square", "leapfrog"), ("square", "monkey")]
LARGE = [("disc", "bar"), ("star", "disc")]
MODULES = 10_000


def against_the_optimum(lattice, model):
    """The ratios on 25 seeded tasks of 6 to 10 modules, and how many solvable ones `direct` gave up."""
    ratios, missed = [], 0
    for seed in range(25):
        task = [generate(name, 6 + seed % 5, lattice=lattice, seed=seed) for name in ("tree", "random")]
        try:
            fewest = len(plan(*task, model=model, method="shortest").moves)
        except Impossible:
            continue
        try:
            ratios.append(len(plan(*task, model=model, method="direct").moves) / fewest if fewest else 1)
        except GaveUp:
            missed += 1
    return ratios, missed


def main():
    print("| Model | " + " | ".join(f"{a} to {b}" for a, b in LARGE) + " | Small tasks, × optimum |")
    print("|---" * (len(LARGE) + 2) + "|")
    for lattice, model in MODELS:
        cells = [f"{lattice} {model}"]
        for names in LARGE:
            facts = run(*(f"{name}:{MODULES},lattice={lattice}" for name in names), "--model", model)
            cells.append(
                f"{facts['ratio']:.1f} × bound, {facts['seconds']:.0f} s, {facts['megabytes']:.0f} MB"
            )
        ratios, missed = against_the_optimum(lattice, model)
        cells.append(f"mean {mean(ratios):.2f}, worst {max(ratios):.2f}, {missed} given up")
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
