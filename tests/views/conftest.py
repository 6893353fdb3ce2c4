import pytest
from playwright.sync_api import sync_playwright

from tests.views.pages import CHROMIUM


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def open_page(browser):
    """Opens a report offline, and fails the test on any script error or request."""
    page, trouble = browser.new_page(offline=True, timezone_id="Pacific/Auckland"), []
    page.on("pageerror", trouble.append)
    page.on("request", lambda request: request.url.startswith("file:") or trouble.append(request))

    def opened(path, width=1400):
        page.set_viewport_size({"width": width, "height": 900})
        page.goto(path.as_uri())
        page.wait_for_selector("#makespan")
        return page

    yield opened
    page.close()
    assert trouble == []
