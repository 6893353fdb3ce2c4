"""Solve a benchmark with pymoo's `minimize`, and choose a schedule."""

from pymoo.optimize import minimize

from pymoo_wwo import EnergyJobShop, Front, MODWWOPlus, load_instance

problem = EnergyJobShop(load_instance("la01"))
result = minimize(problem, MODWWOPlus(), ("time", 1), seed=1)

front = Front(problem, result.X)
print(front)
print(front.summary(front.pick(deadline=500)))
