"""Checks that jobs and machines, each valid alone, make up one shop."""

from collections.abc import Sequence

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.job import Job, Option, is_packed_for, stated_steps
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.shop.resource import Resource
from pymoo_wwo.shop.views import ShopViews
from pymoo_wwo.support.options import suggestion


def machines_named_in(jobs: Sequence[Job]) -> list[Machine]:
    """A bare machine for each name, in order of appearance."""
    names = (option.machine for job in jobs for step in job.steps for option in step.options)
    return [Machine(name) for name in dict.fromkeys(names)]


def resources_named_in(jobs: Sequence[Job]) -> list[Resource]:
    """One person or tool for each name, in order of appearance."""
    options = (option for job in jobs for step in stated_steps(job) for option in step.options)
    names = (name for o in options for name in (*o.worker, *o.setup_worker, *o.tools))
    return [Resource(name) for name in dict.fromkeys(names)]


def check_assembly(shop: ShopViews) -> None:
    """Refuse unknown machines, energy data of mixed kinds, and names that are used twice."""
    first = stated_steps(shop.jobs[0])
    is_measured = bool(first) and first[0].options[0].measured is not None
    known = dict.fromkeys(shop.machine_names)
    for job in shop.jobs:
        if is_measured or not is_packed_for(job, shop.machine_names):
            for option in (option for step in job.steps for option in step.options):
                _check_option(job, option, known, is_measured)
    _check_machines(shop.machines, is_measured)
    checks.labels("job_names", shop.job_names, shop.n_jobs)
    checks.labels("machine_names", shop.machine_names, shop.n_machines)
    for name, rows, counted in [
        ("operation_names", shop.operation_names, shop.routes),
        ("level_names", shop.speeds and shop.level_names, shop.speeds),
    ]:
        if rows and counted:
            checks.label_rows(name, rows, [*map(len, counted)])


def _check_option(job: Job, option: Option, known: dict[str, None], is_measured: bool) -> None:
    if option.machine not in known:
        hint = suggestion(option.machine, known)
        raise ShopError(
            f"job {job.name} needs the unknown machine {option.machine!r}.{hint}", option
        )
    if (option.measured is not None) != is_measured:
        raise ShopError(f"job {job.name}: either every option is measured, or none", option)


def _check_machines(machines: Sequence[Machine], is_measured: bool) -> None:
    if any(machine.speeds for machine in machines):
        for bare in (machine for machine in machines if machine.speeds is None):
            raise ShopError(f"machine {bare.name} has no speeds and power, as others do", bare)
        if is_measured:
            raise ValueError("give either measured, or speeds and power, not both")
