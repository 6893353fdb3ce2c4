"""MODWWOPlus for 10 s against CP Optimizer's results on three published sets.

    python published.py FOLDER [--sets speeds prices] [--only swv] [--seeds 1 2]

Every run has ``focus="fastest"``. Each schedule that a figure comes from is validated.
"""

import argparse
from pathlib import Path
from statistics import fmean

from common import show_row
from published_sets import flexible_prices_shop, price_until, prices_shop, speeds_shop
from pymoo.optimize import minimize
from real_shops import rows_of

from pymoo_wwo import EnergyJobShop, Front, MODWWOPlus


def front_of(shop, objectives, seed, seconds):
    problem = EnergyJobShop(shop, objectives=objectives)
    result = minimize(problem, MODWWOPlus(focus="fastest"), ("time", seconds), seed=seed)
    return Front(problem, result.X)


def least_bill(shop, base_power, cap, seed, seconds):
    """Our makespan and cost: the cheapest within the cap, or else the fastest."""
    front = front_of(shop, ("cost", "makespan"), seed, seconds)
    # A wait ends on a grid of ticks, which may leave a time a trifle off a whole number.
    makespans = front.F[:, 1].round(3)
    costs = front.F[:, 0] + base_power * price_until(makespans)
    row = int(costs[: max((makespans <= cap).sum(), 1)].argmin())
    front[row].validate()
    return makespans[row], costs[row]


# Each of these gives the listed cap and value, and then our second objective and value.


def speeds(path, row, seed, seconds):
    shop = speeds_shop(path, int(row["best_known_makespan"]))
    schedule = front_of(shop, ("energy", "tardiness"), seed, seconds)[0]
    schedule.validate()
    return 0, float(row["energy_at_that_makespan"]), schedule.tardiness, schedule.energy


def prices(path, row, seed, seconds):
    cap = float("inf")
    return cap, float(row["best_known_cost"]), *least_bill(*prices_shop(path), cap, seed, seconds)


def flexible_prices(path, row, seed, seconds):
    cap, listed = int(row["makespan"]), float(row["best_known_cost_at_that_makespan"])
    shop, base_power = flexible_prices_shop(path, row["downtime_per_machine"])
    return cap, listed, *least_bill(shop, base_power, cap, seed, seconds)


SETS = {"speeds": speeds, "prices": prices, "flexible-prices": flexible_prices}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--only", nargs="+", default=[""], help="names that start with these")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--seconds", type=float, default=10)
    options = parser.parse_args()
    gaps = {"proven": [], "open": []}
    show_row("Set", "Shop", "Seed", "Cap", "Reached", "Listed", "Ours", "% above", is_header=True)
    for name in options.sets:
        for row in rows_of(options.folder / name / "index.tsv"):
            path = options.folder / name / row["name"]
            for seed in options.seeds if row["name"].startswith(tuple(options.only)) else ():
                cap, listed, reached, ours = SETS[name](path, row, seed, options.seconds)
                gap = 100 * (ours / listed - 1) if reached <= cap else None
                gaps["proven" if "optimal" in row["status"] else "open"].append(gap)
                above = "missed" if gap is None else f"{gap:.2f}"
                show_row(name, path.stem, seed, cap, f"{reached:g}", listed, f"{ours:.1f}", above)
    for status, all_gaps in gaps.items():
        if met := [gap for gap in all_gaps if gap is not None]:
            print(
                f"{status}: {len(met)} of {len(all_gaps)} within their cap, "
                f"{sum(gap < 1e-3 for gap in met)} at or below the listed value, "
                f"mean {fmean(met):.3f}%, most {max(met):.2f}%"
            )
