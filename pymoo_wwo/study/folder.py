"""A study on disk: ``study.json`` says what its names mean, and ``runs/`` has a file per run."""

import hashlib
import json
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.io.errors import InputError, InputWarning, Origin
from pymoo_wwo.io.json_values import check_format, parse_json
from pymoo_wwo.io.result_file import read_archive, write_archive
from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.shop.readouts import Measure
from pymoo_wwo.study.budget import Budget
from pymoo_wwo.study.fingerprint import Fingerprint
from pymoo_wwo.study.run import Key, ProblemSettings, Run, Snapshot

FORMAT, RUN_FORMAT, VERSION = "pymoo-wwo-study", "pymoo-wwo-run", 2

_FACTS = ("generations", "evaluations", "moves", "seconds", "versions")
_CONFLICTS = {
    "instances": "another instance called {name} (has its file changed?)",
    "algorithms": "other settings or other code for {name}",
    "budgets": "another budget for {name}, {old}",
}
_RULES = {"idle": "the idle rule {!r}", "objectives": "the objectives {}", "waiting": "waiting={}"}


class StudyFolder:
    """The folder of a study. It may grow by instances, algorithms and seeds, but never changes."""

    def __init__(self, path: Path) -> None:
        self.path, self._file = path, path / "study.json"
        self.manifest: dict[str, Any] = {"format": FORMAT, "version": VERSION}
        if self._file.exists():
            self.manifest = parse_json(self._file.read_text("utf-8"), Origin(self._file))
            check_format(self.manifest, FORMAT, VERSION, Origin(self._file))

    @property
    def rules(self) -> ProblemSettings | None:
        """What the runs are made under; None in a new folder. Version 1 has only an idle rule."""
        manifest = self.manifest
        if "idle" not in manifest:
            return None
        first, second = manifest.get("objectives", DEFAULT)
        return ProblemSettings(manifest["idle"], (first, second), manifest.get("waiting"))

    @property
    def measures(self) -> dict[str, list[Measure]]:
        """For each instance, how its objectives are shown."""
        stored = self.manifest.get("measures", {})
        return {name: [Measure(*fields) for fields in pair] for name, pair in stored.items()}

    def declare(
        self,
        rules: ProblemSettings,
        instances: dict[str, Fingerprint],
        algorithms: dict[str, Fingerprint],
        budgets: dict[str, Budget],
        seeds: list[int],
        measures: dict[str, list[Measure]],
    ) -> None:
        """Record what is about to run, by fingerprint. Refuse a name that meant something else."""
        if not self._file.exists() and any(self.path.glob("[!.]*")):
            raise ValueError(f"{self.path} is not empty and holds no study: choose another folder")
        manifest = self.manifest
        for name, old, new in zip(ProblemSettings._fields, self.rules or rules, rules, strict=True):
            if old != new:
                raise self._conflict(_RULES[name].format(old))
        manifest.update(rules._asdict(), version=VERSION)
        for section, fingerprints in (("instances", instances), ("algorithms", algorithms)):
            self._renew(section, fingerprints)
            self._add(section, {name: found.current for name, found in fingerprints.items()})
        self._add("budgets", {name: {b.unit: b.termination[1]} for name, b in budgets.items()})
        manifest.setdefault("measures", {}).update(measures)
        manifest["seeds"] = sorted({*manifest.get("seeds", ()), *seeds})
        self.path.mkdir(parents=True, exist_ok=True)
        write_atomically(self._file, json.dumps(manifest, indent=1) + "\n")
        (self.path / "runs").mkdir(exist_ok=True)

    def save(self, run: Run) -> None:
        """Store a finished run, atomically."""
        about = {name: getattr(run, name) for name in ("key", *_FACTS)}
        about |= {"format": RUN_FORMAT, "version": VERSION, "setup": self._setup(run.key)}
        about["snapshots"] = [[*snapshot[:3], len(snapshot.F)] for snapshot in run.snapshots]
        on_the_way = np.vstack([run.F[:0], *(snapshot.F for snapshot in run.snapshots)])
        write_archive(self._run_file(run.key), about, X=run.X, F=run.F, snapshots=on_the_way)

    def load(self, key: Key) -> Run | None:
        """A stored run, or None. A damaged one, or one from other settings, is reported."""
        path = self._run_file(key)
        if not path.exists():
            return None
        try:
            about, arrays = read_archive(path, RUN_FORMAT, VERSION, "X", "F", "snapshots")
            if self._as_current(key, about) != self._setup(key) or about["key"] != list(key):
                raise Origin(path).error(None, "this run was made with other settings")
        except InputError as error:
            warnings.warn(f"{error}; it counts as missing", InputWarning, stacklevel=2)
            return None
        snapshots, stop = [], 0
        for generations, evaluations, seconds, size in about["snapshots"]:
            stop += size
            F = arrays["snapshots"][stop - size : stop]
            snapshots.append(Snapshot(generations, evaluations, seconds, F))
        facts = {name: about[name] for name in _FACTS}
        return Run(key, X=arrays["X"], F=arrays["F"], snapshots=snapshots, **facts)

    def _renew(self, section: str, fingerprints: dict[str, Fingerprint]) -> None:
        """Replace digests of version 1, and note them for the runs that still carry them."""
        known = self.manifest.get(section, {})
        for name, (current, former) in fingerprints.items():
            if known.get(name) == former != current:
                self.manifest.setdefault("former", {}).setdefault(section, {})[name] = former
                known[name] = current

    def _as_current(self, key: Key, about: dict[str, Any]) -> list[Any]:
        """A stored run's `_setup`, as this version writes it."""
        if about["version"] > 1:
            return about["setup"]
        idle, *digests, budget = about["setup"]
        for i, section in enumerate(("instances", "algorithms")):
            if self.manifest.get("former", {}).get(section, {}).get(key[i]) == digests[i]:
                digests[i] = self.manifest[section][key[i]]
        return [idle, *digests, budget, *DEFAULT, None]

    def _add(self, section: str, entries: dict[str, Any]) -> None:
        """Names that have no runs yet, as after a failure, may take a new meaning."""
        known = self.manifest.setdefault(section, {})
        for name, value in entries.items():
            if known.get(name, value) != value and self._has_runs(section, name):
                raise self._conflict(_CONFLICTS[section].format(name=name, old=known[name]))
            known[name] = value

    def _has_runs(self, section: str, name: str) -> bool:
        stem = file_stem(name)
        pattern = f"{stem}.*.*.npz" if section == "instances" else f"*.{stem}.*.npz"
        return any((self.path / "runs").glob(pattern))

    def _conflict(self, what: str) -> ValueError:
        return ValueError(
            f"{self.path} holds runs made with {what}. They were left as they are: "
            "use another folder, or another name"
        )

    def _setup(self, key: Key) -> list[Any]:
        manifest, rules = self.manifest, self.rules
        assert rules is not None
        instance = manifest["instances"][key.instance]
        algorithm = [manifest[section][key.algorithm] for section in ("algorithms", "budgets")]
        return [rules.idle, instance, *algorithm, *rules.objectives, rules.waiting]

    def _run_file(self, key: Key) -> Path:
        name = f"{file_stem(key.instance)}.{file_stem(key.algorithm)}.{key.seed}.npz"
        return self.path / "runs" / name


def file_stem(name: str) -> str:
    """A name as part of a file's name: distinct for distinct names, on any file system."""
    if re.fullmatch(r"[a-z0-9_-]{1,40}", name):
        return name
    digest = hashlib.sha256(name.encode(errors="backslashreplace")).hexdigest()[:8]
    return f"{re.sub(r'[^A-Za-z0-9_-]+', '_', name)[:40]}~{digest}"
