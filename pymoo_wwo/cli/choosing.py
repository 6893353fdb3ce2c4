"""The flags that choose a schedule, and the words on the choice."""

from pymoo_wwo.choice.demands import limit_text, room_of
from pymoo_wwo.choice.front import Front
from pymoo_wwo.cli.entry import say
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.shop.schedule import Schedule


def choice_from(wish: Focus, front: Front, min_gain: float | None = None) -> Schedule:
    """The schedule that is asked for."""
    return front.pick(wish.rule, deadline=wish.deadline, budget=wish.budget, min_gain=min_gain)


def print_choice(wish: Focus, front: Front, chosen: Schedule) -> str | None:
    """Print the summary. It is returned too, if the checker finds the schedule valid."""
    summary = front.summary(chosen, room_of(front.F, front.index(chosen), chosen, wish.deadline))
    print(summary := f"Chosen ({_describe(wish, front.problem)}):\n{summary}")
    if violations := chosen.violations():
        listed = "".join(f"\n  {violation}" for violation in violations)
        say(f"error: the chosen schedule fails its check, which is a fault in pymoo-wwo:{listed}")
        return None
    print("Checked: the schedule is valid, and its figures follow from its times.")
    return summary


def _describe(wish: Focus, problem: EnergyJobShop) -> str:
    first, second = problem.objectives
    limits = [
        f"{flag} {limit_text(problem, name, value)}"
        for flag, name, value in (
            ("deadline" if second == "makespan" else second, second, wish.deadline),
            ("budget", first, wish.budget),
        )
        if value is not None
    ]
    fastest = "fastest" if second == "makespan" else f"least {second}"
    rule = {"least-energy": f"least {first}", "fastest": fastest, "knee": "knee"}[wish.chosen_rule]
    return f"{rule} within {' and '.join(limits)}" if limits else rule
