"""MiniZinc data (.dzn): a matrix of machines and one of durations, or the flexible shop's lists.

The names differ from model to model, so the matrices are known by what their names contain. The
flexible layout is that of the MiniZinc benchmarks: `tasks`, `optts`, `optt_mach` and `optt_dur`.
"""

import re

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.readers import matrices
from pymoo_wwo.io.readers.entry import Arguments, numbered_shop
from pymoo_wwo.io.readers.flexible import flexible_shop
from pymoo_wwo.io.readers.lines import Line
from pymoo_wwo.support.wording import counted

_COMMENT = re.compile(r"%[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_ASSIGNMENT = re.compile(r"\s*([A-Za-z]\w*)\s*=([^=]*)")
_JOB_COUNT = re.compile(r"n|(n|no|nb|num)?_?jobs?", re.IGNORECASE)
_MACHINE_COUNT = re.compile(r"m|(n|no|nb|num)?_?(machines?|mach|mchs)", re.IGNORECASE)
_MACHINES = re.compile(r"mc?|(?!.*(dur|time)).*mach.*", re.IGNORECASE)
_DURATIONS = re.compile(r"d|pt?|times?|(?!.*set_?up).*(dur|proc).*", re.IGNORECASE)
_FLEXIBLE = ("tasks", "optts", "optt_mach", "optt_dur")

#: What is assigned to each name, and on which line.
Data = dict[str, Line]


def is_minizinc(text: str) -> bool:
    """Whether a text starts with an assignment that ends in a semicolon, and has an array."""
    start = _COMMENT.sub("", text[:100_000])
    return re.match(r"\s*[A-Za-z]\w*\s*=[^=;]*(;|\Z)", start) is not None and "[" in start


def read(text: str, origin: Origin) -> Arguments:
    """The shop in a data file."""
    data = _assignments(text, origin)
    n_jobs, n_machines = (_count(data, name, origin) for name in (_JOB_COUNT, _MACHINE_COUNT))
    used: tuple[str, ...]
    if all(name in data for name in _FLEXIBLE):
        shop, used = _flexible(data, n_jobs, n_machines, origin), _FLEXIBLE
    else:
        names = (
            _array(data, _DURATIONS, "durations", origin),
            _array(data, _MACHINES, "machines", origin),
        )
        times, machines = (_rows(data[name], n_jobs, origin) for name in names)
        if len(times) != len(machines):
            raise origin.error(
                times[0].number,
                f"durations for {counted(len(times), 'job')}, but machines for {len(machines)}",
            )
        routes = matrices.read_routes(times, machines, origin)
        numbers = {machine for route in routes for machine, _ in route}
        count = n_machines or max(numbers) + (0 in numbers)
        shop = numbered_shop(routes, [row.number for row in machines], count, 1, origin)
        used = names
    for name, value in data.items():
        if "[" in value.text and name not in used:
            origin.warn(value.number, f"the array {name} was ignored")
    return shop


def _assignments(text: str, origin: Origin) -> Data:
    data, line = {}, 1
    for item in _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text).split(";"):
        first = line + item.count("\n", 0, len(item) - len(item.lstrip()))
        line += item.count("\n")
        if not item.strip():
            continue
        match = _ASSIGNMENT.fullmatch(item)
        if match is None:
            raise origin.error(first, "expected one assignment, NAME = VALUE, and a semicolon")
        if match[1] in data:
            raise origin.error(first, f"{match[1]} is assigned twice")
        data[match[1]] = Line(first, match[2].strip(), is_comment=False)
    return data


def _count(data: Data, pattern: re.Pattern[str], origin: Origin) -> int | None:
    for name, value in data.items():
        if pattern.fullmatch(name) and value.text.isdecimal():
            return value.whole(value.values(origin)[0], name, origin, least=1)
    return None


def _array(data: Data, pattern: re.Pattern[str], what: str, origin: Origin) -> str:
    arrays = [name for name, value in data.items() if "[" in value.text]
    names = [name for name in arrays if pattern.fullmatch(name)]
    if len(names) != 1:
        raise origin.error(
            None,
            f"this MiniZinc data needs one array of {what}, named like job_task_{what[:-1]}, "
            f"but has {', '.join(names or arrays)[:200]}",
        )
    return names[0]


def _inside(array: Line) -> str:
    return array.text.partition("[")[2].rpartition("]")[0]


def _numbers(text: str, array: Line) -> Line:
    return array._replace(text=" ".join(text.replace(",", " ").split()))


def _rows(array: Line, n_jobs: int | None, origin: Origin) -> list[Line]:
    """The rows of ``[| 1, 2 | 3, 4 |]``, or of ``array2d(jobs, tasks, [1, 2, 3, 4])``."""
    inside = _inside(array)
    if "|" in inside:
        rows = [_numbers(row, array) for row in inside.split("|") if row.strip()]
    else:
        words = _numbers(inside, array).text.split()
        span = re.match(r"array2d\s*\(\s*([0-9]{1,9})\s*\.\.\s*([0-9]{1,9})", array.text)
        count = int(span[2]) - int(span[1]) + 1 if span else n_jobs
        if count is None:
            raise origin.error(array.number, "the number of jobs is not stated: add n_jobs")
        if count < 1 or not words or len(words) % count:
            raise origin.error(
                array.number, f"{counted(len(words), 'number')} cannot make {count} equal rows"
            )
        width = len(words) // count
        rows = [
            _numbers(" ".join(words[i : i + width]), array) for i in range(0, len(words), width)
        ]
    _check_job_count(len(rows), n_jobs, array, origin)
    return rows


def _check_job_count(found: int, stated: int | None, array: Line, origin: Origin) -> None:
    if not found or stated not in (None, found):
        raise origin.error(
            array.number,
            f"expected {counted(stated, 'job') if stated else 'jobs'}, but it has {found}",
        )


def _flexible(data: Data, n_jobs: int | None, n_machines: int | None, origin: Origin) -> Arguments:
    tasks, optts, machines, times = (data[name] for name in _FLEXIBLE)
    numbers, durations = (_numbers(_inside(a), a).values(origin) for a in (machines, times))
    if len(numbers) != len(durations):
        raise origin.error(
            times.number,
            f"{counted(len(durations), 'time')} for {counted(len(numbers), 'machine')}",
        )
    visits = [
        (machines.whole(number, "a machine", origin), times.time(duration, origin))
        for number, duration in zip(numbers, durations, strict=True)
    ]
    steps = [[visits[i - 1] for i in group] for group in _partition(optts, len(visits), origin)]
    routes = [[steps[i - 1] for i in group] for group in _partition(tasks, len(steps), origin)]
    _check_job_count(len(routes), n_jobs, tasks, origin)
    count = n_machines or int(max(numbers)) + (0 in numbers)
    return flexible_shop(routes, [machines.number] * len(routes), count, 1, origin)


def _partition(array: Line, size: int, origin: Origin) -> list[list[int]]:
    """Sets such as ``1..3`` and ``{4, 5}``, which together hold each of 1 to `size` once."""
    groups: list[list[int]] = []
    fault = origin.error(array.number, f"the sets must hold each number from 1 to {size} once")
    left = size
    for low, high, listed in re.findall(
        r"\b([0-9]{1,9})\s*\.\.\s*([0-9]{1,9})|\{([^{}]*)\}", _inside(array)
    ):
        group = range(int(low), int(high) + 1) if low else _numbers(listed, array).values(origin)
        left -= len(group)
        if left < 0 or not group:
            raise fault
        groups.append(sorted(map(int, group)))
    if not groups or sorted(i for group in groups for i in group) != list(range(1, size + 1)):
        raise fault
    return groups
