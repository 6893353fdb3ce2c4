"""Which clock a file's times are on, and whether they have a certain place in a shop's."""

from collections.abc import Sequence
from datetime import datetime, timezone, tzinfo

from pymoo_wwo.io.series.axis import Axis
from pymoo_wwo.io.series.layout import TimeLayout
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.series.slots import Slot
from pymoo_wwo.io.series.stamps import WEEK, Cycle
from pymoo_wwo.io.series.zone_names import stated_zone, zone_in_titles
from pymoo_wwo.io.series.zones import seconds_at, zone_of_changes
from pymoo_wwo.io.tables.dates import zone_named
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.shop.units import Units


class Alignment:
    """The clock of some slots, beside the zone that the user gave for the shop.

    Attributes
    ----------
    zone
        The file's own, if anything in it tells.
    """

    def __init__(
        self,
        records: SeriesRecords,
        slots: Sequence[Slot],
        zone: tzinfo | None,
        evidence: str,
        shop_zone: tzinfo | None,
    ) -> None:
        self._records, self._slots, self._shop_zone = records, slots, shop_zone
        self._dates = [slot.start for slot in slots if isinstance(slot.start, datetime)]
        self.is_numbers = isinstance(slots[0].start, Measurement)
        if (
            zone is None
            and records.has_year
            and (shop_zone is None or isinstance(shop_zone, timezone))
        ):
            zone, evidence = zone_of_changes(self._dates), " (going by when its clock changes)"
        self.zone, self._evidence = zone, evidence

    def first_moment(self) -> datetime | None:
        """The first start, on the shop's clock; None unless every slot has a date."""
        if len(self._dates) < len(self._slots):
            return None
        first, zone = min(self._dates), self.zone or self._shop_zone
        if zone is None:
            return first
        return datetime.fromtimestamp(seconds_at(first, zone), self._shop_zone or zone)

    def axis(self, units: Units) -> Axis:
        """The shop's axis, if the slots can be put on it without a guess."""
        start = units.start or self.first_moment()
        for slot in self._slots:
            if cause := _misfit(slot, units.time, start):
                raise self._records.error(slot.row, cause)
        if start is None or self.is_numbers:
            return Axis(units.time, start, None)
        if start.tzinfo is None:
            if isinstance(self.zone, timezone) and self._shop_zone is None:
                raise self._records.origin.error(
                    None,
                    f"its times are in {self.zone}, but the shop's have no time zone: say where "
                    "the shop is, as with --timezone Europe/Berlin (or UTC)",
                )
            start = start.replace(tzinfo=self._shop_zone or self.zone)
        zone = self.zone or start.tzinfo
        if self.zone is None and zone and not self._records.has_year:
            zone = Axis(units.time, start, zone).standard_offset
        return Axis(units.time, start.astimezone(zone) if zone else start, zone)

    def note(self, axis: Axis, units: Units) -> str:
        """How the times were taken."""
        if self.is_numbers:
            zero = "" if units.start is None else f", which is {units.start:%Y-%m-%d %H:%M}"
            return f"times{f' in {units.time}' if units.time else ''} from time 0{zero}"
        if axis.start is None:
            return "time 0 was taken as midnight (else give --start)"
        if self.zone is None and not self._records.has_year:
            unknown = "the shop's clock (if that has summer time, give --timezone)"
            return f"times in local standard time, taken as {axis.zone or unknown}"
        if self.zone is None:
            return "times on the shop's clock" + (f", {axis.zone}" if axis.zone else "")
        note = f"times in {self.zone}{self._evidence}"
        if self._shop_zone is None and (units.start and units.start.tzinfo) in (None, self.zone):
            note += ", which was taken as the shop's clock too (else give --timezone)"
        return note


def file_zone(
    records: SeriesRecords, layout: TimeLayout, slots: Sequence[Slot], shop_zone: tzinfo | None
) -> tuple[tzinfo | None, str]:
    """The file's or its publisher's zone, and how it is known if the file does not say."""
    dates = [slot.start for slot in slots if isinstance(slot.start, datetime)]
    if dates and dates[0].tzinfo is not None:
        first = min(dates)
        named = zone_in_titles(records)
        is_named = named is not None and first.astimezone(named).utcoffset() == first.utcoffset()
        return named if is_named else first.tzinfo, ""
    used = filter(None, (layout.start, layout.start_date, layout.end))
    columns = [(column.position, column.remark) for column in used]
    if zone := stated_zone(records, columns, dates, shop_zone):
        return zone, ""
    # UTC must be a fixed offset here, since it says nothing of where the shop is.
    name = records.publisher.zone
    return timezone.utc if name == "UTC" else zone_named(
        name
    ), f" (as {records.publisher.name} publishes)"


def _misfit(slot: Slot, unit: str | None, start: datetime | None) -> str | None:
    """Why a slot has no certain place in a shop with this unit of time and this start."""
    if unit is None and slot.needs_unit:
        return (
            "this is a real time, but the shop's durations have no unit: "
            "name it in their header, as in 'duration (h)'"
        )
    is_weekly = slot.days or (isinstance(slot.start, Cycle) and slot.start.period == WEEK)
    if start is None and (is_weekly or isinstance(slot.start, datetime)):
        return "this names a day, but the shop has no clock: say when time 0 is, with --start"
    if slot.days and not (isinstance(slot.start, Cycle) and slot.start.period < WEEK):
        return "days of the week go with times of day, such as 06:00"
    if unit not in ("h", "d") and _looks_like_hours(slot):
        return f"these numbers would be in the shop's unit, {unit}: write hours of the day as 06:00"
    return None


def _looks_like_hours(slot: Slot) -> bool:
    """Whether this is like ``22, 6, daily``, which would also make a whole day in minutes."""
    if slot.every not in (Measurement(24, "h"), Measurement(1, "d")):
        return False
    ends = slot.start, slot.end or slot.start
    is_small = all(isinstance(e, Measurement) and not e.unit and e.value <= 24 for e in ends)
    return is_small and ends != (Measurement(0), Measurement(0))
