import numpy as np
import pytest

from pymoo_wwo import EnergyJobShop, Kept
from pymoo_wwo.report.page import write_report
from pymoo_wwo.report.shown import Shown, TextTable
from tests.paper_plant import SITE, paper_plan
from tests.views.pages import MARKUP, cells, needs_chromium, pictures, pointed_at

pytestmark = needs_chromium


@pytest.fixture
def open_plan(open_page, tmp_path):
    def opened(schedule, width=1400, **more):
        problem, F = EnergyJobShop(schedule.instance), np.array([schedule.values])
        shown = Shown(problem, lambda _: schedule, F, [0], 0, lambda *_: [], **more)
        write_report(shown, tmp_path / "report.html")
        return open_page(tmp_path / "report.html", width)

    return opened


def jobs(page):
    return [row[0] for row in cells(page, "#order-table")]


def opacity(page, time, lane):
    where = f"2 * charts.gantt.x({time}), 2 * charts.gantt.y({lane} - 0.17)"
    return page.evaluate(f"charts.gantt.pen.getImageData({where}, 1, 1).data[3]")


def test_orders_are_sorted_and_searched(open_plan):
    page = open_plan(paper_plan())
    assert jobs(page)[:3] == ["Frame", "Small", "Other"]
    frame = ["Frame", "13 h", "Acme", "Tue 9 Mar 02:00", "Mon 8 Mar 12:00", "Tue 9 Mar 15:00"]
    assert cells(page, "#order-table")[0] == [*frame, "Part"]
    page.click("#order-table th:has-text('Ends')")
    assert jobs(page) == ["Part", "Other", "Small", "Rush", "Press", "Frame"]
    page.click("#order-table th:has-text('Ends')")
    assert jobs(page)[:3] == ["Frame", "Press", "Rush"]
    page.fill("#search", "tue ACME")
    assert jobs(page) == ["Frame"]
    assert page.inner_text("#order-count") == "6 in all, 2 late, 1 found"


def test_a_chosen_order_is_lit_with_its_feeders_and_its_lateness_is_explained(open_plan):
    page = open_plan(paper_plan())
    before = pictures(page)
    page.click("#order-table tbody tr:first-child")
    frame, part, other = (opacity(page, *bar) for bar in ((6.5, 1), (0.5, 0), (0.5, 1)))
    assert frame == part == 255 and other < 60
    assert page.inner_text("#order h3") == "Job Frame is late by 13 h"
    parts = dict(cells(page, "#order"))
    assert parts["Waiting for parts from job Part"] == "5 h"
    assert sum(int(time.split()[0]) for time in parts.values()) == 33
    assert "33 h" in page.inner_text("#order thead")
    page.select_option("#rows", "job")
    assert page.evaluate("rows.names") == ["Frame", "Part"]
    assert "Job Part" in pointed_at(page, 2, 1)
    page.select_option("#rows", "machine")
    pointed_at(page, 2, 1)
    page.mouse.down()
    page.mouse.up()
    assert page.inner_text("#order h3") == "Job Other is on time"
    page.click("#all-jobs")
    assert pictures(page) == before


def test_rows_by_worker_pauses_and_folded_nights(open_plan):
    page = open_plan(paper_plan())
    assert pointed_at(page, 12, 1).startswith("Paused while its worker is off duty")
    page.select_option("#rows", "worker")
    assert "Job Other" in pointed_at(page, 5, 1) and "Job Small" in pointed_at(page, 5, 2)
    assert "Set up by Pool" in pointed_at(page, 26.5, 1)
    assert pointed_at(page, 32.5, 0).startswith("Ann: off duty")
    widths = "[[16, 24], [24, 25]].map(([a, b]) => charts.gantt.x(b) - charts.gantt.x(a))"
    night, hour = page.evaluate(widths)
    assert night == pytest.approx(8 * hour)
    page.check("#fold")
    night, hour = page.evaluate(widths)
    assert night < hour / 3
    page.click("#zoom-in")
    page.click("#later")
    details = pointed_at(page, 24.5, 0)
    assert "Customer: Acme\nDescription: Face\nMachine Mill\nWorker: Ann" in details


def test_each_person_has_a_work_list_that_starts_now(open_plan):
    page = open_plan(paper_plan(kept=Kept(5)))
    page.select_option("#owner", "All workers")
    assert "from Mon 8 Mar 11:00" in page.inner_text("#work h3")
    rows = [" ".join(row).replace("\N{MULTIPLICATION SIGN}", "x") for row in cells(page, "#work")]
    assert [row.replace("Mon 8 Mar ", "").replace("Tue 9 Mar ", "") for row in rows] == [
        "Frame 0 Acme Face Mill 1x 12:00 07:00 pauses, late",
        "Rush 0 Mill 1x 07:00 07:30 09:00",
        "Frame 1 Acme Saw 1x 09:00 11:00 late",
        "Other 0 Mill 1x 06:00 12:00 crew: 0.5 x Pool",
        "Small 0 Saw 1x 10:00 12:00 crew: 0.5 x Pool, late",
        "Frame 1 Acme Saw 08:00 09:00 set-up only, late",
        "Press 0 Saw Jig 1x 11:00 13:00 crew: 2 x Pool",
    ]


def test_the_utilisation_and_the_sites_bill(open_plan):
    page = open_plan(paper_plan(site=SITE))
    assert "The bottleneck is worker Ann, at 69%." in page.inner_text("#utilisation")
    assert cells(page, "#utilisation")[0] == ["Saw", "44%", "38%", "56%"]
    # Of 241.5 kWh, 50 come from the roof. The peak rises from the 20 kW that are paid to 25.
    assert dict(cells(page, "#tables")) == {
        "Energy": "38.30 EUR",
        "Surcharge": "19.15 EUR",
        "Demand charge": "10.00 EUR",
        "Feed-in forgone": "2.50 EUR",
        "Total": "69.95 EUR",
    }
    assert [page.inner_text(key) for key in ("#peak", "#own-solar")] == ["25 kW", "20.7%"]
    page.hover("#site", position={"x": page.evaluate("charts.site.x(2.5)"), "y": 50})
    assert "machines 20 kW\nbase load 5 kW\nexport 5 kW\nsolar 30 kW" in page.inner_text("#tooltip")
    for part in ("#tooltip", ".figures", "#tables", "#means"):
        assert "mean over a metering interval of 1 h" in page.inner_text(part)


def test_on_a_phone_all_fits_the_screen_and_names_stay_text(open_plan):
    name = f"$& {MARKUP}"
    listing = TextTable(name, [name], [[name]], name)
    page = open_plan(paper_plan(name, name, site=SITE), 400, tables=lambda *_: [listing])
    page.click("#order-table tbody tr:first-child button")
    page.select_option("#owner", "All workers")
    assert f"Waiting for worker {name}" in page.inner_text("#order")
    for part in ("#order-table", "#utilisation", "#tables", "#work-lists"):
        assert name in page.inner_text(part)
    assert page.evaluate("window.ran") is None
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
