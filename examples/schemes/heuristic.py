"""Power in proportion to a user's total gain, raised to an exponent."""
import numpy as np


def allocate(drop):
    gain = np.sum(10 ** (drop.gainsDb / 10), axis=0, where=drop.serves)
    watts = gain ** drop.options.get("exponent", -0.5)
    busiest = np.max(drop.share @ watts)
    return watts * drop.options.get("load", 1) * drop.apPowerW / busiest
