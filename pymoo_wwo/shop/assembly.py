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


def resources_named_in(jobs: Sequence[Job]) -> tuple[Resource, ...]:
    """One person or tool for each name, in order of appearance."""
    options = (option for job in jobs for step in stated_steps(job) for option in step.options)
    names = (name for o in options for name in (*o.worker, *o.setup_worker, *o.tools))
    return tuple(Resource(name) for name in dict.fromkeys(names))


def check_assembly(shop: ShopViews) -> None:
    """Refuse names that are unknown or used twice, and energy data of mixed kinds."""
    first = stated_steps(shop.jobs[0])
    is_measured = bool(first) and first[0].options[0].measured is not None
    known = dict.fromkeys(shop.machine_names)
    for job in shop.jobs:
        if is_measured or not is_packed_for(job, shop.machine_names):
            for option in (option for step in job.steps for option in step.options):
                _check_option(job, option, known, is_measured)
    _check_machines(shop.machines, is_measured)
    if shop.resources:
        _check_resources(shop)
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


def _check_resources(shop: ShopViews) -> None:
    numbers, resources = shop.resource_numbers, shop.resources
    for number, resource in enumerate(resources):
        if (last := numbers[resource.name]) != number:
            raise ShopError(f"two resources are called {resource.name}", resource, resources[last])
    uses = [(job, o) for job in shop.jobs for step in stated_steps(job) for o in step.options]
    held = {tool: (job, option) for job, option in reversed(uses) for tool in option.tools}
    asked = {n: (job, o) for job, o in reversed(uses) for n in (*o.worker, *o.setup_worker)}
    for name, (job, option) in held.items():
        if name not in numbers:
            hint = suggestion(name, numbers)
            raise ShopError(f"job {job.name} needs the unknown tool {name!r}.{hint}", option)
        if (tool := resources[numbers[name]]).shifts or tool.downtime:
            raise ShopError(
                f"{name} is a tool, which can have no shifts or downtime",
                *(tool, *tool.shifts, *tool.downtime),
            )
    for name, (job, option) in asked.items():
        if name not in shop.answering:
            raise ShopError(
                f"job {job.name} needs {name!r}, which is nobody's name or skill."
                f"{suggestion(name, shop.answering)}",
                option,
            )
        for both in (resources[k].name for k in shop.answering[name] if resources[k].name in held):
            raise ShopError(
                f"{both} is a worker for job {job.name} and a tool for job {held[both][0].name}, "
                "but cannot be both",
                *(option, held[both][1]),
            )
