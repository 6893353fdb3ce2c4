"""What a shop's numbers mean, and the clock that they count from."""

from dataclasses import dataclass
from datetime import datetime, timedelta, timezone

from pymoo_wwo.shop import checks
from pymoo_wwo.support.wording import figure

SECONDS = {"ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86_400.0, "wk": 604_800.0}
KILOWATTS = {"W": 0.001, "kW": 1.0, "MW": 1000.0}
KILOWATT_HOURS = {
    "Wh": 0.001,
    "kWh": 1.0,
    "MWh": 1000.0,
    "J": 1 / 3.6e6,
    "kJ": 1 / 3600,
    "MJ": 1 / 3.6,
}

_SHOWS_SECONDS = 600  # A rounded length of fewer seconds than this still shows them.
_LONGEST_SPELT_OUT = 1e12  # seconds; a float of more has no milliseconds to show


@dataclass(frozen=True, slots=True)
class Units:
    """The units of a shop, as far as they are known. They change no number.

    A shop's energy is always its power times its time. So give `power` or `energy`, and the other
    follows: with minutes and kWh, power counts in kWh per minute.

    Parameters
    ----------
    time
        ``"ms"``, ``"s"``, ``"min"``, ``"h"``, ``"d"`` or ``"wk"``.
    power
        ``"W"``, ``"kW"`` or ``"MW"``.
    energy
        ``"Wh"``, ``"kWh"``, ``"MWh"``, ``"J"``, ``"kJ"`` or ``"MJ"``.
    start
        The clock at time 0, with or without a time zone. Times are elapsed time since then.

    Examples
    --------
    >>> units = Units("min", "kW", start=datetime(2027, 3, 8, 6))
    >>> units.energy_text(90), units.clock(90).isoformat()
    ('1.5 kWh', '2027-03-08T07:30:00')
    """

    time: str | None = None
    power: str | None = None
    energy: str | None = None
    start: datetime | None = None

    def __post_init__(self) -> None:
        for name, known in (("time", SECONDS), ("power", KILOWATTS), ("energy", KILOWATT_HOURS)):
            if getattr(self, name) not in (None, *known):
                given = getattr(self, name)
                raise ValueError(
                    f"the {name} unit must be one of {', '.join(known)}, not {given!r}"
                )
        if self.power and self.energy:
            raise ValueError("give the unit of power or of energy: the other follows from it")
        if checks.optional("start", self.start, datetime) is not None and self.time is None:
            raise ValueError("a clock needs the unit of time")

    @property
    def kilowatt_hours(self) -> float | None:
        """The kWh in one unit of the shop's energy."""
        if self.energy is not None:
            return KILOWATT_HOURS[self.energy]
        if self.power is None or self.time is None:
            return None
        return KILOWATTS[self.power] * SECONDS[self.time] / 3600

    @property
    def shown_energy(self) -> tuple[float, str]:
        """The factor that turns the shop's energy into what people read, and the unit of that."""
        if self.energy is None and self.kilowatt_hours is not None:
            return self.kilowatt_hours, "kWh"
        return 1.0, self.energy or ""

    @property
    def shown_power(self) -> tuple[float, str]:
        """As `shown_energy`, for power."""
        if self.energy is not None and self.time is not None:
            return KILOWATT_HOURS[self.energy] * 3600 / SECONDS[self.time], "kW"
        return 1.0, self.power or ""

    def time_text(self, time: float, *, exact: bool = False) -> str:
        """A length of time for people to read. With a clock, it is in hours and minutes.

        It is rounded, unless it must be `exact` enough to show why a rule is broken.

        Examples
        --------
        >>> units = Units("min", start=datetime(2027, 3, 8, 6))
        >>> units.time_text(10_146.7), units.time_text(10_146.7, exact=True), units.time_text(2.5)
        ('169 h 6 min', '169 h 6 min 42 s', '2 min 30 s')
        """
        seconds = time * SECONDS[self.time or "s"]
        if self.start is None or not 1 <= abs(seconds) < _LONGEST_SPELT_OUT:
            return f"{f'{time:.10g}' if exact else figure(time)} {self.time or ''}".rstrip()
        rest = round(abs(seconds) * 1000) if exact else round(abs(seconds)) * 1000  # milliseconds
        if not exact and abs(seconds) >= _SHOWS_SECONDS:
            rest -= rest % 60_000  # Seconds are dropped as a clock drops them, so the two agree.
        parts = []
        # Days are only for a shop that counts in them: elsewhere they could pass for working days.
        for unit in ("d", "h", "min") if self.time in ("d", "wk") else ("h", "min"):
            count, rest = divmod(rest, round(SECONDS[unit] * 1000))
            parts += [f"{count:,} {unit}"] * (count > 0)
        parts += [f"{rest / 1000:g} s"] * (rest > 0)
        return ("-" if time < 0 else "") + " ".join(parts)

    def moment_text(self, time: float, *, exact: bool = False) -> str:
        """A point in time for people to read: by the clock, if there is one that reaches so far."""
        if not self.has_date(time):
            return self.time_text(time, exact=exact)
        moment = self.clock(time)
        if not exact:  # The minute of the export, which rounds to the second.
            later = time + 0.5 / SECONDS[self.time or "s"]
            return (self.clock(later) if self.has_date(later) else moment).isoformat(" ", "minutes")
        finest = "milliseconds" if moment.microsecond else "seconds" if moment.second else "minutes"
        return moment.isoformat(" ", finest)

    def has_date(self, time: float) -> bool:
        """Whether there is a clock, and a time lies within the years 1 to 9999 that it can show."""
        if self.start is None or self.time is None:
            return False
        local = self.start.replace(tzinfo=None)
        first, last = ((end - local).total_seconds() for end in (datetime.min, datetime.max))
        margin = SECONDS["d"]  # No time zone shifts the clock by more.
        return first + margin <= time * SECONDS[self.time] <= last - margin

    def energy_text(self, energy: float) -> str:
        """An energy for people to read."""
        factor, unit = self.shown_energy
        return f"{figure(energy * factor)} {unit}".rstrip()

    def clock(self, time: float) -> datetime:
        """The clock at a time, to the millisecond."""
        start, seconds = self._origin()
        if not self.has_date(time):
            raise ValueError(
                f"the time {time:.10g} {self.time} has no date in the years 1 to 9999; look for a "
                "duration or a date that is far off"
            )
        moment = _absolute(start) + timedelta(seconds=round(time * seconds, 3))
        return moment.astimezone(start.tzinfo) if start.tzinfo else moment

    def time_at(self, clock: datetime) -> float:
        """The time at which the clock shows this. One without a zone is the shop's local time."""
        start, seconds = self._origin()
        if start.tzinfo is None and clock.tzinfo is not None:
            raise ValueError(f"{clock} has a time zone, but the shop has none: give --timezone")
        clock = clock if clock.tzinfo else clock.replace(tzinfo=start.tzinfo)
        return (_absolute(clock) - _absolute(start)).total_seconds() / seconds

    def _origin(self) -> tuple[datetime, float]:
        if self.start is None or self.time is None:
            raise ValueError("the shop has no clock: say when time 0 is, with --start")
        return self.start, SECONDS[self.time]


def _absolute(moment: datetime) -> datetime:
    """Python subtracts two times of one zone by the wall clock, which jumps twice a year."""
    return moment.astimezone(timezone.utc) if moment.tzinfo else moment
