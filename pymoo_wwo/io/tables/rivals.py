"""What to do about a second column that could play a role: nothing, a note, or a refusal."""

from collections.abc import Hashable, Sequence

from pymoo_wwo.io.errors import InputError
from pymoo_wwo.io.tables.columns import NAMING, OWNERS, Claim, natural_order
from pymoo_wwo.io.tables.records import Records, carried_down
from pymoo_wwo.io.tables.spelling import spellings, squeeze
from pymoo_wwo.io.tables.table import in_words
from pymoo_wwo.io.tables.vocabulary.hints import ORDER_PARTS

_ORDER_PARTS = spellings(ORDER_PARTS)


def settle_rivals(records: Records, role: str, best: Claim, others: Sequence[Claim]) -> None:
    """Refuse an equal claim that would give another shop, and warn of a weaker one."""
    for rival in others:
        if not _differs(records, role, best, rival):
            continue
        first, second = (records.headers[claim.column].text for claim in (best, rival))
        remedy = f'--column "{role}={second}"'
        if _cannot_be_left(records, role, best, rival):
            both = f' or "{role}={first}+{second}"' if role in ("job", "operation") else ""
            if role == "job" and records.kind in OWNERS and best.group < rival.group:
                both += f'; if rows repeat for each component, give "component={second}"'
            raise records.error(
                None,
                f"both {first!r} and {second!r} could be the {in_words(role)}: "
                f'choose with --column "{role}={first}" or "{role}={second}"{both}',
            )
        records.origin.warn(
            records.sheet.header_line,
            f"{first!r} was taken as the {in_words(role)}, and {second!r}, which differs, was "
            f"ignored; to use that instead, give {remedy}",
        )
        records.noted.add(rival.column)


def refuse_mixed_parts(records: Records) -> None:
    """Refuse rows of one operation that belong to different lines of an order, or versions.

    They would pass for alternatives, and all but one of them would never be done.
    """
    used = {*records.columns.values(), *(i for at in records.sources.values() for i in at)}
    for column, text in enumerate(records.sheet.headers):
        is_part = not _ORDER_PARTS.isdisjoint((squeeze(text), squeeze(text.split("_")[-1])))
        if is_part and column not in used and _splits(_operations(records), records.texts(column)):
            raise mixed_parts(records, text)


def mixed_parts(records: Records, header: str) -> InputError:
    """The error for rows of one operation that a column shows to be of different things."""
    role = OWNERS[records.kind]
    joined = f'give --column "job={records.header(role).text}+{header}"'
    return records.error(
        None,
        f"rows of one {role} and operation differ in {header!r}. If that tells {role}s apart, "
        f"{joined if role == 'job' else 'keep one routing for each'}; "
        "if the rows are alternatives, remove the column",
    )


def gives_order(records: Records, column: int) -> bool:
    """Whether a column numbers the rows of each job, with no number twice."""
    texts = records.texts(column)
    pairs = set(zip(owners_of(records), texts, strict=True))
    return all(texts) and _are_numbers(texts) and len(pairs) == len(texts)


def owners_of(records: Records) -> list[str]:
    """Each row's job, or in routings its product, as it is written."""
    role = OWNERS.get(records.kind, "job")
    if not records.has(role):
        return [""] * len(records.body)
    return carried_down(records.texts(records.columns[role]))


def _differs(records: Records, role: str, best: Claim, rival: Claim) -> bool:
    ours, theirs = records.texts(best.column), records.texts(rival.column)
    if role not in NAMING:
        return ours != theirs
    if role in ("worker", "setup worker", "tool") and any(
        other and not own for own, other in zip(ours, theirs, strict=True)
    ):
        return True
    if role == "operation":
        if _splits(_operations(records), theirs):
            return True
        return _are_numbers(theirs) and _order(records, ours) != _order(records, theirs)
    if role in ("job", "product") and records.has("operation") and len(set(theirs)) == len(theirs):
        return _splits(_operations(records), theirs)  # Else it only numbers the rows.
    # A coarser column, as the product is beside the order, is no rival.
    return _splits(carried_down(ours), theirs) or (best[:2] == rival[:2] and _splits(theirs, ours))


def _cannot_be_left(records: Records, role: str, best: Claim, rival: Claim) -> bool:
    """Whether the claims are equal, or else rows that the rival tells apart would become one."""
    theirs = records.texts(rival.column)
    if role == OWNERS.get(records.kind, "job"):
        if records.has("operation"):
            return best[:2] == rival[:2] or _splits(_operations(records), theirs)
        return role == "product" or best.group > 0 or rival.group == 0
    if role == "operation" and _are_numbers(theirs) and _splits(_operations(records), theirs):
        return True
    return best[:2] == rival[:2]


def _splits(groups: Sequence[Hashable], texts: Sequence[str]) -> bool:
    """Whether the rows of some group differ in their texts."""
    pairs = {(group, text) for group, text in zip(groups, texts, strict=True) if text}
    return len(pairs) > len({group for group, _ in pairs})


def _operations(records: Records) -> list[tuple[str, str]]:
    return list(zip(owners_of(records), records.texts(records.columns["operation"]), strict=True))


def _are_numbers(texts: list[str]) -> bool:
    return all(text.replace(".", "", 1).isdecimal() for text in set(texts) - {""})


def _order(records: Records, texts: list[str]) -> list[int]:
    """The rows, job by job, in the order that a column gives them."""
    ranks = {text: rank for rank, text in enumerate(natural_order(set(texts)))}
    jobs, is_numbered = owners_of(records), all(text[-1:].isdigit() for text in ranks if text)
    return sorted(range(len(texts)), key=lambda row: (jobs[row], is_numbered * ranks[texts[row]]))
