"""How busy a schedule keeps the machines, workers and tools, in a few lines."""

from collections.abc import Iterator, Sequence

from pymoo_wwo.shop.schedule import Schedule, Utilisation

_MOST_NAMED = 12  # of each kind; plan.xlsx has all
_WIDTH = 100


def utilisation(schedule: Schedule) -> Iterator[str]:
    """The bottleneck, and then each kind from the busiest down."""
    rows = sorted(schedule.utilisation(), key=lambda row: -round(row.share, 9))
    if not (busiest := rows[0]).share:
        return
    yield (
        f"Bottleneck: {busiest.kind} {busiest.name}, busy for {busiest.share:.0%} of the time "
        "on duty until the work ends."
    )
    for kind in ("machine", "worker", "tool") if len(rows) > 1 else ():
        if own := [row for row in rows if row.kind == kind]:
            yield from _wrapped(f"  {kind}s".ljust(11), list(_shares(own)))


def _shares(rows: Sequence[Utilisation]) -> Iterator[str]:
    count = len(rows) if len(rows) <= _MOST_NAMED + 1 else _MOST_NAMED
    yield from (f"{row.name} {row.share:.0%}" for row in rows[:count])
    if rest := rows[count:]:
        yield f"and {len(rest):,} more, from {rest[0].share:.0%} down to {rest[-1].share:.0%}"


def _wrapped(label: str, items: Sequence[str]) -> Iterator[str]:
    """Lines that break only between items, because a name may have spaces."""
    line = f"{label}{items[0]}"
    for item in items[1:]:
        if len(line) + len(item) + 3 > _WIDTH:
            yield f"{line},"
            line = " " * len(label) + item
        else:
            line += f", {item}"
    yield line
