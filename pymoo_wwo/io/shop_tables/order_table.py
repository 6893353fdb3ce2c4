"""A table of orders, whose operations are those of their products' routings."""

from collections import Counter
from collections.abc import Sequence

from pymoo_wwo.io.shop_tables.details import job_details
from pymoo_wwo.io.shop_tables.job_rows import JobTerms, job_names, quantities_of
from pymoo_wwo.io.shop_tables.links import LinkCells, Steps, links_of
from pymoo_wwo.io.shop_tables.operation_table import OperationTable
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.columns import natural_order
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.rivals import owners_of
from pymoo_wwo.io.tables.spelling import name_key, squeeze
from pymoo_wwo.shop.job import Job
from pymoo_wwo.shop.link import Link
from pymoo_wwo.support.options import suggestion


def ordered_routings(orders: Records, routings: Sequence[Records]) -> list[Records]:
    """The routings without the products that nobody has ordered, whose faults do not matter."""
    products = orders.filled("product", orders.names("product"))
    keys = {name: name_key(name) for name in set(products)}
    known = {
        name: name_key(name) for records in routings for name in dict.fromkeys(owners_of(records))
    }
    missing = set(keys.values()) - set(known.values())
    for row in (row for row, name in enumerate(products) if keys[name] in missing):
        hint = suggestion(products[row], known) or (
            f" The orders name it under {orders.title('product')}, and the routings under "
            f"{routings[0].title('product')}; --column product=HEADER chooses another column."
        )
        raise orders.error(row, f"the product {products[row]!r} has no routing.{hint}")
    ordered = set(keys.values())
    for records in routings:
        names = owners_of(records)
        if unused := {row for row, name in enumerate(names) if known[name] not in ordered}:
            _warn_of_slips(records, names, unused)
            records.remarks.append(f"{len(unused)} row(s) are of products that were not ordered")
            records.drop(unused)
    return [records for records in routings if records.body]


def _warn_of_slips(records: Records, names: list[str], unused: set[int]) -> None:
    """A misspelt product would take an operation out of its routing without a word."""
    used = {squeeze(name): name for row, name in enumerate(names) if row not in unused}
    counts = Counter(names)
    for row in sorted(unused):
        is_inside = 0 < row < len(names) - 1 and names[row - 1] == names[row + 1]
        is_inside = is_inside and row - 1 not in unused and counts[names[row]] == 1
        if twin := names[row - 1] if is_inside else used.get(squeeze(names[row])):
            cause = f"nobody has ordered {names[row]!r}, so this row is no operation of {twin!r}"
            records.origin.warn(records.line(row), cause)
            return


def jobs_of_orders(
    orders: Records,
    routings: Sequence[OperationTable],
    clock: Clock,
    positions: SourcePositions,
    request: Request,
) -> tuple[list[Job], list[Link]]:
    """A job for each order, in the order of their names, and the links in and between them."""
    routes: dict[str, tuple[OperationTable, str, Steps]] = {}
    for table in routings:
        for product in table.owners:
            if name_key(product) in routes:
                other, twin, _ = routes[name_key(product)]
                raise table.records.error(
                    table.job_names.index(product),
                    f"the product {product!r} has a routing already, as {twin!r} in "
                    f"{other.records.origin.name}",
                )
            routes[name_key(product)] = table, product, table.route(product)
    products = orders.filled("product", orders.names("product"))
    found = [routes[name_key(product)] for product in products]
    orders.origin.check_size(None, sum(len(route) for _, _, route in found))
    rows = _rows_by_name(orders, products)
    is_counted = any(table.pieces for table in routings)
    quantities = quantities_of(orders, list(rows)) if is_counted else [1.0] * len(rows)
    terms, jobs = JobTerms(orders, clock, request.due_time), []
    steps_of = {name: found[row][2] for name, row in rows.items()}
    cells, arcs, links = LinkCells(orders, steps_of, request.earlier), [], []
    for name in natural_order(rows):
        table, product, route = found[rows[name]]
        if table.pieces:
            quantity = quantities[rows[name]]
            table.set_quantities((row, quantity) for own in route.values() for row in own)
        details = job_details(orders, [rows[name]])
        steps = table.steps(product, route, positions, details)
        jobs.append(terms.job(name, steps, [rows[name]], details))
        inner = [
            arc._replace(before=arc.before._replace(job=name), after=arc.after._replace(job=name))
            for arc in table.arcs(product)
        ]
        links += links_of(inner, steps_of, jobs[-1:], table.records, positions)
        arcs += [*cells.arcs(name, [(None, [rows[name]])]), *cells.parent_arcs(name, [rows[name]])]
    return jobs, sorted(links + links_of(arcs, steps_of, jobs, orders, positions), key=repr)


def _rows_by_name(orders: Records, products: list[str]) -> dict[str, int]:
    """The row of each job. It is named after its order, its product, or both if need be."""
    names = job_names(orders) if orders.has("job") else products
    counts, rows = Counter(names), dict[str, int]()
    for row, (name, product) in enumerate(zip(names, products, strict=True)):
        if counts[name] > 1 and name != product:
            name = f"{name} {product}"
        if rows.setdefault(name, row) != row:
            header = f"{orders.header('job').text}+HEADER" if orders.has("job") else "HEADER"
            raise orders.error(
                row,
                f"the order {name!r} is repeated; see {orders.where(rows[name])}. If another "
                f'column tells such orders apart, give --column "job={header}"',
            )
    return rows
