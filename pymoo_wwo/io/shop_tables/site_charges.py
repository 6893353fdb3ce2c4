"""A table of demand charges: a rate for the peak within each row's hours."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from pymoo_wwo.io.content import read_bytes, split_choice
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.series.alignment import Alignment, file_zone
from pymoo_wwo.io.series.axis import Axis, single_intervals, tariff_steps
from pymoo_wwo.io.series.conversion import conversion, kilowatts
from pymoo_wwo.io.series.headers import has_word, site_table_named, time_role
from pymoo_wwo.io.series.intervals import RowFaults
from pymoo_wwo.io.series.layout import layout_of, time_columns
from pymoo_wwo.io.series.rates import rate_unit
from pymoo_wwo.io.series.records import SeriesRecords, listing
from pymoo_wwo.io.series.shapes import Shaped
from pymoo_wwo.io.series.slots import Slot, read_slots
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.site_numbers import demand_unit
from pymoo_wwo.io.tables.code_pages import decode_table
from pymoo_wwo.io.tables.numbers import parse_number, split_amount
from pymoo_wwo.io.tables.sheet import Sheet, csv_sheet
from pymoo_wwo.io.tables.sheet_choice import chosen_sheet
from pymoo_wwo.io.tables.table import Row, as_text
from pymoo_wwo.io.tables.totals import says_total
from pymoo_wwo.io.tables.vocabulary.series import CHARGE_HEADERS
from pymoo_wwo.io.tables.workbook import is_workbook, workbook_sheets
from pymoo_wwo.shop.shift import Shift
from pymoo_wwo.shop.site import DemandCharge
from pymoo_wwo.shop.units import Units
from pymoo_wwo.support.wording import counted

KIND = "demand-charge"
_MOST_ROWS = 100


class ChargeTable:
    """The rows of start, end, days, rate and paid. One without times holds at all hours.

    Attributes
    ----------
    needs_unit
        Whether it has real times, which a shop without a unit of time has no place for.
    currencies
        Those that the rates name, once `charges` has read them.
    """

    def __init__(self, sheets: Sequence[Sheet], request: Request) -> None:
        chosen = request.choices.of_kind(KIND)
        sheet = _only_sheet(sheets, request)
        self._rows = rows = _ChargeRecords(Shaped(sheet), KIND)
        self.origin = rows.origin
        self.currencies: set[str | None] = set()
        if len(rows.body) > _MOST_ROWS:
            raise rows.error(None, f"there are more demand charges than the limit of {_MOST_ROWS}")
        self._remarks = {role: self._find(role, chosen.get(role)) for role in (KIND, "paid")}
        if not rows.has(KIND):
            cause = (
                f"no column has the rate: name one of {rows.named()} with --column {KIND}=HEADER"
            )
            raise rows.error(None, cause)
        self._read_times(sheet, chosen, request)
        unmatched = [r for r, header in chosen.items() if header and rows.choose(header)[0] is None]
        request.choices.mark_used(KIND, but=set(unmatched) - {KIND, "paid"})

    def _find(self, role: str, choice: str | None) -> str:
        """Settle the column of a role, and give the unit that the user added to it."""
        rows = self._rows
        column, remark = rows.choose(choice or "")
        found = [i for i, label in enumerate(rows.labels) if _role_of(label) == role]
        if column is None and choice and not choice.startswith("["):
            raise rows.error(None, f"{choice!r} does not name one column, of {rows.named()}")
        if column is None and choice != "" and len(found) > 1:
            cause = f"several columns could be the {role}: choose with --column {role}=HEADER"
            raise rows.error(None, f"{cause} from {rows.named(found)}")
        if column is not None or (found and choice != ""):
            rows.columns[role] = found[0] if column is None else column
        return remark

    def _read_times(self, sheet: Sheet, chosen: dict[str, str], request: Request) -> None:
        self._timed = timed = _ChargeRecords(Shaped(sheet), KIND)
        columns = [c.position for c in time_columns(timed, chosen)]
        if "days" in chosen and (days := timed.choose(chosen["days"])[0]) is not None:
            timed.labels[days] = "days"
            columns.append(days)
        self._ignored = [
            i
            for i in range(len(timed.labels))
            if i not in (*columns, *self._rows.columns.values()) and any(timed.texts(i))
        ]
        for label in (timed.labels[i] for i in self._ignored):
            if time_role(label) or has_word(label, CHARGE_HEADERS["season"]):
                raise timed.error(
                    None,
                    f"{label!r} cannot be read, and all rows would add up: keep the rows that "
                    "hold for this plan, with times like 08:00 or days like Mon-Fri, and remove it",
                )
        untimed = {r for r in range(len(timed.body)) if not any(timed.texts(i)[r] for i in columns)}
        timed.drop(untimed)
        self._slots: list[Slot] = []
        if timed.body:
            layout = layout_of(timed, time_columns(timed, chosen))
            self._slots = read_slots(timed, layout, request.date_order)
            zone, evidence = file_zone(timed, layout, self._slots, request.zone)
            self._alignment = Alignment(timed, self._slots, zone, evidence, request.zone)
        self.needs_unit = any(slot.needs_unit for slot in self._slots)

    def charges(self, units: Units, paid: float) -> tuple[list[DemandCharge], str]:
        """A charge for each row, and a note. `paid` is for the rows that give none."""
        rows, hours, notes = self._rows, {}, []
        if self._slots:
            axis = self._alignment.axis(units)
            hours = {self._timed.line(slot.row): self._hours(slot, axis) for slot in self._slots}
            notes.append(self._alignment.note(axis, units))
        charges = [
            DemandCharge(
                self._rate(row, units), self._paid(row, units, paid), hours=hours.get(line, ())
            )
            for row, (line, _) in enumerate(rows.body)
        ]
        notes += [f"ignored {rows.named(self._ignored)}"] * bool(self._ignored)
        used = (f"{role} = {rows.named([column])}" for role, column in rows.columns.items())
        return charges, "; ".join(
            [", ".join(used), f"{counted(len(charges), 'row')}, added up", *notes]
        )

    def _amount(self, row: int, role: str) -> tuple[float, str] | None:
        """A cell's number, and the texts that may have its unit."""
        rows = self._rows
        if not rows.has(role) or not (text := rows.texts(rows.columns[role])[row]):
            return None
        digits, unit = split_amount(text) or ("", "")
        number = parse_number(digits, rows.mark_for(digits, rows.line(row)))
        if number is None or not 0 <= number < 1e300:
            raise rows.error(row, f"{text!r:.40} under {rows.title(role)} is no number from 0 up")
        return number, self._remarks[role] or f"{unit} {rows.labels[rows.columns[role]]}"

    def _rate(self, row: int, units: Units) -> float:
        if (amount := self._amount(row, KIND)) is None:
            raise self._rows.error(row, "the rate is missing")
        if (unit := demand_unit(amount[1])) is None:
            cause = "the rate must be money per kW for the billing period, such as EUR/kW"
            raise self._rows.error(row, cause)
        self.currencies.add(unit.name)
        return amount[0] * (unit.size or 1) * kilowatts(units)

    def _paid(self, row: int, units: Units, otherwise: float) -> float:
        if (amount := self._amount(row, "paid")) is None:
            return otherwise
        unit = rate_unit(amount[1], "power")
        if unit.name == "kWh" or (unit.name is None and rate_unit(amount[1], "price").size):
            cause = "the peak paid must be a power, as a mean over the metering interval"
            raise self._rows.error(row, cause)
        return amount[0] * conversion(unit, [], "power", units, is_dated=False)[0]

    def _hours(self, slot: Slot, axis: Axis) -> list[Shift]:
        timed, ones = self._timed, [1.0] * len(self._timed.body)
        if slot.end is None:
            raise timed.error(slot.row, "the end is missing")
        if not slot.repeats:
            spans = [span[:2] for span in single_intervals([slot], ones, axis)]
            if not spans or spans[0][1] <= spans[0][0]:
                raise timed.error(slot.row, "the end is not after the start")
            return [Shift(*spans[0])]
        faults = RowFaults(timed, KIND, [], axis.show_wall)
        times, values, every, _ = tariff_steps([slot], ones, axis, faults, elsewhere=0.0)
        repeats_from = times[-1] - every
        spans = [span for span, value in zip(pairwise(times), values, strict=True) if value]
        once = [Shift(a, min(b, repeats_from)) for a, b in spans if a < repeats_from]
        return once + [Shift(max(a, repeats_from), b, every) for a, b in spans if b > repeats_from]


