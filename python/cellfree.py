"""What your functions are given.

Your file can always import this. For an editor or mypy to find it too, copy
it beside your file:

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

    A function finds what the stages before its own have made.

    Per user:
        SINR = signal * watts / (1 + interference @ watts),
    and the APs radiate share @ watts.

    Per link, with a = sqrt(watts) and mu = linkMean + 1j * linkMeanImag:
        SINR[k] = (sum_m mu[m, k, k] a[m, k])^2 / (1
            + sum_i sum_m linkVariance[m, k, i] a[m, i]^2
            + sum_{i != k} |sum_m mu[m, k, i] a[m, i]|^2).
    """

    apPositions: NDArray[np.float64]
    """M×2: x and y in metres."""
    userPositions: NDArray[np.float64]
    """K×2: x and y in metres."""
    distancesM: NDArray[np.float64]
    """M×K: on the ground."""
    noiseW: float
    """The noise power."""
    awake: NDArray[np.bool_]
    """M: whether the AP is awake."""
    errorCovariance: NDArray[np.complex128]
    """M×K×N×N: of each estimate, over the noise power in watts."""
    ap: int
    """In beams, under processing: local."""
    combinerWatts: NDArray[np.float64]
    """K, in beams on the uplink: the powers to form the combiners for."""
    gainsDb: NDArray[np.float64]
    """M×K: the large-scale gains."""
    serves: NDArray[np.bool_]
    """M×K: whether the AP serves the user."""
    pilots: NDArray[np.int32]
    """K: each user's pilot."""
    apPowerW: float
    """The most that one AP may radiate, or on the uplink one user."""
    limitW: float
    """The limit on share @ watts."""
    sinrTargets: NDArray[np.float64]
    """K: the QoS, as the least SINR of each user."""
    coefficients: str
    """'per-user' or 'per-link', as in point. The uplink is per user."""

    signal: NDArray[np.float64]
    """Per user, K: a user's signal over the noise, for each of its watts."""
    interference: NDArray[np.float64]
    """Per user, K×K: at user k, over the noise, for each watt of user i."""
    share: NDArray[np.float64]
    """Per user, M×K: the part of user k's watts that AP m radiates.
    On the uplink it is the K×K identity."""

    linkMean: NDArray[np.float64]
    """Per link, M×K×K: at [m, k, i], the real part of the mean of what AP m's
    beam for user i brings user k."""
    linkMeanImag: NDArray[np.float64]
    """Per link, M×K×K: its imaginary part."""
    linkVariance: NDArray[np.float64]
    """Per link, M×K×K: its variance."""
    beamPower: NDArray[np.float64]
    """Per link, M×K: the beam's mean power before it was scaled."""

    powers: NDArray[np.float64]
    """The radiated watts: K per user, or M×K per link."""
    rates: NDArray[np.float64]
    """K, in bit/s/Hz."""
    eeMbitPerJ: float
    totalPowerW: float

    stage: str
    """The name of the function that is called."""
    point: dict[str, Any]
    """The parameters that this stage sees. One without effect is None."""
    options: dict[str, Any]
    """Your own parameters."""
    number: int
    """The drop's number, from 0."""
    seed: int
    """For one's own random choices. All points have the same at one stage."""
    kept: dict[str, Any]
    """What earlier stages of this drop have kept."""

    if TYPE_CHECKING:
        def record(self, name: str, value: float) -> None:
            """Adds a measure of your own."""

        def keep(self, name: str, value: ArrayLike) -> None:
            """Hands a value to the later stages of this drop."""

        def evaluate(
            self, *, awake: ArrayLike | None = None, pilots: ArrayLike | None = None,
            serves: ArrayLike | None = None, powers: ArrayLike | None = None,
            scheme: str | None = None, realizations: int | None = None,
        ) -> Any:
            """Tries a candidate, and gives its status, rates, eeMbitPerJ and qosMet."""

    def __init__(self, **fields: Any) -> None:
        vars(self).update(fields)

    if not TYPE_CHECKING:
        def __getattr__(self, name: str) -> Any:
            fields = vars(self)
            raise AttributeError(
                f"a {fields.get('coefficients')} drop has no {name}; "
                f"it has {', '.join(fields)}")
