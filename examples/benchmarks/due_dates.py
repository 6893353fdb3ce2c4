"""MODWWOPlus's whole front after 10 s on generated plants with due dates, against a plain annealer.

    python due_dates.py [FOLDER]

The annealer has 20 s of one core for each row. With a folder of plants that have ``targets.csv``,
it also runs on their rows of tardiness, which shows how it compares with those targets.
"""

import math
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean

from common import show
from generated import EVERYTHING, with_scaled_due_dates, workshop
from plain_annealer import least_energy
from pymoo.optimize import minimize
from real_shops import above, rows_of, shop_in

from pymoo_wwo import EnergyJobShop, Front, MODWWOPlus

#: The features, and a factor on the due dates with which they can only just be met.
KINDS = {
    "due dates": (["due"], 0.9),
    "changeovers": (["due", "changeovers", "setups"], 1.1),
    "shifts": (["due", "shifts"], 0.95),
    "everything": (EVERYTHING, 1.2),
}
SHOP_SEEDS, CAPS, SEEDS = (11, 12), (750, 2500), (1,)  # The search was tuned on shops 1 to 3.


def problem_of(shop):
    return EnergyJobShop(shop, objectives=("energy", "tardiness"))


def annealed(rows):
    """The annealer's energy for each shop and cap. It goes by processor time, on all cores."""
    with ProcessPoolExecutor() as pool:
        futures = [pool.submit(least_energy, problem_of(shop), cap, 20, 1) for shop, cap in rows]
    return [future.result() for future in futures]


def energy_within(front, cap):
    if front.F[0, 1] > cap:
        return math.inf
    schedule = front.pick(deadline=cap)
    schedule.validate()
    return schedule.energy


def generated_plants():
    shops = {
        f"{kind}, {seed}": with_scaled_due_dates(workshop(200, features, seed), factor)
        for kind, (features, factor) in KINDS.items()
        for seed in SHOP_SEEDS
    }
    theirs, rows = iter(annealed((shop, cap) for shop in shops.values() for cap in CAPS)), []
    for name, shop in shops.items():
        problem = problem_of(shop)
        runs = (minimize(problem, MODWWOPlus(), ("time", 10), seed=seed) for seed in SEEDS)
        fronts = [Front(problem, run.X) for run in runs]
        for cap in CAPS:
            rival = next(theirs)  # It is infinite where the annealer never got within the cap.
            gaps = [
                above(energy_within(f, cap), rival) if rival < math.inf else None for f in fronts
            ]
            rows.append([name, cap, rival, *gaps])
    show(["Shop", "Tardiness", "Annealer", *(f"Seed {seed}, % above" for seed in SEEDS)], rows)
    gaps = [gap for row in rows for gap in row[3:] if gap is not None]
    print(f"Mean {fmean(gaps):.2f}%, most {max(gaps):.2f}%, of {len(gaps)}")


def annealer_against_targets(folder):
    targets = [
        (plant, float(row["tardiness"]), float(row["energy"]))
        for plant in sorted(folder.iterdir())
        for row in rows_of(plant / "targets.csv")
        if "tardiness" in row and row["energy"]
    ]
    energies = annealed((shop_in(plant), cap) for plant, cap, _ in targets)
    rows = [
        [p.name, cap, above(e, best)] for (p, cap, best), e in zip(targets, energies, strict=True)
    ]
    show(["Shop", "Tardiness", "The annealer, % above the target"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    generated_plants()
    if sys.argv[1:]:
        annealer_against_targets(Path(sys.argv[1]))