class _ChargeRecords(SeriesRecords):
    """A row may have nothing but its rate, so only one without a number is a remark."""

    def _is_remark(self, row: Row) -> bool:
        texts = [as_text(cell) for cell in row.cells]
        if not any(map(split_amount, texts)):
            return super()._is_remark(row)
        if says_total(texts[0]):
            cause = "this may be a sum of the rates: remove the row, or rename it if it is a charge"
            raise self.origin.error(row.line, cause)
        return False


def charge_sheets(given: str, request: Request) -> list[Sheet]:
    """The sheets of a file that may be the table."""
    path, choice = split_choice(given)
    origin, data = Origin(path), read_bytes(path)
    book = workbook_sheets(data, origin) if is_workbook(data) else []
    if choice is not None:
        return [chosen_sheet(book, choice, origin)]
    score = partial(_score, request=request)
    titled = [sheet for sheet in book if site_table_named(sheet.title) == KIND]
    return (
        titled
        or book
        or [csv_sheet(decode_table(data, origin, request.encoding), origin, score=score)]
    )


def _only_sheet(sheets: Sequence[Sheet], request: Request) -> Sheet:
    if len(sheets) > 1:
        cause = f"several sheets could give the demand charge: choose with --{KIND} 'FILE#SHEET'"
        raise sheets[0].origin.error(None, f"{cause} from {listing(s.title for s in sheets)}")
    sheet, score = sheets[0], partial(_score, request=request)
    sheet = Sheet(sheet.grid, sheet.origin, sheet.title, sheet.delimiter, score=score)
    if sheet.header_line is None:
        cause = "no header was found: name the columns, as in start,end,days,rate,paid"
        raise sheet.origin.error(None, cause)
    return sheet


def _score(cells: list[str], request: Request) -> int:
    chosen = request.choices.of_kind(KIND).values()
    return sum(bool(_role_of(cell) or time_role(cell) or cell in chosen) for cell in cells if cell)


def _role_of(header: str) -> str | None:
    return next((r for r in ("paid", KIND) if has_word(header, CHARGE_HEADERS[r])), None)
