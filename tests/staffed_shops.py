"""Seeded small shops that mix links, people and tools with all older features."""

import numpy as np

from pymoo_wwo import (
    Changeover,
    Downtime,
    Instance,
    Job,
    Link,
    Machine,
    Option,
    Resource,
    Series,
    Shift,
    Step,
    Switching,
)

PEOPLE = ("people", "shifts", "pools", "crews", "setters", "tools")
ALL = ("links", *PEOPLE, "downtime", "changeovers", "switching", "prices")


def mixed_shop(seed, features=None, n_jobs=4, most_steps=4):
    """A shop with whole times and these features; by default with some of `ALL`."""
    rng = np.random.default_rng(seed)
    if features is None:
        features = [name for name in ALL if name == "people" or rng.random() < 0.6]
    machines = [_machine(rng, f"M{k}", features) for k in range(3)]
    jobs = [
        Job(
            f"J{j}",
            [_step(rng, features) for _ in range(rng.integers(1, most_steps + 1))],
            release=rng.integers(2) * rng.integers(10),
            due=rng.integers(10, 50),
            weight=rng.integers(1, 4),
        )
        for j in range(n_jobs)
    ]
    prices = Series([0, 5, 11, 17, 24], rng.integers(-1, 6, 4), every=24)
    return Instance.from_parts(
        jobs,
        machines,
        links=random_links(rng, jobs) if "links" in features else (),
        resources=_resources(features) if set(features) & set(PEOPLE) else (),
        prices=prices if "prices" in features else None,
    )


def _machine(rng, name, features):
    rules = {}
    if "downtime" in features and rng.random() < 0.7:
        rules["downtime"] = [Downtime(20, 24, 24), Downtime(9, rng.integers(10, 13), 24)]
        rules["pausable"] = rng.random() < 0.7
    if "changeovers" in features and rng.random() < 0.5:
        rules["changeovers"] = [Changeover("a", "b", 2), Changeover("b", "a", 1)]
    if "switching" in features and rng.random() < 0.5:
        rules["switching"] = Switching(1, 2, 1, 1)
    return Machine(name, [1, 2], [2, rng.integers(5, 9)], 1, **rules)


def _resources(features):
    def shifts(*rows):
        return [Shift(a, b, 24, count) for a, b, count in rows] if "shifts" in features else []

    away = [Downtime(26, 31)] if "shifts" in features else []
    return [
        Resource("Ann", skills=["turn", "set"], shifts=shifts((0, 8, None)), downtime=away),
        Resource("Bob", skills=["turn", "mill"], shifts=shifts((2, 18, None))),
        Resource("Cy", skills=["mill", "set"]),
        Resource("Pool", 3, skills=["mill"], shifts=shifts((0, 8, 3), (8, 14, 1), (14, 21, 2))),
        Resource("Die", 1),
        Resource("Jig", 2),
    ]


def _step(rng, features):
    needs = {}
    if "people" in features and rng.random() < 0.85:
        names = ["Ann", "turn", ["Bob", "Cy"], *["Pool", "Pool", "mill"] * ("pools" in features)]
        needs["worker"] = names[rng.integers(len(names))]
        if "crews" in features:
            needs["crew"] = rng.choice([0, 0.5, 0.5, 1, 1 if needs["worker"] == "Ann" else 2])
        if "setters" in features and rng.random() < 0.5:
            needs |= [{"setup_worker": "set"}, {"setup_crew": 1}][rng.integers(2)]
    if "tools" in features:
        needs["tools"] = [tool for tool in ("Die", "Jig") if rng.random() < 0.35]
    options = [
        Option(f"M{k}", 2 * rng.integers(1, 4), rng.integers(3), **needs)
        for k in rng.permutation(3)[: rng.integers(1, 3)]
    ]
    if "worker" in needs and rng.random() < 0.2:  # Somebody else takes another time.
        options.append(Option(options[0].machine, 2, 1, worker="Cy"))
    return Step(options, family="ab"[rng.integers(2)], lag=rng.integers(2) * rng.integers(4))


def random_links(rng, jobs):
    """Branches in any order within jobs, and links from earlier jobs to later ones."""
    links = []
    for j, job in enumerate(jobs):
        if rng.random() < 0.6:
            steps = [(job.name, str(i)) for i in rng.permutation(len(job.steps))]
            pairs = [(a, b) for i, b in enumerate(steps) for a in steps[:i]]
            links += [Link(*pair) for pair in pairs if rng.random() < 0.5]
        if j and (j == 1 or rng.random() < 0.5):
            ends = [
                (end.name, str(rng.integers(len(end.steps)))) if rng.random() < 0.6 else end.name
                for end in (jobs[rng.integers(j)], job)
            ]
            links.append(Link(*ends))
    return links
