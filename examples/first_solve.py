"""Solve a benchmark, and choose a schedule."""

from pymoo_wwo import solve

front = solve("la01", time=1, seed=1)
print(front)
print(front.summary(front.pick(deadline=500)))
