"""Where on the front a wave searches: the epsilon-constraint of its next run."""

import numpy as np

from pymoo_wwo.search.controller.cooling import Caps
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.interface import SearchSpace
from pymoo_wwo.search.strategies.parameters import Slide, Targets

# As shares of the front's width.
_WAVERING = 0.02  # the spread of the caps around an aim that may still move
_BEYOND = 0.05  # how far past the slow end a tiled wave looks for a cheaper plan
_FAR_BEYOND = 0.3  # the same at most for a drawn cap, since a miss costs only one run
_FIXED_AIM = 0.1  # of a slide's width, where the aim is known from the start


def drawn_caps(
    space: SearchSpace,
    F: np.ndarray,
    targets: Targets,
    slide: Slide,
    interval: tuple[int, int],
    focus: Focus | None,
    random: np.random.Generator,
) -> Caps:
    """Caps at the focus, or at a random place in an `interval`: the first number of so many."""
    fastest = float(F[0, 1])
    if focus is not None and random.random() < focus.share:
        width = space.width_at(F, focus.aim(F))
        cap = focus.cap(F, _FAR_BEYOND * width * random.random())
        return Caps.exactly(
            max(cap + _WAVERING * width * random.normal() * focus.needs_front, fastest)
        )
    (index, count), (below, above) = interval, targets.overhangs
    place = max((index + random.random() - below) / (count - below - above), 0) ** targets.skew
    cap = space.cap_at(F, place, random)
    if cap <= fastest:
        return Caps.exactly(fastest)
    start = min(cap, fastest + space.span(F))
    step = random.choice([-1, 1]) * slide.width * space.width_at(F, start)
    return Caps(cap, start, max(start + step, fastest))


def tiled_caps(
    space: SearchSpace,
    F: np.ndarray,
    targets: Targets,
    slide: Slide,
    interval: tuple[int, int],
    focus: Focus | None,
) -> Caps:
    """Caps that lead across an interval of the front as it stands, or across the focus."""
    (index, count), span = interval, space.span(F)
    if focus is not None:
        aim = focus.cap(F, _BEYOND * span)
        if aim <= F[0, 1]:
            return Caps.exactly(aim)
        width = slide.width * span * (1 if focus.needs_front else _FIXED_AIM)
        first, last = (aim - width, aim + width / 2) if index % 2 else (aim, aim - width)
        return Caps(first, first, last)
    fast, slow = (float(F[0, 1] + span * (index + i) / count) for i in (0, 1))
    if index == count - 1:  # This wave has to find the slow end first.
        return Caps(slow + _BEYOND * span, slow + _BEYOND * span, fast)
    return Caps(fast, fast, slow) if targets.slides_to_slow else Caps(slow, slow, fast)
