"""A study as its user holds it: the scores, and the way to and from a folder."""

import os
from itertools import product
from pathlib import Path

from pymoo_wwo.study.budget import Budget
from pymoo_wwo.study.folder import StudyFolder
from pymoo_wwo.study.output import write_study
from pymoo_wwo.study.run import Key
from pymoo_wwo.study.scores import Scores
from pymoo_wwo.support.wording import counted


class Study(Scores):
    """What `compare` returns.

    An instance's reference set is merged from all the runs on it, so every score depends on
    which algorithms take part: see `only`.

    Attributes
    ----------
    runs
        The finished runs, each with its `key`, `X`, `F` and `seconds`.
    failures
        The error of each run that failed.
    objectives
        The names of the columns of `F`.
    """

    def only(self, *algorithms: str) -> "Study":
        """The same study with fewer algorithms, scored against their own reference sets."""
        for name in set(algorithms) - self.budgets.keys():
            raise ValueError(f"the study has no algorithm {name!r}, only {list(self.budgets)}")
        runs = [run for run in self.runs if run.key.algorithm in algorithms]
        failures = {key: text for key, text in self.failures.items() if key.algorithm in algorithms}
        budgets = {name: self.budgets[name] for name in algorithms}
        return Study(runs, budgets, failures, self.objectives, self.measures)

    def write(self, folder: str | os.PathLike[str], *, plots: bool = True) -> None:
        """Write ``runs.csv``, the fronts, the summary tables, the plots and the versions."""
        write_study(self, Path(folder), plots)

    def __repr__(self) -> str:
        instances = counted(len(self.instances), "instance")
        return (
            f"<Study of {', '.join(self.algorithms)} on {instances}: "
            f"{counted(len(self.runs), 'run')}, {len(self.failures)} failed>"
        )


def load_study(folder: str | os.PathLike[str]) -> Study:
    """All the finished runs in a study's folder. This runs nothing, and writes nothing."""
    if not (Path(folder) / "study.json").exists():
        raise FileNotFoundError(f"{os.fspath(folder)} holds no study.json")
    stored = StudyFolder(Path(folder))
    names = (stored.manifest[section] for section in ("instances", "algorithms", "seeds"))
    runs = [run for key in product(*names) if (run := stored.load(Key(*key)))]
    budgets = {name: Budget(**b) for name, b in stored.manifest["budgets"].items()}
    assert stored.rules is not None
    return Study(runs, budgets, None, stored.rules.objectives, stored.measures)
