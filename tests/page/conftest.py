import pytest

from e2e.conftest import folder, play, serve, start  # noqa: F401
from page.browser import Browser


@pytest.fixture(scope="session")
def browsers():
    started = []
    yield started
    for browser in started:
        browser.driver.quit()


@pytest.fixture
def new_phone(browsers, serve):  # noqa: F811
    """Gives browsers that have never been paired. Any fault in their consoles fails the test."""
    used = []

    def take():
        if len(used) == len(browsers):
            browsers.append(Browser())
        used.append(browsers[len(used)])
        return used[-1]

    yield take
    faults = [fault for browser in used for fault in browser.faults()]
    for browser in used:
        browser.reset()
    assert not faults


@pytest.fixture
def phone(new_phone):
    return new_phone()


@pytest.fixture
def run_daemon(play, folder):  # noqa: F811
    """The sample scenes, on a Pi that was left in UTC."""
    return lambda **options: play("--state-dir", folder / "state", env={"TZ": "UTC"},
                                  **{"display": "fps = 10", **options})


@pytest.fixture
def daemon(run_daemon):
    return run_daemon()


@pytest.fixture
def web(serve, daemon):  # noqa: F811
    return serve(daemon)
