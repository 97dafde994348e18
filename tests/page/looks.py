"""What must hold of any screen's layout, colours and names."""
import numpy as np

from page.browser import DESKTOP, PHONE, SMALL_PHONE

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


def check_looks(phone):
    screen = phone.screen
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
