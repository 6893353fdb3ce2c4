import os
import runpy
import shutil

import nbformat
import pytest
from nbclient import NotebookClient

from tests.helpers import ROOT, python


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("first_solve.py", "energy saved"),
        ("beside_nsga2.py", "NSGA-II: hypervolume"),
        ("custom_objective.py", "schedules finish by 600"),
    ],
)
def test_each_example_runs(tmp_path, script, expected):
    result = python(ROOT / "examples" / script, cwd=tmp_path)
    assert expected in result.stdout, result.stderr


@pytest.mark.usefixtures("no_plots")
@pytest.mark.filterwarnings("ignore:the budgets differ")
def test_the_papers_study_runs_in_miniature(tmp_path, monkeypatch, capsys):
    flags = ("--small", "--runs", "1", "--publish", str(tmp_path / "pages"))
    monkeypatch.setattr("sys.argv", ["paper_study.py", str(tmp_path / "study"), *flags])
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")  # Workers take longer to start than these runs.
    runpy.run_path(str(ROOT / "examples" / "paper_study.py"), run_name="__main__")
    assert "ratio metric of 1" in capsys.readouterr().out
    assert (tmp_path / "pages" / "gantt-la40.png").exists()


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_each_notebook_runs_and_is_stored_with_its_outputs(path, tmp_path, monkeypatch):
    def n_pictures(notebook):
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
        return sum("image/png" in output.get("data", ()) for output in outputs)

    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(path, as_version=4)
    stored = n_pictures(notebook)
    shutil.copytree(ROOT / "examples" / "workshop", tmp_path / "examples" / "workshop")
    (folder := tmp_path / "notebooks").mkdir()
    NotebookClient(notebook, timeout=300).execute(cwd=folder, env=dict(os.environ))
    assert n_pictures(notebook) == stored > 0
