"""MODWWOPlus after 10 s on la01-la40, and after 1 s, against NSGA-II's full run (14 minutes).

Shops with a best-known front get three seeds, and the others one.
"""

from concurrent.futures import ProcessPoolExecutor
from statistics import fmean

from common import BEST_KNOWN, SEEDS, benchmark, hypervolume_ratio, show
from pymoo.optimize import minimize

from pymoo_wwo import MODWWO, MODWWOPlus, nsga2
from pymoo_wwo.io import benchmarks


def fronts(name, algorithm, termination):
    seeds = SEEDS if name in BEST_KNOWN else SEEDS[:1]
    return [minimize(benchmark(name), algorithm, termination, seed=seed).F for seed in seeds]


def full_run(name, make):
    return fronts(name, make(), ("n_gen", 1500))


def hypervolumes(ten_seconds):
    one_second = {name: fronts(name, MODWWOPlus(), ("time", 1)) for name in BEST_KNOWN}
    with ProcessPoolExecutor() as pool:  # These go by generations, so they may share the machine.
        rivals = [[pool.submit(full_run, n, make) for make in (nsga2, MODWWO)] for n in BEST_KNOWN]
    rows = []
    for (name, best), futures in zip(BEST_KNOWN.items(), rivals, strict=True):
        ten, one, rival, published = (
            [hypervolume_ratio(F, best) for F in found]
            for found in (ten_seconds[name], one_second[name], *(f.result() for f in futures))
        )
        plus = fmean(ten), min(ten), fmean(one), min(one)
        rows.append([name, *plus, fmean(rival), max(rival), fmean(published)])
    rows.append(["mean", *(fmean(column) for column in list(zip(*rows, strict=True))[1:])])
    header = ["Plus 10 s", "worst seed", "Plus 1 s", "worst seed", "NSGA-II", "best seed", "MODWWO"]
    show(["instance", *header], [[name, *(f"{v:.3f}" for v in values)] for name, *values in rows])


def fast_ends(ten_seconds):
    gaps = {
        name: [100 * (2 * F[0, 1] / benchmarks()[name].upper_bound - 1) for F in found]
        for name, found in ten_seconds.items()
    }
    every = [found[0] for found in gaps.values()]
    print(
        f"Fast end above the optimum / 2, seed 1: "
        f"mean {fmean(every):.3f}%, least {min(every):.3f}%, "
        f"most {max(every):.3f}%; optimal in {sum(g < 1e-9 for g in every)} of {len(every)} runs"
    )
    show(["instance", "gap, %"], [[n, g[0]] for n, g in gaps.items() if g[0] > 1e-9])


if __name__ == "__main__":
    lawrence = [name for name in benchmarks() if name.startswith("la")]
    found = {name: fronts(name, MODWWOPlus(), ("time", 10)) for name in lawrence}
    fast_ends(found)
    hypervolumes(found)
