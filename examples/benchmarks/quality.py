"""MODWWOPlus after 10 s on la01-la40 (20 minutes), and after 1 s against NSGA-II's full run."""

from statistics import fmean

from common import BEST_KNOWN, SEEDS, benchmark, hypervolume_ratio, show
from pymoo.optimize import minimize

from pymoo_wwo import MODWWO, MODWWOPlus, nsga2
from pymoo_wwo.io import benchmarks


def fronts(name, algorithm, termination):
    return [minimize(benchmark(name), algorithm, termination, seed=seed).F for seed in SEEDS]


def hypervolumes(ten_seconds):
    rows = []
    for name, best in BEST_KNOWN.items():
        ten, one, rival, published = (
            [hypervolume_ratio(F, best) for F in found]
            for found in (
                ten_seconds[name],
                fronts(name, MODWWOPlus(), ("time", 1)),
                fronts(name, nsga2(), ("n_gen", 1500)),
                fronts(name, MODWWO(), ("n_gen", 1500)),
            )
        )
        rows.append(
            [
                name,
                fmean(ten),
                min(ten),
                fmean(one),
                min(one),
                fmean(rival),
                max(rival),
                fmean(published),
            ]
        )
    rows.append(["mean", *(fmean(column) for column in list(zip(*rows, strict=True))[1:])])
    header = ["Plus 10 s", "worst seed", "Plus 1 s", "worst seed", "NSGA-II", "best seed", "MODWWO"]
    show(["instance", *header], [[name, *(f"{v:.3f}" for v in values)] for name, *values in rows])


def fast_ends(ten_seconds):
    gaps = {
        name: [100 * (2 * F[0, 1] / benchmarks()[name].upper_bound - 1) for F in found]
        for name, found in ten_seconds.items()
    }
    every = [gap for found in gaps.values() for gap in found]
    print(
        f"Fast end above the optimum / 2: mean {fmean(every):.3f}%, least {min(every):.3f}%, "
        f"most {max(every):.3f}%; optimal in {sum(g < 1e-9 for g in every)} of {len(every)} runs"
    )
    show(["instance", "mean gap, %"], [[n, fmean(g)] for n, g in gaps.items() if max(g) > 1e-9])


if __name__ == "__main__":
    lawrence = [name for name in benchmarks() if name.startswith("la")]
    found = {name: fronts(name, MODWWOPlus(), ("time", 10)) for name in lawrence}
    fast_ends(found)
    hypervolumes(found)
