"""``pymoo-wwo instances``"""

from argparse import Namespace

from pymoo_wwo.io import benchmarks


def run(options: Namespace) -> int:
    """List the benchmarks, each family under its citation."""
    found = [b for name, b in benchmarks().items() if name.startswith(options.prefix.lower())]
    if not found:
        raise ValueError(f"no benchmark's name starts with {options.prefix!r}")
    print("name   jobs x machines  least makespan at speed 1 (or its bounds)")
    citation = None
    for benchmark in found:
        if benchmark.citation != citation:
            citation = benchmark.citation
            print(f"\n# {citation}")
        bounds = "-".join(map(str, sorted({benchmark.lower_bound, benchmark.upper_bound})))
        print(f"{benchmark.name:6} {benchmark.n_jobs:4} x {benchmark.n_machines:<8}  {bounds}")
    return 0
