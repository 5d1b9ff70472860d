"""The least radiated power that meets every user's QoS: a linear program."""
import numpy as np
from scipy.optimize import linprog

from cellfree import Drop, Powers

INFEASIBLE = 2


def allocate(drop: Drop) -> Powers:
    # The unknowns are the users' SNRs, signal * watts. They are near 1, where
    # a solver's tolerances are meant to work, and the watts are not.
    watts_per_snr = 1 / drop.signal
    users = len(drop.signal)
    # snr >= targets * (1 + interference @ watts)
    qos = drop.sinrTargets[:, None] * drop.interference * watts_per_snr
    # share @ watts <= apPowerW
    loads = drop.share * watts_per_snr / drop.apPowerW
    result = linprog(
        watts_per_snr / watts_per_snr.max(),
        A_ub=np.vstack([qos - np.eye(users), loads]),
        b_ub=np.concatenate([-drop.sinrTargets, np.ones(len(loads))]))
    if result.status == INFEASIBLE:
        return None
    if not result.success:
        raise RuntimeError(result.message)
    # A solver may return -1e-12 for 0, and no power may be negative.
    return np.maximum(result.x, 0) * watts_per_snr
