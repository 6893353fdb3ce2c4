"""Studies on a Dask cluster, whose scheduler and workers each test starts on loopback."""

import json
import os
import subprocess
import sys
import warnings
from contextlib import ExitStack

import pytest
from distributed import Client

from pymoo_wwo.cli import main
from pymoo_wwo.study import load_study
from pymoo_wwo.study.folder import StudyFolder
from tests.helpers import ROOT
from tests.study.test_compare import fronts, run, wait_for

pytestmark = pytest.mark.usefixtures("no_plots")


class Cluster:
    """Each process has a folder of its own. The scheduler cannot import the package."""

    def __init__(self, stack, folder):
        self._stack, self._folder, self.workers = stack, folder, {}
        file = folder / "scheduler.json"
        self._start("scheduler", "dask_scheduler", "--port", "0", "--scheduler-file", str(file))
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        self.client = stack.enter_context(Client(self.address, set_as_default=False))

    def add_worker(self, name, has_package=True):
        flags = [self.address, "--no-nanny", "--nthreads", "1", "--name", name]
        self.workers[name] = self._start(name, "dask_worker", *flags, has_package=has_package)

    def busy(self):
        workers = self.client.scheduler_info()["workers"]
        return [workers[at]["name"] for at, tasks in self.client.processing().items() if tasks]

    def _start(self, name, program, *flags, has_package=False):
        (home := self._folder / name).mkdir()
        if not has_package:
            (home / "pymoo_wwo.py").write_text("raise ModuleNotFoundError('no pymoo_wwo here')")
        command = [sys.executable, "-m", f"distributed.cli.{program}", *flags]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        path = {"PYTHONPATH": str(ROOT if has_package else home)}
        process = subprocess.Popen(command, cwd=home, env=os.environ | path)
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)
        return process


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """Unless a test expects it, a cluster without workers fails the test rather than hang it."""
    monkeypatch.setattr("pymoo_wwo.study.cluster._POLL_SECONDS", 0.2)
    with ExitStack() as stack, warnings.catch_warnings():
        warnings.filterwarnings("error", "the Dask cluster has no workers")
        yield Cluster(stack, tmp_path)


def test_serial_local_and_dask_agree_though_a_worker_is_killed(cluster, tmp_path, monkeypatch):
    def status(out, *flags):
        base = ["compare", "ft06", "la01", "--generations", "6", "--runs", "2", "--out", str(out)]
        return main([*base, "--algorithms", "modwwo", "nsga2", "moga", "plus", *flags])

    def save_and_kill(folder, run, save=StudyFolder.save):
        save(folder, run)
        if not killed and (busy := cluster.busy()):
            cluster.workers[busy[0]].kill()
            killed.append(busy[0])

    for count in "12":
        assert status(tmp_path / count, "--workers", count) == 0
    for name in "ab":
        cluster.add_worker(name)
    cluster.client.wait_for_workers(2, timeout=200)
    killed = []
    monkeypatch.setattr(StudyFolder, "save", save_and_kill)
    assert status(tmp_path / "dask", "--scheduler", cluster.address) == 0 and killed
    serial, local, dask = (fronts(load_study(tmp_path / name)) for name in ("1", "2", "dask"))
    assert serial == local == dask and len(dask) == 16
    assert not list(tmp_path.glob("[ab]/**/*.npz"))


def test_a_study_says_once_that_it_waits_for_a_worker_and_then_goes_on(cluster, tmp_path):
    def start_a_worker(message, *_, **__):
        notes.append(str(message))
        cluster.add_worker("late")

    notes = []
    with warnings.catch_warnings():
        warnings.filterwarnings("always", "the Dask cluster has no workers")
        warnings.showwarning = start_a_worker
        study = run(tmp_path / "study", executor=cluster.client.get_executor(pure=False))
    assert len(study.runs) == 4 and len(notes) == 1
    assert "4 runs to do" in notes[0] and f"dask worker {cluster.address}" in notes[0]


def test_a_worker_without_the_package_fails_its_runs_by_cause_and_lives(cluster, tmp_path, capsys):
    cluster.add_worker("bare", has_package=False)
    cluster.client.wait_for_workers(1, timeout=200)
    flags = ["--algorithms", "modwwo", "--runs", "1", "--scheduler", cluster.address]
    assert main(["compare", "ft06", *flags, "--out", str(tmp_path / "study")]) == 1
    errors = capsys.readouterr().err
    assert "ModuleNotFoundError: no pymoo_wwo here" in errors and "1 run failed" in errors
    assert len(cluster.client.nthreads()) == 1
