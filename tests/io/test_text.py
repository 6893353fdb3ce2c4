import gzip
import tracemalloc

import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.io import InputWarning, benchmarks, errors

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

ROUTES = (((0, 5), (1, 7), (2, 4)), ((2, 6), (0, 9)))
STANDARD = "2 3\n0 5 1 7 2 4\n2 6 0 9\n"
TAILLARD = "Nb of jobs, Nb of Machines\n 2 3 77 88 30 20\nTimes\n5 7 4\n6 9\nMachines\n1 2 3\n3 1\n"
MINIZINC = """% machine, duration; job
n_jobs = 2;
n_machines = 3;
job_task_machine = array2d(jobs, tasks, [0, 1, 2,
  2, 0, -1]);
job_task_duration = array2d(1..2, 1..3, [5, 7, 4, 6, 9, -1]);
"""
FLEXIBLE_MINIZINC = """no_mach = 3; no_jobs = 2; tasks = [1..2, {3}]; optts = [{1}, 2..3, {4}];
optt_mach = [1, 3, 2, 2]; optt_dur = [5, 3, 4, 6];"""
GRID = """#Num of jobs: 2
#Num of machines: 3
            task 0          task 1          task 2
  job id  machine  dur    machine  dur    machine  dur
--------  -------  ---    -------  ---    -------  ---
       0        0    5          1    7          2    4
       1        2    6          0    9
"""
LIBRARY = (
    "Two shops.\n  34, 391-401.\n+++++\n\n instance one\n\n+++++\n 1x1 shop (Table 1)\n1 1\n0 3\n"
    f"+++++\n instance two\n+++++\n 2 jobs on 3 machines\n{STANDARD}+++ EOF +++\n"
)


@pytest.mark.parametrize(
    "content",
    [
        STANDARD,
        "# job, machine, time\n" + STANDARD,
        "# a shop\nMy shop\n\n2\t3 # jobs, machines\n0 5.0 1 7 2 4e0\n\n# next\n  2 6 0 9",
        "2 3\n0 5 1 7 2 4 -1 -1\n2 6 0 9 -1 -1 -1 -1\n",
        "2 3\n1 5 2 7 3 4\n3 6 1 9\n",
        STANDARD.replace("\n", "\r"),
        STANDARD.replace("\n", "\r\n").encode("utf-8-sig"),
        STANDARD.encode("utf-16"),
        STANDARD.encode("utf-16-be"),
        ("# Größe\n" + STANDARD).encode("cp1252"),
        gzip.compress(STANDARD.encode(), mtime=0),
        TAILLARD,
        MINIZINC,
        "mc = [| 1, 2, 3 | 3, 1, 0 |]; /* times */ d = [| 5, 7, 4 | 6, 9, -1 |]",
        GRID,
        "| job | machine | time | machine | time |\n|---|\n| A | 0 | 5 | 1 7 2 4\n| B | 2 6 0 9 |",
        "2 3\n5 7 4\n6 9 -1\n1 2 3\n3 1 0\n",
        "2 3\n5 7 4\n6 9 -1\n0 1 2\n2 0 -1\n",
        "2 3\n5 7 4\n6 9 0\n1 2 3\n3 1 -1\n",
        "2 3\n# machines\n0 1 2\n2 0\n# durations\n5 7 4\n6 9\n",
        "2 3 1\n3 1 1 5 1 2 7 1 3 4\n2 1 3 6 1 1 9\n",
        "2 3\n3 1 1 5 1 2 7 1 3 4\n2 1 3 6 1 1 9\n",
    ],
)
def test_each_layout_gives_the_same_routes(write, content):
    assert load_instance(write(content)).routes == ROUTES


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no shop was found"),
        ("3 3\n0 5\n2 6\n", "line 1: the header states 3 jobs, but is followed by 2 rows"),
        ("1 3\n0 5 1 7\n2 6 0 9\n", "line 1: the header states 1 job, but is followed by 2 rows"),
        ("2 3\n0 5 1 7x\n2 6\n", "line 2: the stray token '7x'"),
        ("2 3\n0 5\nx 6\n", "before 'x 6' on line 3"),
        ("2 3x\n1 5\n0 3\n", "line 1: the stray token '3x'"),
        ("2 3\n0 5\n2 -6\n", "line 3: the time -6 is negative"),
        ("2 3\n0 5 1\n2 6\n", "line 2: a time or a machine is missing"),
        ("2 3\n0 5 -1 -1 1 2\n2 6\n", "line 2: a machine must be"),
        ("2 3\n0 5\n3 6\n", "line 3: machine 3 contradicts the stated count of 3"),
        ("1 1\n0 nan\n", "line 2: the stray token 'nan'"),
        ("1 1\n0 1e999\n", "line 2: a number is too large"),
        (TAILLARD.replace("6 9", "6"), "line 5: this job has 1 time, but 2 machines on line 8"),
        (TAILLARD.replace("6 9\n", ""), "1 in the first matrix and 2 in the second"),
        ("1 2 1.5\n2 1 1 5 2 1 3 1 4\n", "line 2: operation 2 has two different times"),
        ("1 2 1.5\n2 1 1 5 2 1 3 7 4\n", "line 2: machine 7 contradicts"),
        ("2 3\n5 7 4\n6 9 -1\n0 1 2\n2 1 0\n", "line 3: the time -1 is negative"),
        (GRID.replace("jobs: 2", "jobs: 3"), "states 3 jobs, but the table has 2 rows"),
        (MINIZINC.replace("9, -1", "9"), "line 6: 5 numbers cannot make 2 equal rows"),
        (MINIZINC.replace("= 3;", "= 3"), "line 3: expected one assignment"),
        ("n = 1; d = [| 1, 2 |];", "needs one array of machines"),
        (FLEXIBLE_MINIZINC.replace("2..3", "2..4"), "each number from 1 to 4 once"),
        ("1 2 1\n3 1 1 5 1 2 3\n", "line 2: the row states 3 operations"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" * 3, "not a text file"),
        (gzip.compress(STANDARD.encode(), mtime=0)[:-9], "gzip data is damaged"),
    ],
)
def test_a_fault_gets_the_file_the_line_and_the_cause(write, content, message):
    with pytest.raises(ValueError, match=rf"shop\.txt.*{message}"):
        load_instance(write(content))


