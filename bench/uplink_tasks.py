"""Times uplink.py for baseline.py."""

import time

import numpy as np

import textbook
import uplink

rng = np.random.default_rng(1)


def build_network(drop: dict) -> textbook.Network:
    point, gains = drop["point"], np.array(drop["gains"])
    aps, users = np.array(drop["apPositions"]), np.array(drop["userPositions"])
    _, azimuth, elevation = textbook.umi_links(aps, users, 1000 * point["areaKm"])
    correlation = textbook.local_scattering(
        point["antennas"], azimuth, elevation, point["angularSpreadDeg"]
    )
    pilots = textbook.least_interference_pilots(gains, point["pilotSymbols"])
    serves = textbook.strongest_per_pilot(gains, pilots)
    network = textbook.Network(
        gains, correlation, pilots, serves, point["pilotSymbols"], point["userPowerW"]
    )
    if point["riceFactorDb"] == "none":
        return network
    factor = np.full(gains.shape, 10 ** (point["riceFactorDb"] / 10))
    return uplink.with_line_of_sight(network, factor, azimuth, elevation)


def uplink_drop(drop: dict, realizations: int, batch: int) -> dict:
    """CPU seconds from the network to its rates. Its set-up, which is slow here, is left out."""
    point, net = drop["point"], build_network(drop)
    watts = np.full(net.users, point["uplinkPowerW"])
    uplink.CENTRALISED_BATCH = uplink.LOCAL_BATCH = batch * net.gains.size * net.antennas
    started = time.process_time()
    if point["precoder"] == "p-mmse":
        uplink.centralised_uplink(rng, net, "p-mmse", watts, watts, realizations)
    else:
        links = uplink.local_links(rng, net, point["precoder"], watts, realizations)
        uplink.decoded(links, uplink.lsfd_weights(links, net.serves, "optimal", watts))
    return {"seconds": time.process_time() - started}


def joint_max_min(drop: dict) -> dict:
    """CPU seconds of the solver alone, and its common SINR, under conjugate combining."""
    net = build_network(drop)
    links = uplink.conjugate_links(net)
    started = time.process_time()
    watts = uplink.joint_max_min_watts(links, net.serves, drop["point"]["uplinkPowerW"])
    seconds = time.process_time() - started
    receiver = uplink.decoded(links, uplink.lsfd_weights(links, net.serves, "optimal", watts))
    return {"seconds": seconds, "sinr": receiver.sinrs(watts).min()}


TASKS = (uplink_drop, joint_max_min)
