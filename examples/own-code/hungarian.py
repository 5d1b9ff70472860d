"""Pilots by the Hungarian method, after Buzzi, D'Andrea, Fresia, Zhang and Feng (2021).

For each user in turn, that user and its nearest neighbours get different pilots. Which of them gets
which is an assignment problem, given the pilots of all other users.
"""
from __future__ import annotations

import numpy as np
from cellfree import Drop
from numpy.typing import ArrayLike
from scipy.optimize import linear_sum_assignment


def pilots(drop: Drop) -> ArrayLike:
    users, count = drop.point["users"], drop.point["pilotSymbols"]
    gain = 10 ** (drop.gainsDb[drop.awake] / 10)
    unit = gain / np.linalg.norm(gain, axis=0)
    # Two users disturb each other on one pilot if the same APs hear them well.
    overlap = unit.T @ unit
    chosen = np.arange(users) % count
    for passes in range(1, drop.options.get("passes", 10) + 1):
        before = chosen.copy()
        for k in range(users):
            near = np.argsort(-overlap[k], kind="stable")[:count]
            others = np.setdiff1d(np.arange(users), near)
            on_pilot = chosen[others, None] == np.arange(count)
            rows, columns = linear_sum_assignment(overlap[np.ix_(near, others)] @ on_pilot)
            chosen[near[rows]] = columns
        if (chosen == before).all():
            break
    drop.record("passes", passes)
    return chosen