@pytest.mark.parametrize(
    "content",
    [
        "2 3 1.33\n2 1 1 5 2 3 3 2 4\n1 1 2 6\n",
        "2 3\n2 1 1 5 2 3 3 2 4\n1 1 2 6",
        FLEXIBLE_MINIZINC,
    ],
)
def test_a_flexible_shop_keeps_each_alternative(write, content):
    shop = load_instance(write(content), energy_seed=3)
    options = [[(o.machine, o.duration) for o in s.options] for job in shop.jobs for s in job.steps]
    assert options == [[("1", 5)], [("3", 3), ("2", 4)], [("2", 6)]]
    assert (shop.name, shop.machine_names) == ("shop", ("1", "2", "3"))
    assert shop.power == load_instance(write(STANDARD), energy_seed=3).power


def test_one_of_many_instances_is_chosen_by_name_or_position(write):
    path = write(LIBRARY)
    assert load_instance(path, which="TWO") == load_instance(f"{path}#2")
    assert (load_instance(path, which=2).routes, load_instance(path, which=1).name) == (
        ROUTES,
        "one",
    )
    for which in (None, 0, 3, "three"):
        with pytest.raises(ValueError, match=r"holds 2 instance.*: 1 one, 2 two"):
            load_instance(path, which=which)
    for text in (TAILLARD, STANDARD):
        assert load_instance(write(text * 3), which=3).routes == ROUTES


def test_a_file_without_energy_data_says_so(write):
    with pytest.warns(InputWarning, match="benchmark model was assumed") as caught:
        load_instance(write(STANDARD))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (STANDARD.replace("2 3", "2 4"), "states 4 machines, but uses only 3"),
        ("4 2\n" + "0 1 1 2\n" * 3 + "0 1", "line 5: only this job does not have 2 operations"),
    ],
)
def test_what_is_allowed_but_looks_like_a_slip_gets_a_warning(write, content, warning):
    with pytest.warns(InputWarning, match=warning):
        load_instance(write(content))


def test_a_huge_header_allocates_nothing(write):
    tracemalloc.start()
    for header in ("1000000000 5", "1 1000000000"):
        with pytest.raises(ValueError, match=r"line 1: .* limit of 1,000,000"):
            load_instance(write(f"{header}\n0 1\n"))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000_000


def test_the_limits_on_size_hold(write, monkeypatch):
    monkeypatch.setattr(errors, "MAX_BYTES", 10_000)
    with pytest.raises(ValueError, match="limit of 10,000 bytes"):
        load_instance(write(gzip.compress(b" " * 20_000)))
    monkeypatch.setattr(errors, "MAX_OPERATIONS", 4)
    with pytest.raises(ValueError, match="line 3: there are more operations"):
        load_instance(write(STANDARD))


def test_every_benchmark_loads_with_its_size_and_bounds():
    assert len(benchmarks()) == 162
    for name, benchmark in benchmarks().items():
        instance = load_instance(name)
        assert instance.n_operations == benchmark.n_jobs * benchmark.n_machines
        longest_job = max(sum(time for _, time in route) for route in instance.routes)
        assert longest_job <= benchmark.lower_bound <= benchmark.upper_bound
    assert load_instance("LA01").routes[0] == ((1, 21), (0, 53), (4, 95), (3, 55), (2, 34))


def test_an_unknown_name_suggests_close_ones(tmp_path):
    with pytest.raises(ValueError, match=r"Did you mean .*ft10"):
        load_instance("ft1")
    with pytest.raises(FileNotFoundError):
        load_instance(tmp_path / "missing.txt")


@pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")
@pytest.mark.parametrize("layout", ["standard", "tabs", "fjs", "matrices"])
def test_a_job_may_be_longer_than_a_cell_of_a_csv_file(write, layout):
    n = 40_000
    route = [(k if layout == "matrices" else k % 5, 100 + k % 7) for k in range(n)]
    pairs = " ".join(f"{k} {time}" for k, time in route)
    text = {
        "standard": f"1 5\n{pairs}",
        "tabs": "# a, b\n# c, d\n# e, f\n" + f"1 5\n{pairs}".replace(" ", "\t"),
        "fjs": f"1 5 1\n{n} " + " ".join(f"1 {k + 1} {time}" for k, time in route),
        "matrices": f"1 {n}\n{' '.join(str(time) for _, time in route)}\n"
        + " ".join(str(k + 1) for k, _ in route),
    }[layout]
    assert list(load_instance(write(text)).routes[0]) == route
