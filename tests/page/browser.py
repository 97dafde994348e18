"""Headless Chromium at a phone's size, driven as a person would: by the words on the screen."""
import base64
import contextlib
import os
import re
import shutil

from selenium import webdriver
from selenium.common.exceptions import (ElementClickInterceptedException,
                                        StaleElementReferenceException)
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.keys import Keys

from e2e.daemon import wait_for
from e2e.product import ROOT, decode_png

PAGE = ROOT / "data/web"
# Those that are always open.
SCREENS = re.findall(r'^  "([\w/]+)": {build(?!.*isOpen)', (PAGE / "main.js").read_text(), re.M)
PHONE, SMALL_PHONE, DESKTOP = (390, 844), (320, 568), (1280, 800)
THUMB_WIDTH = 24
# Without the BackForwardCache, a page that has been left closes its connections at once.
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--disable-component-update",
         "--disable-features=BackForwardCache",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]

# The page waits a second or two between pictures, before it reconnects, and while a time is typed.
QUICK_TIMERS = """
for (const name of ["setTimeout", "setInterval"]) {
  const set = window[name];
  window[name] = (job, delay) => set(job, delay >= 1000 && delay <= 2000 ? delay / 8 : delay);
}
"""

HOLD = """
const [words] = arguments, send = fetch;
window.held = [];
window.fetch = (path, options) => `${path} ${options.body}`.includes(words) ?
  new Promise(resolve => held.push(() => resolve(send(path, options)))) : send(path, options);
window.stopHolding = () => { window.fetch = send; };
"""

# The controls that can be seen, and whose name or first line is this one.
FIND = """
const [name, within] = arguments;
const root = document.querySelector("dialog[open]") ?? within ?? document;
const nameOf = element => element.getAttribute("aria-label") ??
  (element.labels?.[0] ?? element).innerText.trim().split("\\n").find(line => line.length > 1);
return [...root.querySelectorAll("a, button, input, select, textarea, summary, section")]
  .filter(element => element.checkVisibility() && nameOf(element) === name)
  .sort((a, b) => a.matches("section") - b.matches("section"));
"""


class Browser:
    """It has cookies of its own, so each is one phone."""

    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = os.environ.get("CHROMIUM") or shutil.which("chromium")
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                       options=options)
        self.send("Page.addScriptToEvaluateOnNewDocument", source=QUICK_TIMERS)
        self.reset()

    def send(self, method, **parameters):
        return self.driver.execute_cdp_cmd(method, parameters)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def reset(self):
        self.driver.get("about:blank")
        self.send("Network.clearBrowserCookies")
        self.send("Network.setUserAgentOverride", acceptLanguage="en-GB",
                  userAgent="Mozilla/5.0 (Linux; Android 14) Chrome/130 Mobile")
        self.look()

    def look(self, size=PHONE, scheme="dark", scale=1):
        self.send("Emulation.setDeviceMetricsOverride", width=size[0], height=size[1],
                  deviceScaleFactor=scale, mobile=size != DESKTOP)
        # Each picture would otherwise fade in, which is slow to draw and to wait for.
        self.send("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": scheme},
                            {"name": "prefers-reduced-motion", "value": "reduce"}])

    def open(self, web, screen="now"):
        """Pairs by the address in the QR code, and goes to the screen."""
        self.driver.get(f"{web.url}#pair={web.daemon.ask('pair')['code']}")
        wait_for(lambda: self.screen in ("welcome", "now"), "the first screen")
        self.go(screen)
        return self

    @property
    def screen(self):
        return self.run("return document.querySelector('main')?.dataset.screen")

    def go(self, screen):
        self.run("location.hash = arguments[0]", screen)
        self.wait_for_screen(screen)

    def wait_for_screen(self, screen):
        wait_for(lambda: self.screen == screen, f"the screen {screen}")

    @property
    def text(self):
        return self.run("return document.body.innerText")

    def wait_for_text(self, text):
        try:
            wait_for(lambda: text in self.text, repr(text))
        except AssertionError as error:
            raise AssertionError(f"{error}, on a page that says:\n{self.text}") from None

    def find(self, name, within=None, index=0):
        """`within` is the name of a section."""
        def look():
            sections = within and self.run(FIND, within, None)
            if within and not sections:
                return []
            return self.run(FIND, name, sections and sections[-1])[index:]
        return wait_for(look, f"the control {name!r}")[0]

    def has(self, name):
        return bool(self.run(FIND, name, None))

    def use(self, action, *name, **where):
        """A control may be built again, or moved, between being found and being used."""
        def attempt():
            try:
                element = self.find(*name, **where)
                self.run("arguments[0].scrollIntoView({block: 'center'})", element)
                return [action(element)]
            except (StaleElementReferenceException, ElementClickInterceptedException):
                return None
        return wait_for(attempt, f"a chance to use {name}")[0]

    def tap(self, *name, **where):
        self.use(lambda element: element.click(), *name, **where)

    def type(self, name, text, **where):
        self.use(lambda element: element.send_keys(Keys.CONTROL, "a", Keys.NULL, text), name,
                 **where)

    def pick(self, name, value, **where):
        """For what a phone sets in a picker of its own: a menu's item, a time or a colour."""
        self.use(lambda element: self.run("""
            const [input, value] = arguments;
            input.value = input.options ?
              [...input.options].find(option => option.text === value).value : value;
            for (const type of ["input", "change"]) input.dispatchEvent(new Event(type));
            """, element, value), name, **where)

    def slide(self, name, share):
        """Presses a slider at that share of its length."""
        def press(element):
            across = (share - 0.5) * (element.size["width"] - THUMB_WIDTH)
            actions = webdriver.ActionChains(self.driver, duration=0)
            actions.move_to_element_with_offset(element, across, 0).click().perform()
        self.use(press, name)

    def read(self, name, attribute="value", **where):
        return self.use(lambda element: element.get_attribute(attribute), name, **where)

    def wait_for_value(self, name, value, attribute="value", **where):
        wait_for(lambda: self.read(name, attribute, **where) == value, f"{name} to be {value}")

    def error_near(self, name, **where):
        """Waits for a message in the smallest box round the control that has room for one."""
        def message(element):
            return self.run("""return arguments[0].parentElement.closest(":has(.error)")
                .querySelector(".error:not(:empty)")?.innerText""", element)
        return wait_for(lambda: self.use(message, name, **where), f"an error near {name}")

    def pixels(self, selector=None):
        box = selector and self.run("""
            const element = document.querySelector(arguments[0]);
            element.scrollIntoView({block: "center"});
            const {top, bottom, left, right} = element.getBoundingClientRect();
            return [top, bottom, left, right].map(Math.round);""", selector)
        shot = self.send("Page.captureScreenshot", optimizeForSpeed=True)
        picture = decode_png(base64.b64decode(shot["data"]))
        return picture[box[0]:box[1], box[2]:box[3]] if box else picture

    def wait_for_colour(self, selector, colour):
        def is_near():
            picture = self.pixels(selector)
            return abs(picture[len(picture) // 2, picture.shape[1] // 2] - colour).max() < 12
        wait_for(is_near, f"the colour {colour} in {selector}")

    @contextlib.contextmanager
    def holding(self, words, forever=False):
        """Requests with these words in their path or body wait for the end of the block."""
        self.run(HOLD, words)
        yield
        wait_for(lambda: self.run("return held.length"), f"a request with {words!r}")
        self.run("stopHolding(); if (!arguments[0]) held.forEach(send => send())", forever)

    def faults(self):
        """Exceptions and breaches of the content security policy, since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["source"] != "network"]
