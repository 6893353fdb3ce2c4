"""Vectors for a search to start from."""

import numpy as np

from pymoo_wwo.search.network import Network
from pymoo_wwo.shop.decoder import start_times
from pymoo_wwo.shop.tables import Tables


def in_start_order(shop: Tables, x: np.ndarray) -> np.ndarray:
    """The same schedule with its sequence by start time, so that its graph has the gaps filled."""
    order = np.argsort(start_times(shop, x), kind="stable")
    return np.concatenate([x[: len(order)], shop.job[order]], dtype=np.int32, casting="unsafe")


def at_paces(net: Network, X: np.ndarray, paces: np.ndarray) -> np.ndarray:
    """The sequences of `X`, each with all operations at one pace: 0 is fastest, 1 cheapest."""
    n = len(net.job)
    paced = X.copy()
    gears = np.rint(np.outer(paces, net.top_gear)).astype(int)
    paced[:, :n] = net.level_of[np.arange(n), gears]
    return paced


def at_full_speed(shop: Tables, net: Network, sequence: np.ndarray) -> np.ndarray:
    """A sequence with every operation at its fastest, in start order."""
    x = np.concatenate([net.level_of[:, 0], sequence], dtype=np.int32, casting="unsafe")
    return in_start_order(shop, x)


def sped_up(shop: Tables, net: Network, x: np.ndarray) -> np.ndarray:
    """The schedule of `x` at full speed. It keeps the filled gaps, so it is never slower."""
    return at_full_speed(shop, net, in_start_order(shop, x)[len(net.job) :])
