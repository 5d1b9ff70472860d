"""Times per_link.py for baseline.py, on statistics that the product has computed."""

import time

import numpy as np

from per_link import PerLink
from textbook import Links

PROBLEMS: list[PerLink] = []


def keep_links(drops: list[dict], aps: int, ap_power_w: float) -> dict:
    """Takes the drops that the two tasks below solve."""
    PROBLEMS.clear()
    for drop in drops:
        beam_power = np.reshape(drop["beamPower"], (aps, -1))
        shape = (*beam_power.shape, -1)
        mean = np.reshape(drop["linkMean"], shape) + 1j * np.reshape(drop["linkMeanImag"], shape)
        variance = np.reshape(drop["linkVariance"], shape)
        PROBLEMS.append(PerLink(Links(mean, variance, beam_power), ap_power_w))
    return {}


def link_max_min(gap: float) -> dict:
    """Each drop's lowest ln(1 + SINR)."""
    started = time.process_time()
    values = [np.log1p(problem.max_min(gap)[1]) for problem in PROBLEMS]
    return {"seconds": time.process_time() - started, "values": values}


def link_max_ee(least_nats: float, watts_each: float, fixed_w: float, backhaul_w: float) -> dict:
    """Each drop's nats per watt, from equal power. It is not asked whether the QoS can be met."""
    started = time.process_time()
    values = []
    for problem in PROBLEMS:
        power = problem.links.beam_power
        start = np.sqrt(power / np.maximum(power.sum(axis=1, keepdims=True), np.finfo(float).tiny))
        traffic_w = backhaul_w * problem.serves.sum(axis=0)
        a = problem.max_ratio(start, least_nats, watts_each, fixed_w, traffic_w)
        if a is None:
            values.append(None)
            continue
        nats = problem.nats(a)
        total_w = watts_each * problem.limit * (a * a).sum() + fixed_w + traffic_w @ nats
        values.append(nats.sum() / total_w)
    return {"seconds": time.process_time() - started, "values": values}


TASKS = (keep_links, link_max_min, link_max_ee)
