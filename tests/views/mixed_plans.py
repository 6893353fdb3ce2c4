"""Plans of the seeded shops that mix every feature."""

import numpy as np

from pymoo_wwo import EnergyJobShop
from tests.site_shops import random_vectors
from tests.staffed_shops import mixed_shop


def mixed_plan(seed):
    problem = EnergyJobShop(mixed_shop(seed), waiting=False)
    return problem.decode(random_vectors(problem, 1, np.random.default_rng(seed))[0])
