# cellfree-files: learned_weights.json
"""A small network that gives each user its watts. train.py fits it to the scheme max-min."""
from __future__ import annotations

import functools
import json
from typing import TYPE_CHECKING, Any

import numpy as np

# train.py imports this file too, outside a sweep.
if TYPE_CHECKING:
    from cellfree import Drop, Powers


def describe_users(signal: Any, interference: Any) -> Any:
    """A row for each user, so that the network works with any number of them."""
    columns = [signal, interference.sum(axis=-1), interference.sum(axis=-2)]
    own = np.log10(np.stack(columns, axis=-1) + 1e-9)
    return np.concatenate([own, own - own.mean(axis=-2, keepdims=True)], axis=-1)


def predict(weights: dict[str, Any], features: Any) -> tuple[Any, Any]:
    """The hidden layer, and log10 of the watts."""
    scaled = (features - weights["mean"]) / weights["scale"]
    hidden = np.tanh(scaled @ weights["w1"] + weights["b1"])
    return hidden, hidden @ weights["w2"] + weights["b2"]


@functools.cache
def load_weights() -> dict[str, Any]:
    with open("learned_weights.json") as file:
        return {name: np.array(value) for name, value in json.load(file).items()}


def allocate(drop: Drop) -> Powers:
    watts = 10 ** predict(load_weights(), describe_users(drop.signal, drop.interference))[1]
    return watts * drop.limitW / (drop.share @ watts).max()
