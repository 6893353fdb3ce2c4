"""MODWWOPlus on shops beyond the paper's, against published values and targets.

    python real_shops.py flexible FOLDER [--pyjobshop] [--only mk01 mk02]

The other kinds are ``tardiness``, ``plants``, ``single-machine`` and ``prices``. Each schedule that
a figure comes from is validated. ``--pyjobshop`` gives PyJobShop the same time and cores for the
fast end.
"""

import argparse
import csv
import warnings
from pathlib import Path
from statistics import fmean

from common import show
from pymoo.optimize import minimize

from pymoo_wwo import EnergyJobShop, Front, MODWWOPlus, load_instance

SIDE_TABLES = ("machines", "changeovers", "downtime", "prices", "resources", "shifts")


def rows_of(path):
    return list(csv.DictReader(path.open(), delimiter="\t" if path.suffix == ".tsv" else ","))


def shop_in(folder):
    files = {name: folder / f"{name}.csv" for name in SIDE_TABLES}
    return load_instance(
        folder / "operations.csv", **{k: f for k, f in files.items() if f.exists()}
    )


def front_of(shop, objectives, seconds, options):
    problem = EnergyJobShop(shop, objectives=objectives)
    return Front(problem, minimize(problem, MODWWOPlus(), ("time", seconds), seed=options.seed).X)


def value(front, column, **choice):
    schedule = front.pick(**choice)
    schedule.validate()
    return schedule.values[column]


def rival(shop, objective, options):
    if not options.pyjobshop:
        return None
    from with_pyjobshop import fast_end

    return fast_end(shop, objective, 10)


def above(found, best):
    return None if found is None else round(100 * (found / best - 1), 2)


def fast_end_row(name, shop, objective, best, options):
    ours = value(front_of(shop, ("energy", objective), 10, options), 1, rule="fastest")
    theirs = rival(shop, objective, options)
    return [name, best, ours, theirs, above(ours, best), above(theirs, best)]


def flexible(options):
    yield ["Shop", "Best known / 2", "Ours", "PyJobShop", "Ours, % above", "PyJobShop, % above"]
    for row in rows_of(options.folder / "index.tsv"):
        if options.wanted(name := row["file"].removesuffix(".fjs")):
            shop = load_instance(options.folder / row["file"])
            yield fast_end_row(name, shop, "makespan", int(row["best_known"]) / 2, options)


def tardiness(options):
    yield ["Shop", "Optimum", "Ours", "PyJobShop", "Ours, % above", "PyJobShop, % above"]
    for row in rows_of(options.folder / "index.tsv"):
        if options.wanted(name := row["folder"]):
            shop = shop_in(options.folder / name)
            yield fast_end_row(name, shop, "tardiness", int(row["least tardiness"]), options)


def plants(options):
    return front_targets(options, 10)


def front_targets(options, seconds):
    yield ["Shop", "Within", "Target", "Ours", "PyJobShop", "Ours, % above"]
    for folder in sorted(options.folder.iterdir()):
        if options.wanted(folder.name) and not (folder / "prices.csv").exists():
            targets, shop = rows_of(folder / "targets.csv"), shop_in(folder)
            second = next(iter(targets[0]))
            front = front_of(shop, ("energy", second), seconds, options)
            for target in targets:
                limit = float(target[second])
                if target["energy"]:
                    ours, best = value(front, 0, deadline=limit), float(target["energy"])
                    yield [folder.name, f"{second} {limit:g}", best, ours, None, above(ours, best)]
                else:
                    ours, theirs = value(front, 1, rule="fastest"), rival(shop, second, options)
                    gap = above(ours, limit) if limit else (None if ours else 0.0)
                    yield [folder.name, f"least {second}", limit, ours, theirs, gap]


def single_machine(options):
    yield ["Shop", "Jobs", "Least cost", "Ours", "Ours, % above"]
    for row in rows_of(options.folder / "index.tsv"):
        if options.wanted(name := row["folder"]):
            front = front_of(shop_in(options.folder / name), ("cost", "makespan"), 10, options)
            ours, best = value(front, 0, deadline=float(row["deadline"])), int(row["least cost"])
            yield [name, row["jobs"], best, ours, above(ours, best)]


def prices(options):
    yield ["Shop", "Deadline", "Annealer", "Ours", "% above annealer", "% above price-blind"]
    for folder in sorted(options.folder.iterdir()):
        if options.wanted(folder.name) and (folder / "prices.csv").exists():
            front = front_of(shop_in(folder), ("cost", "makespan"), 30, options)
            for target in rows_of(folder / "targets.csv"):
                deadline, blind, best = map(float, target.values())
                ours = value(front, 0, deadline=deadline)
                yield [folder.name, deadline, best, ours, above(ours, best), above(ours, blind)]


def main(description, kinds):
    parser = argparse.ArgumentParser(description=description.splitlines()[0])
    parser.add_argument("kind", choices=kinds)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--only", nargs="+", default=[""], help="names that start with these")
    parser.add_argument("--pyjobshop", action="store_true")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    options.wanted = lambda name: name.startswith(tuple(options.only))
    warnings.simplefilter("ignore")
    header, *rows = kinds[options.kind](options)
    show(header, rows)
    for title, column in zip(header, zip(*rows, strict=True), strict=True):
        if "%" in title and (known := [cell for cell in column if cell is not None]):
            print(f"{title}: mean {fmean(known):.2f}, most {max(known):.2f}, of {len(known)}")


if __name__ == "__main__":
    kinds = flexible, tardiness, plants, single_machine, prices
    main(__doc__, {kind.__name__.replace("_", "-"): kind for kind in kinds})
