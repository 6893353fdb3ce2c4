"""How far a run has come, and how far one generation takes it."""

from typing import NamedTuple

_FIRST_CYCLE = 100  # generations, some seconds of work
_LAST_GENERATIONS = 1.9  # A generation that the end might cut short is not counted on.
_LEAST = 1e-9


class RunProgress(NamedTuple):
    """Both are shares of the whole run, or of a part of it."""

    now: float
    step: float

    def within(self, first: float, last: float) -> "RunProgress":
        """The same, counted in the part of the run from `first` to `last`."""
        width = max(last - first, _LEAST)
        return RunProgress((self.now - first) / width, self.step / width)

    def generations_until(self, mark: float) -> float:
        """How many generations start before a mark, this one included."""
        left = (mark - self.now) / self.step
        return left if left >= _LAST_GENERATIONS else 1.0


def next_position(position: float, generations_left: float) -> float:
    """Where this generation takes a task that is at `position`, and must reach 1 in so many."""
    return 1.0 if generations_left <= 1 else position + (1 - position) / generations_left


class ProgressMeter:
    """Reads the progress from the share that a termination reports.

    Where that says nothing, as in a run without a limit or one that is driven past it, the run is
    taken as cycles of generations, each twice as long as the last.
    """

    def __init__(self) -> None:
        self._last = 0.0
        self._cycle, self._in_cycle = _FIRST_CYCLE, 0

    def read(self, share: float, n_generations: int) -> RunProgress:
        """The progress after so many generations. The next should take as long as the last."""
        if 0 < share < 1:
            step = share - self._last if share > self._last > 0 else share / n_generations
            self._last = share
            return RunProgress(share, max(step, _LEAST))
        if self._in_cycle == self._cycle:
            self._cycle, self._in_cycle = 2 * self._cycle, 0
        self._in_cycle += 1
        return RunProgress((self._in_cycle - 1) / self._cycle, 1 / self._cycle)
