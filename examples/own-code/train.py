"""Fits the network of learned.py. In this folder:

    cellfree export 0:499 learned.yaml --out train.mat \\
        --set seed=2 --set aps=60 --set scheme=max-min
    python train.py train.mat

The sweep has seed 1. With the same seed, it would test the network on the drops that it learned.
"""
from __future__ import annotations

import json
import sys

import numpy as np
from learned import describe_users, predict
from scipy.io import loadmat

HIDDEN, STEPS, RATE = 8, 1500, 0.01


def main(path: str) -> None:
    data = loadmat(path)
    solved = data["solved"].ravel() > 0
    names = ("signal", "interference", "userPowersW")
    signal, interference, watts = (np.moveaxis(data[name], -1, 0)[solved] for name in names)
    features = describe_users(signal, interference).reshape(watts.size, -1)
    # Only their ratios matter, since allocate scales them to the limit.
    logs = np.log10(watts)
    target = (logs - logs.mean(axis=1, keepdims=True)).ravel()

    rng = np.random.default_rng(0)
    fixed = {"mean": features.mean(axis=0), "scale": features.std(axis=0)}
    fitted = {
        "w1": rng.normal(0, 0.3, (features.shape[1], HIDDEN)), "b1": np.zeros(HIDDEN),
        "w2": np.zeros(HIDDEN), "b2": np.array(target.mean())}
    scaled = (features - fixed["mean"]) / fixed["scale"]
    moments = {name: [0.0, 0.0] for name in fitted}
    for step in range(1, STEPS + 1):
        hidden, output = predict({**fixed, **fitted}, features)
        error = (output - target) / len(target)
        back = np.outer(error, fitted["w2"]) * (1 - hidden ** 2)
        gradients = {
            "w1": scaled.T @ back, "b1": back.sum(axis=0),
            "w2": hidden.T @ error, "b2": error.sum()}
        # Adam.
        for name, gradient in gradients.items():
            first = 0.9 * moments[name][0] + 0.1 * gradient
            second = 0.999 * moments[name][1] + 0.001 * gradient ** 2
            moments[name] = [first, second]
            size = np.sqrt(second / (1 - 0.999 ** step)) + 1e-8
            fitted[name] = fitted[name] - RATE * first / (1 - 0.9 ** step) / size

    print(f"error of the fit: {10 * np.std(output - target):.2f} dB")
    weights = {name: value.round(5).tolist() for name, value in {**fixed, **fitted}.items()}
    with open("learned_weights.json", "w") as file:
        json.dump(weights, file)


if __name__ == "__main__":
    main(sys.argv[1])
