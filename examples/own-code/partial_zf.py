"""Local partial zero-forcing, after Interdonato, Karlsson, Björnson and Larsson (2020).

An AP nulls the interference among the pilots of its strong users. Its weak users get conjugate
beams, so that it keeps some of its antennas for gain.
"""
from __future__ import annotations

import numpy as np
from cellfree import Drop
from numpy.typing import NDArray


def find_strong(drop: Drop) -> list[int]:
    """One user of each strong pilot. They hold a share of the AP's gain, and are fewer than N."""
    gain = 10 ** (drop.gainsDb[drop.ap] / 10) * drop.serves[drop.ap]
    strong: dict[int, int] = {}
    held = 0.0
    for k in np.argsort(-gain, kind="stable"):
        if held >= drop.options["share"] * gain.sum() or len(strong) == drop.point["antennas"] - 1:
            break
        strong.setdefault(drop.pilots[k], int(k))
        held += gain[k]
    return list(strong.values())


def beams(drop: Drop, estimates: NDArray[np.complex128]) -> NDArray[np.complex128]:
    strong = find_strong(drop)
    h = estimates[:, :, strong]
    forcing = h @ np.linalg.inv(h.conj().transpose(0, 2, 1) @ h)
    # Without correlation, the estimates on one pilot are parallel, so its users share a beam.
    for column, k in enumerate(strong):
        estimates[:, :, drop.pilots == drop.pilots[k]] = forcing[:, :, [column]]
    return estimates
