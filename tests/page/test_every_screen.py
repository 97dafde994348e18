"""What must hold on every screen."""
import numpy as np

from page.browser import DESKTOP, PAGE, PHONE, SCREENS, SMALL_PHONE

CONTROLS = {"button", "link", "checkbox", "switch", "radio", "slider", "combobox", "textbox",
            "searchbox", "InputTime", "image"}

MISFITS = """
const width = arguments[0];
const seen = selector => [...document.querySelectorAll(selector)].filter(e => e.checkVisibility());
const box = element => (element.closest("label") ?? element).getBoundingClientRect();
return [
  ...seen("body *").filter(element => box(element).right > width + 1),
  ...seen("button, input, select, summary, nav a, .link, .back")
    .filter(element => box(element).height < 43.5 || box(element).width < 32),
].map(element => element.outerHTML.slice(0, 120));
"""

# Of each piece of text, and of the nearest background behind it.
COLOURS = """
const numbers = colour => colour.match(/[\\d.]+/g).map(Number);
const background = element => {
  const colour = numbers(getComputedStyle(element).backgroundColor);
  return colour[3] === 0 ? background(element.parentElement) : colour;
};
return [...document.querySelectorAll("body *")]
  .filter(element => element.checkVisibility() && [...element.childNodes].some(node => node.data))
  .map(each => [each.textContent, numbers(getComputedStyle(each).color), background(each)]);
"""


def contrast(*colours):
    """As WCAG 2 defines it."""
    shares = np.array(colours) / 255
    linear = np.where(shares < 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)
    darker, lighter = sorted(linear @ [0.2126, 0.7152, 0.0722] + 0.05)
    return lighter / darker


def test_each_screen_fits_reads_well_and_names_its_controls(web, daemon, phone):
    for request in ("config set location.place Leeds", "config set overlay.text %H:%M",
                    "scene dial", "config set schedule.off 'Mon 03:00-03:01, Tue 04:00-04:01'",
                    "config set schedule.dim sunset+30m-sunrise"):
        daemon.ask(request)
    phone.open(web)
    assert len(SCREENS) > 10
    for screen in SCREENS:
        phone.go(screen)
        phone.run("document.querySelectorAll('details').forEach(each => each.open = true)")
        for size in SMALL_PHONE, DESKTOP:
            phone.look(size)
            assert not phone.run(MISFITS, size[0]), (screen, size)
        for scheme, low, high in ("dark", 5, 45), ("light", 200, 255):
            phone.look(PHONE, scheme)
            picture = phone.pixels()
            assert low <= np.median(picture) <= high and picture.std() > 8, (screen, scheme)
            for text, *colours in phone.run(COLOURS):
                assert contrast(*colours) >= 4.5, (screen, scheme, text)
        tree = phone.send("Accessibility.getFullAXTree")["nodes"]
        nodes = [(node["role"]["value"], node.get("name", {}).get("value"))
                 for node in tree if not node["ignored"]]
        assert all(name for role, name in nodes if role in CONTROLS), (screen, nodes)
        assert phone.run("return document.activeElement === document.querySelector('h1')"), screen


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
