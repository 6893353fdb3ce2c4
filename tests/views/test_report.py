from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from pymoo.optimize import minimize

from pymoo_wwo import (
    MODWWO,
    EnergyJobShop,
    Front,
    Instance,
    Job,
    Option,
    Step,
    Units,
    load_instance,
)
from pymoo_wwo.io import check_schedule, save_schedule
from pymoo_wwo.report import page as report_page
from pymoo_wwo.support.wording import figure
from tests.helpers import IDLE_RULES
from tests.plants import FEATURES, random_genes, random_problem
from tests.small_plant import oven_front, oven_plan
from tests.views.pages import MARKUP, cells, needs_chromium, pictures, pointed_at

pytestmark = needs_chromium


@pytest.fixture
def open_report(open_page, tmp_path):
    def opened(front, *chosen, **marks):
        front.write_report(tmp_path / "report.html", *chosen, **marks)
        return open_page(tmp_path / "report.html")

    return opened


def solved(idle="from_start"):
    names = [MARKUP, "=1+1", 'a,"b"', "Größe", "$x", "<!--"]
    instance = Instance(
        load_instance("ft06").routes, name=MARKUP, job_names=names, machine_names=names
    )
    problem = EnergyJobShop(instance, idle)
    return Front(problem, minimize(problem, MODWWO(40), ("n_gen", 60), seed=1).X)


def shown(page):
    return [page.inner_text(f"#{key}") for key in ("makespan", "energy", "processing", "idle")]


def figures(s):
    return [figure(value) for value in (s.makespan, s.energy, s.processing_energy, s.idle_energy)]


@pytest.mark.parametrize("idle", IDLE_RULES)
def test_keys_and_clicks_change_the_figures_and_all_charts(open_report, idle):
    front = solved(idle)
    page, knee = open_report(front), front.index(front.pick())
    assert shown(page) == figures(front[knee])
    before = pictures(page)
    page.keyboard.press("ArrowRight")
    assert shown(page) == figures(front[knee + 1])
    assert all(old != new for old, new in zip(before, pictures(page), strict=True))
    page.click("#front", position={"x": 112, "y": 2})
    page.keyboard.press("ArrowLeft")
    assert shown(page) == figures(front[0])


def test_names_stay_text(open_report):
    page = open_report(solved())
    assert page.evaluate("window.ran") is None
    assert page.inner_text("h1").startswith(MARKUP) and MARKUP in page.inner_text("#jobs")
    assert MARKUP in page.inner_text("#work-lists") and MARKUP in page.inner_text("#owner")
    assert "benchmark model was assumed" in page.inner_text("#note")


def test_the_download_is_the_schedule_as_python_exports_it(open_report, tmp_path):
    front = solved()
    page = open_report(front)
    with page.expect_download() as download:
        page.click("#download")
    check = check_schedule(front.problem.instance, download.value.path())
    assert check.violations == []
    assert check.schedule.energy == pytest.approx(front.pick().energy)
    save_schedule(front.pick(), tmp_path / "own.csv")
    assert download.value.path().read_bytes() == (tmp_path / "own.csv").read_bytes()


def test_a_large_front_keeps_its_ends_and_the_choice(open_report, monkeypatch):
    monkeypatch.setattr(report_page, "MAX_OPERATIONS", 10)
    front = solved()
    page = open_report(front)
    assert "holds 3 of the schedules" in page.inner_text("#subset")
    page.click("#slower")
    assert shown(page) == figures(front[-1])


def test_pointing_at_a_bar_shows_its_details_as_text(open_report):
    page = open_report(Front(EnergyJobShop(Instance([[(0, 6)]], job_names=[MARKUP])), [[2, 0]]))
    page.hover("#gantt", position={"x": 500, "y": 28})
    details = page.inner_text("#tooltip")
    assert MARKUP in details and "Speed: 1.5" in details and "From 0 to 4" in details


def test_a_front_of_one_empty_schedule_opens(open_report):
    page = open_report(Front(EnergyJobShop(Instance([[(0, 0)]])), [[0, 0]]))
    assert shown(page) == ["0"] * 4


def test_a_plants_figures_late_jobs_and_work_lists(open_report):
    page = open_report(oven_front(currency=MARKUP), oven_plan())
    assert shown(page) == ["5 h", "71 kWh", "48 kWh", "2 kWh"]
    # 65 kWh at 0.10, and the last hour's 6 kWh at 4. The oven's 40 kW meet the saw's 6.
    others = [page.inner_text(f"#{key}") for key in ("cost", "carbon", "peak", "tardiness")]
    assert others == [f"30.50 {MARKUP}", "35.5 kg", "46 kW", "1 h"]
    assert "prices end at 2027-03-08 10:40" in page.inner_text("#remarks")
    day = "Mon 8 Mar "
    assert cells(page, "#orders")[0] == [
        "B",
        "30 min",
        f"{day}10:30",
        f"{day}08:00",
        f"{day}11:00",
        "2",
    ]
    rows = (" ".join(row).replace(day, "") for row in cells(page, "#work"))
    assert [row.replace("\N{MULTIPLICATION SIGN}", "x") for row in rows] == [
        "A 0 slow (1x) 06:00 06:30 07:30 kept",
        "B 0 slow (1x) 07:30 08:00 11:00 pauses, late",
        "Switch on 07:00 07:30",
        "A 1 1x 07:30 08:30",
        "Switch off 08:30 08:45",
    ]
    page.click("#faster")
    assert "0 late" in page.inner_text("#orders") and "+100%" in page.inner_text("#work")
    assert page.evaluate("window.ran") is None


