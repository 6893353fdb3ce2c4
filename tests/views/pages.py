"""Reads a report that is open in a browser."""

import shutil

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
MARKUP = "</script><script>window.ran = true</script><img src=x onerror='window.ran = true'>"

needs_chromium = pytest.mark.skipif(CHROMIUM is None, reason="there is no chromium on the PATH")


def pictures(page):
    return page.evaluate("[...document.querySelectorAll('canvas')].map((c) => c.toDataURL())")


def cells(page, selector):
    rows = page.locator(f"{selector} tbody tr").all_inner_texts()
    return [[cell.strip() for cell in row.split("\t") if cell.strip()] for row in rows]


def pointed_at(page, time, lane):
    x, y = page.evaluate(f"[charts.gantt.x({time}), charts.gantt.y({lane})]")
    page.hover("#gantt", position={"x": x, "y": y})
    return page.inner_text("#tooltip")
