"""What must hold on every screen."""
from page.browser import PAGE, SCREENS
from page.looks import check_looks


def test_each_screen_fits_reads_well_and_names_its_controls(web, daemon, phone):
    for request in ("config set location.place Leeds", "config set overlay.text %H:%M",
                    "scene dial", "config set schedule.off 'Mon 03:00-03:01, Tue 04:00-04:01'",
                    "config set schedule.dim sunset+30m-sunrise"):
        daemon.ask(request)
    phone.open(web)
    assert len(SCREENS) > 10
    for screen in SCREENS:
        phone.go(screen)
        check_looks(phone)


def test_it_is_small_self_contained_and_fit_for_the_home_screen(web, phone):
    phone.open(web)
    manifest = phone.send("Page.getAppManifest")
    assert not manifest["errors"] and '"standalone"' in manifest["data"]
    assert web.stranger.get("/icon.png").headers["Content-Type"] == "image/png"
    loaded = phone.run("return performance.getEntriesByType('resource').map(each => each.name)")
    assert loaded and all(name.startswith(web.url) for name in loaded)
    files = [path for path in PAGE.rglob("*.*") if path.suffix not in (".jpg", ".png")]
    assert sum(path.stat().st_size for path in files) < 150_000


def test_pictures_are_fetched_only_while_they_can_be_seen(web, phone):
    """The test calls the page's timer itself, and counts the requests that it makes."""
    script = phone.send("Page.addScriptToEvaluateOnNewDocument", source="""
        window.setInterval = job => { window.tick = job; };
        const send = fetch;
        window.fetch = (path, options) => path.endsWith("preview") ?
          (previews++, Promise.reject()) : send(path, options);
        window.previews = 0;""")
    try:
        phone.open(web)
    finally:
        phone.send("Page.removeScriptToEvaluateOnNewDocument", **script)

    def fetches():
        return phone.run("previews = 0; tick(); return previews")

    assert fetches() == 1
    phone.go("settings")
    assert fetches() == 0
    phone.go("now")
    phone.run("Object.defineProperty(document, 'hidden', {value: true})")
    assert fetches() == 0
