"""MODWWO and NSGA-II with the same number of evaluations, side by side. Writes fronts.png."""

from pymoo.optimize import minimize

from pymoo_wwo import MODWWO, EnergyJobShop, load_instance, nsga2
from pymoo_wwo.plotting import plot_fronts
from pymoo_wwo.study import indicators, reference_set

problem = EnergyJobShop(load_instance("la01"))
results = {
    "MODWWO": minimize(problem, MODWWO(), ("n_eval", 20_000), seed=1),
    "NSGA-II": minimize(problem, nsga2(), ("n_eval", 20_000), seed=1),
}

reference = reference_set(results.values())
for name, result in results.items():
    hypervolume = indicators(result.F, reference)["hypervolume"]
    print(f"{name}: hypervolume {hypervolume:.3f} in {result.exec_time:.2f} s")
plot_fronts(results).figure.savefig("fronts.png")
