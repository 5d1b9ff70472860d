"""A local search over pilots. It tries each move with `drop.evaluate`, and keeps the good."""
from __future__ import annotations

import numpy as np
from cellfree import Drop
from numpy.typing import ArrayLike


def pilots(drop: Drop) -> ArrayLike:
    users, count = drop.point["users"], drop.point["pilotSymbols"]
    chosen = np.arange(users) % count
    best = drop.evaluate(pilots=chosen).rates.sum()
    moves = 0
    for _ in range(drop.options["rounds"]):
        for k in range(users):
            for pilot in range(count):
                candidate = chosen.copy()
                candidate[k] = pilot
                sum_rate = drop.evaluate(pilots=candidate).rates.sum()
                if sum_rate > best:
                    best, chosen, moves = sum_rate, candidate, moves + 1
    drop.record("moves", moves)
    return chosen
