"""Whose shifts or downtime each row of such a table has: that of machines, or of workers."""

from collections.abc import Collection

from pymoo_wwo.io.shop_tables.machine_names import MachineNames
from pymoo_wwo.io.tables.records import Records


def owners_by_row(
    records: Records, names: MachineNames, workers: Collection[str]
) -> list[tuple[str, ...] | None]:
    """The machines and workers of each row; None where it names nobody.

    Beside a machine, a worker shares its shift. Beside its downtime, that is who repairs it.
    """
    is_shifts = records.kind == "shifts"
    role = "resource" if is_shifts else "machine"
    owners = names.in_column(records, role)
    if not workers and records.has("worker") and (records.has(role) or not is_shifts):
        if None in (owner for owner, w in zip(owners, records.names("worker"), strict=True) if w):
            records.ignore("worker", "no operation needs a worker. Its rows hold for all machines")
        records.columns.pop("worker", None)
    cells = records.names("worker")
    skipped = {
        row
        for row, cell in enumerate(cells)
        if cell and owners[row] and not (is_shifts and names.knows(cell))
    }
    if any(names.knows(cells[row] or "") for row in skipped):
        records.warn_once("a row that names a machine and a worker stops the machine alone")
    pairs = zip(owners, names.in_column(records, "worker", but=skipped), strict=True)
    return [tuple(dict.fromkeys((*(one or ()), *(other or ())))) or None for one, other in pairs]
