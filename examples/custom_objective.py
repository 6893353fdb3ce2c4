"""Add a third objective and a deadline by overriding `_evaluate`."""

from pymoo.optimize import minimize

from pymoo_wwo import MODWWO, EnergyJobShop, load_instance

DEADLINE = 600


class WithFlowTime(EnergyJobShop):
    def __init__(self, instance):
        super().__init__(instance, n_obj=3, n_ieq_constr=1)

    def _evaluate(self, x, out, *args, **kwargs):
        schedule = self.decode(x)
        finish = {operation.job: operation.end for operation in schedule.operations}
        out["F"] = [schedule.energy, schedule.makespan, sum(finish.values()) / len(finish)]
        out["G"] = [schedule.makespan - DEADLINE]


result = minimize(WithFlowTime(load_instance("la01")), MODWWO(pop_size=50), ("n_gen", 50), seed=1)
print(f"{len(result.F)} schedules finish by {DEADLINE}; the latest at {result.F[:, 1].max():.1f}")
print(f"The least mean flow time is {result.F[:, 2].min():.1f}")
