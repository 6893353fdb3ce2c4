"""The manual's commands work as they are written, and its links lead somewhere."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.cli import main
from tests.helpers import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

WORKSHOP = ROOT / "examples" / "workshop"
CHECKED = "Checked: the schedule is valid"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


@pytest.fixture
def outputs_of(tmp_path, monkeypatch, capsys):
    """Runs a page's commands beside a copy of the workshop, with brief searches and no charts."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pymoo_wwo.cli.solve.write_views", lambda *_: None)

    def run(line):
        _, *words = shlex.split(re.sub(r" --time \d+", "", line), comments=True)
        brief = ["--generations", "4", "--seed", "1", "--quiet"] * (words[0] == "solve")
        assert main([*words, *brief]) == 0, line
        return capsys.readouterr().out

    def run_page(page, workshop_at):
        shutil.copytree(WORKSHOP, workshop_at, dirs_exist_ok=True)
        lines = "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
        return [run(line) for line in lines if line.startswith("pymoo-wwo")]

    return run_page


def test_each_command_of_the_readme_gives_a_checked_plan(outputs_of):
    plain, priced, staffed, site, _, template = outputs_of("README.md", "examples/workshop")
    assert all(CHECKED in output for output in (plain, priced, staffed, site, template))
    assert "cost saved" not in plain and "cost saved" in priced
    assert "  workers  " in staffed and "  tools  " in staffed
    assert re.search("cost saved .*: energy .* surcharge .* demand charge .* feed-in", site)
    assert len(list(Path("results").glob("*/plan.xlsx"))) == 5


def test_the_planning_guide_works_as_written(outputs_of, capsys):
    outputs = outputs_of("docs/planning.md", ".")
    assert len(outputs) == 6 and all("schedule is valid" in output for output in outputs)
    exec("\n".join(blocks("docs/planning.md", "python")), {})
    assert "price-blind plan" in capsys.readouterr().out


def test_the_guide_to_planning_again_works_as_written(outputs_of, capsys):
    _, again, checked, picked = outputs_of("docs/replanning.md", ".")
    assert all(CHECKED in output and "Changes: " in output for output in (again, picked))
    assert "The schedule is valid" in checked
    exec("\n".join(blocks("docs/replanning.md", "python")), {})
    assert "Changes: " in capsys.readouterr().out


def test_the_workshops_site_folder_is_the_workshop_with_the_sites_flags():
    kinds = "solar", "base_load", "surcharge", "demand_charge"
    files = {kind: WORKSHOP / "site" / f"{kind.replace('_', '-')}.csv" for kind in kinds}
    flagged = load_instance(WORKSHOP, feed_in="6 ct/kWh", **files)
    assert load_instance(WORKSHOP / "site") == flagged.replace(name="site")


def test_the_workshops_readme_describes_all_its_files():
    described = re.findall(r"^\| `(.+?)` \|", (WORKSHOP / "README.md").read_text("utf-8"), re.M)
    files = [path.relative_to(WORKSHOP).as_posix() for path in WORKSHOP.rglob("*.csv")]
    assert sorted(described) == sorted(files)


def text_of(page):
    text = page.read_text("utf-8")
    if page.suffix == ".ipynb":
        return "\n".join("".join(cell["source"]) for cell in json.loads(text)["cells"])
    return text


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)", text_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    patterns = "README.md", "docs/*.md", "examples/*/README.md", "notebooks/*.ipynb"
    links = [
        (page.name, page.parent / (file or page.name), anchor)
        for pattern in patterns
        for page in ROOT.glob(pattern)
        for file, anchor in re.findall(r"]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page))
    ]
    broken = [
        (name, target.name, anchor)
        for name, target, anchor in links
        if not target.exists() or (anchor and anchor not in anchors_of(target))
    ]
    assert links and broken == []
