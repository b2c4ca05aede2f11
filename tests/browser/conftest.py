import shutil

import pytest

from tools import ROOT


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """A copy of the lessons, since JupyterLab saves what it runs."""
    return shutil.copytree(ROOT / "notebooks", tmp_path_factory.mktemp("course") / "notebooks")


@pytest.fixture(scope="session")
def browser():
    from tools.browser import chromium  # here, so that `make test` needs no Playwright

    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(180_000)
    yield page
    page.close()
