"""Times NumPy on request: a line of JSON in, a line of JSON out. See baseline.ts."""

import json
import sys
import time
from itertools import product

import numpy as np
import scipy

import per_link_tasks
import reference
import textbook
import uplink_tasks

rng = np.random.default_rng(1)


def versions() -> str:
    return f"NumPy {np.__version__}, SciPy {scipy.__version__}"


def theta(variance: list[list[float]], realizations: int) -> dict:
    matrix = np.array(variance)
    started = time.perf_counter()
    reference.estimate_theta(rng, matrix, realizations)
    return {"seconds": time.perf_counter() - started}


def max_ee(problems: list[dict]) -> dict:
    arrays = [(np.array(each["theta"]), np.array(each["gamma"])) for each in problems]
    started = time.perf_counter()
    values = []
    for matrices in arrays:
        control = reference.PowerControl(*matrices, reference.Parameters())
        values.append(control.ee_mbit_per_j(control.max_ee(1)))
    return {"seconds": time.perf_counter() - started, "values": values}


def sweep(aps: list[int], powers: list[float], drops: int) -> dict:
    """Like the product, it computes theta once for all power limits and schemes."""
    started = time.process_time()
    for count, _ in product(aps, range(drops)):
        network = reference.Parameters(aps=count)
        gains_db = reference.draw_gains_db(rng, network)
        for csi in ("perfect", "imperfect"):
            matrices = reference.precoder_statistics(rng, gains_db, network, csi, 1000)
            for watts in powers:
                control = reference.PowerControl(
                    *matrices, reference.Parameters(aps=count, apPowerW=watts)
                )
                for allocation in (control.equal_power(), control.max_ee(1)):
                    if allocation is not None:
                        control.ee_mbit_per_j(allocation)
    return {"seconds": time.process_time() - started}


def textbook_drop(drop: dict, realizations: int, batch: int) -> dict:
    """CPU seconds of the set-up, and of the statistics in batches of this many realizations."""
    point = drop["point"]
    started = time.process_time()
    gains = np.array(drop["gains"])
    aps, users = np.array(drop["apPositions"]), np.array(drop["userPositions"])
    _, azimuth, elevation = textbook.umi_links(aps, users, 1000 * point["areaKm"])
    if point["antennas"] == 1:
        correlation = np.ones((*gains.shape, 1, 1), complex)
    else:
        correlation = textbook.local_scattering(
            point["antennas"], azimuth, elevation, point["angularSpreadDeg"]
        )
    pilots = textbook.least_interference_pilots(gains, point["pilotSymbols"])
    serves = (
        np.ones(gains.shape, bool)
        if point["clusters"] == "all"
        else textbook.strongest_per_pilot(gains, pilots)
    )
    network = textbook.Network(
        gains, correlation, pilots, serves, point["pilotSymbols"], point["userPowerW"]
    )
    ready = time.process_time()
    textbook.CENTRALISED_BATCH = textbook.LOCAL_BATCH = batch * gains.size * point["antennas"]
    statistics = textbook.local if point["coefficients"] == "per-link" else textbook.centralised
    statistics(rng, network, point["precoder"], realizations)
    return {"setUp": ready - started, "seconds": time.process_time() - ready}


TASKS = {
    task.__name__: task
    for task in (
        versions, theta, max_ee, sweep, textbook_drop, *per_link_tasks.TASKS, *uplink_tasks.TASKS
    )
}

for line in sys.stdin:
    name, *arguments = json.loads(line)
    print(json.dumps(TASKS[name](*arguments)), flush=True)
