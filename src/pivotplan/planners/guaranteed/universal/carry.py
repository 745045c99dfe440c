"""Carrying the canonical path from one place to another, which the paper leaves out."""

from collections import deque

from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.world.lattice import Cell


def carry(robot: Builder, foot: Cell) -> None:
    """Crawls the column, tail to head, until its lowest module is on `foot`. Each step is O(n) moves."""
    snake = deque(robot.grid.cells())
    n = len(snake)
    (q, r), (foot_q, foot_r) = snake[0], foot
    steps, total = 0, 2 * (abs(foot_q - q) + n) + abs(foot_r - r)

    def crawl(dq: int, dr: int, count: int) -> None:
        nonlocal steps
        for _ in range(count):
            robot.report("Carry", steps := steps + 1, total)
            head = snake[-1][0] + dq, snake[-1][1] + dr
            robot.ensure(robot.travel(snake.popleft(), [head]), "the tail of the path can reach its head")
            snake.append(head)

    if foot_q != q:
        # Sideways it bends by 60°, towards the goal, and then straightens.
        up = 2 * foot_r + foot_q >= 2 * r + q
        if not up:
            snake.reverse()
        east = foot_q > q
        crawl(1 if east else -1, up - east, abs(foot_q - q))
        crawl(0, 1 if up else -1, n - 1)
        snake = deque(sorted(snake))
    rise = foot_r - snake[0][1]
    if rise < 0:
        snake.reverse()
    crawl(0, 1 if rise > 0 else -1, abs(rise))