def test_everything_in_the_chart_tells_what_it_is_also_when_zoomed(open_report):
    page = open_report(oven_front(), oven_plan(), deadline=320)
    assert "deadline: Mon 8 Mar 11:20" in page.inner_text("#key")
    assert "set-up for job B" in pointed_at(page, 100, 0)
    assert "late by 30 min" in pointed_at(page, 200, 0)
    assert "Oven: off" in pointed_at(page, 200, 1)
    whole = pictures(page)
    page.click("#zoom-in")
    page.click("#earlier")
    assert page.inner_text("#view") == "From Mon 8 Mar 06:00 to Mon 8 Mar 08:41"
    assert [a != b for a, b in zip(whole, pictures(page), strict=True)] == [False, *[True] * 4]
    assert "Kept from" in pointed_at(page, 60, 0) and "switching on" in pointed_at(page, 70, 1)
    page.mouse.down()
    pointed_at(page, 10, 1)
    page.mouse.up()
    assert page.inner_text("#view").startswith("From Mon 8 Mar 07:00")
    page.click("#zoom-all")
    assert pictures(page) == whole


def test_the_deadline_and_the_bound_are_drawn(open_report):
    def drawn(**marks):
        return pictures(open_report(oven_front(), oven_plan(), **marks))

    bare, bound, deadline = drawn(), drawn(bound=([180, 300], [4980, 4260])), drawn(deadline=250)
    assert bound[0] != bare[0] and bound[1:] == bare[1:]
    assert all(a != b for a, b in zip(bare, deadline, strict=True))


def test_the_saving_is_over_the_price_blind_plan_at_the_chosen_deadline(open_report):
    front = oven_front(("cost", "makespan"), price_blind=oven_front())
    page = open_report(front, front.pick(deadline=320), deadline=320)
    assert page.inner_text("h1") == "shop: cost against makespan"
    assert "cost saved 22.20 EUR (72.8%)" in page.inner_text("#remarks")


def test_each_machines_work_list_is_printed_on_a_page_of_its_own(open_report):
    page = open_report(oven_front())
    page.evaluate("window.print = () => {}; null")
    page.click("#print")
    assert page.pdf().count(b"/Type /Page\n") == 2
    page.select_option("#owner", "Oven")
    page.click("#print")
    page.emulate_media(media="print")
    assert page.inner_text("body").startswith("Oven") and "Saw" not in page.inner_text("body")


def test_the_clock_is_the_shops_own_past_a_daylight_saving_change(open_report):
    units = Units("h", start=datetime(2027, 3, 27, 12, tzinfo=ZoneInfo("Europe/Berlin")))
    steps = [Step(Option("M", hours)) for hours in (13.5, 0.5, 10)]
    problem = EnergyJobShop(Instance.from_parts([Job("A", steps)], units=units))
    page = open_report(Front(problem, [[0] * 6]))
    ends = [row[-1] for row in cells(page, "#work")]
    assert ends == [f"Sun 28 Mar {hour}" for hour in ("01:30", "03:00", "13:00")]


@pytest.mark.parametrize("seed", range(3))
def test_a_packed_page_of_any_plant_downloads_its_export(open_report, tmp_path, monkeypatch, seed):
    monkeypatch.setattr(report_page, "_PACKED_FROM", 0)
    problem, rng = random_problem(seed, FEATURES), np.random.default_rng(seed)
    front = Front(problem, [random_genes(problem, rng) for _ in range(20)])
    page = open_report(front, front[-1])
    page.keyboard.press("Shift+ArrowLeft")
    with page.expect_download() as download:
        page.click("#download")
    save_schedule(front[0], tmp_path / "own.csv")
    assert download.value.path().read_bytes() == (tmp_path / "own.csv").read_bytes()


def test_schedules_are_left_out_once_the_page_is_full(open_report, monkeypatch):
    monkeypatch.setattr(report_page, "MAX_LETTERS", 100)
    front = solved()
    page = open_report(front)
    assert "holds 1 of the schedules" in page.inner_text("#subset")
    assert shown(page) == figures(front.pick())


def test_the_fastest_schedule_is_not_compared_with_itself(open_report):
    front = solved()
    page = open_report(front, front[0])
    assert "same" not in page.inner_text(".figures") and not page.is_visible("#against")
    page.click("#slower")
    assert page.is_visible("#against") and page.inner_text("#makespan-change").startswith("+")


def test_measured_levels_are_listed_only_where_there_is_a_choice(open_report):
    shop = Instance([[(0, 4), (0, 2)]], measured=[[[(4, 1), (2, 3)], [(2, 1)]]])
    page = open_report(Front(EnergyJobShop(shop), [[1, 0, 0, 0]]))
    assert cells(page, "#work") == [["0", "0", "level 1", "0", "2"], ["0", "1", "2", "4"]]


def test_on_a_phone_each_cell_of_a_work_list_is_one_line_within_the_screen(open_report):
    page = open_report(oven_front(), oven_plan())
    page.set_viewport_size({"width": 400, "height": 800})
    boxes = [cell.bounding_box() for cell in page.locator("#work td:visible").all()]
    assert len(boxes) > 20 and all(b["height"] < 25 and b["x"] + b["width"] <= 400 for b in boxes)
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
