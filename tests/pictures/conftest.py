"""A browser tab for the animation."""

import pytest

from pivotplan.pictures.player import page


@pytest.fixture(scope="module")
def window(browser):
    return browser.new_page(has_touch=True)


@pytest.fixture
def show(window, tmp_path):
    """Opens a page, paused unless told otherwise. It must raise no error and request nothing but itself."""
    files, requests, errors = [], [], []

    def show(thing, title="Test", *, width=800, motion="reduce", scheme="light", steps=None, hash=""):
        file = tmp_path / f"{len(files)}.html"
        file.write_text(page(thing, title, steps), encoding="utf-8")
        files.append(file.as_uri())
        window.set_viewport_size({"width": width, "height": 600})
        window.emulate_media(reduced_motion=motion, color_scheme=scheme)
        window.goto(files[-1] + hash)
        assert window.evaluate("ready.then(() => 'player' in window)"), window.inner_text("main")
        return window

    listeners = {"request": lambda sent: requests.append(sent.url), "pageerror": lambda e: errors.append(e)}
    for event, listener in listeners.items():
        window.on(event, listener)
    yield show
    for event, listener in listeners.items():
        window.remove_listener(event, listener)
    assert (errors, requests) == ([], files)
