"""What a scheme's allocate(drop) is given.

A scheme can always import this. For an editor or mypy to find it too, copy
it beside the scheme:

    from cellfree import Drop, Powers

    def allocate(drop: Drop) -> Powers: ...
"""
from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    Powers = ArrayLike | None
    """Radiated watts, K per user or M×K per link. None means infeasible."""
else:
    Powers = Any


class Drop:
    """One drop at one point, with M APs and K users, counted from 0.

    Per user:
        SINR = signal * watts / (1 + interference @ watts),
    and the APs radiate share @ watts.

    Per link, with a = sqrt(watts) and mu = linkMean + 1j * linkMeanImag:
        SINR[k] = (sum_m mu[m, k, k] a[m, k])^2 / (1
            + sum_i sum_m linkVariance[m, k, i] a[m, i]^2
            + sum_{i != k} |sum_m mu[m, k, i] a[m, i]|^2).
    """

    gainsDb: NDArray[np.float64]
    """M×K: the large-scale gains."""
    serves: NDArray[np.bool_]
    """M×K: whether the AP serves the user."""
    pilots: NDArray[np.int32]
    """K: each user's pilot."""
    apPowerW: float
    """The most that one AP may radiate."""
    sinrTargets: NDArray[np.float64]
    """K: the QoS, as the least SINR of each user."""
    coefficients: str
    """'per-user' or 'per-link', as in point."""

    signal: NDArray[np.float64]
    """Per user, K: a user's signal over the noise, for each of its watts."""
    interference: NDArray[np.float64]
    """Per user, K×K: at user k, over the noise, for each watt of user i."""
    share: NDArray[np.float64]
    """Per user, M×K: the part of user k's watts that AP m radiates."""

    linkMean: NDArray[np.float64]
    """Per link, M×K×K: at [m, k, i], the real part of the mean of what AP m's
    beam for user i brings user k."""
    linkMeanImag: NDArray[np.float64]
    """Per link, M×K×K: its imaginary part."""
    linkVariance: NDArray[np.float64]
    """Per link, M×K×K: its variance."""
    beamPower: NDArray[np.float64]
    """Per link, M×K: the beam's mean power before it was scaled."""

    point: dict[str, Any]
    """All resolved parameters. One that has no effect here is None."""
    options: dict[str, Any]
    """The scheme's own parameters."""
    number: int
    """The drop's number, from 0."""
    seed: int
    """For one's own random choices. All points of a drop have the same."""

    def __init__(self, **fields: Any) -> None:
        vars(self).update(fields)

    if not TYPE_CHECKING:
        def __getattr__(self, name: str) -> Any:
            fields = vars(self)
            raise AttributeError(
                f"a {fields.get('coefficients')} drop has no {name}; "
                f"it has {', '.join(fields)}")
