"""Years of use in minutes. Each test measures after a warm-up that has been down every path, and
again at the end, in the same state. Leave the checkout alone meanwhile: a reload would try out a
built-in scene that has been edited, and the driver's tables would grow for it."""
import datetime
import io
import itertools
import random
import signal
import zoneinfo

from PIL import Image

from e2e import overlaid
from e2e.almanac import seconds
from e2e.daemon import wait_for
from e2e.product import SCENES, write_files
from e2e.samples import TYPO, flat
from fakepi.boards import pi3
from fakepi.fixtures import SMALL
from soak import census
from soak.conftest import STEADY_HEAP

FULL_SIZE = "[display]\nscale = 1\n"
CLOCK = "[overlay]\ntext = %H:%M:%S\nsize = 10px\n"


def picture():
    data = io.BytesIO()
    Image.effect_noise((64, 64), 50).save(data, "PNG")
    return data.getvalue()


def reading(sampler):
    return (f"uniform sampler2D {sampler}; varying vec2 v_uv;"
            f"void main() {{ gl_FragColor = texture2D({sampler}, v_uv) * 0.9 + 0.01; }}")


# One of each kind of thing that a scene can hold, and of each way that loading one can fail.
FILES = {
    "photo.frag": reading("tex"), "photo.tex.png": picture(),
    "torn.frag": reading("tex"), "torn.tex.png": picture()[:200],
    "echo.frag": reading("backbuffer"),
    "layers/scene.ini": "[pass slow]\nshader = a.frag\nredraw = 5s\nstrips = 2\n"
                        "[pass screen]\nshader = b.frag\n",
    "layers/a.frag": "uniform float u_time; void main() { gl_FragColor = vec4(fract(u_time)); }",
    "layers/b.frag": reading("slow"),
    # The ways of the built-in skies: keys, a phase, the sun, and a variant for known weather.
    "sky/scene.ini": "[scene]\nkey-period = 1s\nweather-variant = yes\n"
                     "[parameter speed]\ndefault = 0.5\nweather = wind\nweather-range = 0 to 50\n"
                     "[phase drift]\nrate = 0.1\nspeed = speed\n"
                     "[pass key]\nshader = key.frag\nredraw = keys\nstrips = 2\n"
                     "[pass screen]\nshader = screen.frag\n",
    "sky/key.frag": "uniform float drift, u_sun_altitude, u_weather_rain;\n"
                    "void main() { gl_FragColor = vec4(drift, u_sun_altitude, 0, 1);\n"
                    "#ifdef WEATHER_KNOWN\ngl_FragColor.b = u_weather_rain;\n#endif\n}",
    "sky/screen.frag": reading("key_after"),
    "halfway/scene.ini": "[pass first]\nshader = a.frag\n[pass screen]\nshader = b.frag\n",
    "halfway/a.frag": flat(1, 1, 0), "halfway/b.frag": TYPO,
    "garbled/scene.ini": "nonsense",
}
WORKING = ["red", "green", "dial", "photo", "echo", "layers", "sky"]
BROKEN = ["typo", "torn", "halfway", "garbled", "absent"]
SHIPPED = [name for name in SCENES if census.IS_FULL or name != "clouds"]


def play(client, number):
    text = flat(number, 0.5, 0.5).encode()
    return client.ask(b"play %d new.frag\n%s" % (len(text), text))


def weather(dice):
    return (f"weather low={dice.random():.2f} high={dice.random():.2f} wind={dice.randrange(30)} "
            f"wind-from={dice.randrange(360)} rain={dice.randrange(9)} snow={dice.randrange(3)} "
            f"visibility={dice.randrange(100, 30000)}") if dice.random() < 0.95 else "weather off"


def at_rest(daemon):
    """The same spare programs every time, and a still picture."""
    census.wait_for_trials(daemon)
    with daemon.connect() as client:
        for number in range(20):
            assert play(client, number)["ok"]
    daemon.ask("scene photo")
    daemon.settled()
    return census.take(daemon)


def switch(daemon, count, dice, begins_with_built_in=False):
    """The first few may be to the built-in scenes, as is every hundredth in the full soak. Every
    twentieth is to a shader never seen before. Failures, parameters, weather and screenshots come
    between them, and do not count."""
    built_in = itertools.cycle(SHIPPED)
    showing = None
    with daemon.connect() as client:
        for number in range(count):
            if ((census.IS_FULL and number % 100 == 0)
                    or (begins_with_built_in and number < len(SHIPPED))):
                showing = next(built_in)
            elif number % 20 == 1:
                assert play(client, dice.random())["scene"] == "new"
                continue
            else:
                showing = dice.choice([name for name in WORKING if name != showing])
            assert client.ask(f"scene {showing}") == {"ok": True, "scene": showing}
            if showing == "dial":
                assert client.ask(f"set level {dice.random():.3f}")["ok"]
                assert not client.ask("set style broken")["ok"]
            if dice.random() < 0.1:
                assert not client.ask(f"scene {dice.choice(BROKEN)}")["ok"]
            if dice.random() < 0.2:
                assert client.ask(weather(dice))["ok"]
            if dice.random() < 0.02:
                assert client.stream.read(client.ask("screenshot")["bytes"])


def test_scene_switches(folder, soak):
    write_files(folder / "scenes", FILES)
    daemon = soak(f"{FULL_SIZE}{CLOCK}[playlist]\nscenes = red\nfade = 1s\n", built_in="shipped")
    dice = random.Random(1)
    count = round(10000 * census.SHARE)
    switch(daemon, 500 if census.IS_FULL else 200, dice, True)
    counts = [at_rest(daemon)]
    for leg in range(census.LEGS):
        switch(daemon, count // census.LEGS, dice, leg == 0)
        counts.append(at_rest(daemon))
    census.assert_flat_in_a_leg(f"{count // census.LEGS} scene switches", counts)


def reload(daemon, count):
    """Good and bad configurations, by command and by signal, with scenes edited, added and
    removed. Every fifth rebuilds the output."""
    for number in range(count):
        shown = WORKING[number % len(WORKING)]
        is_good = number % 7 != 3
        daemon.config_path.write_text(
            f"[display]\nscale = {1 - number % 2 / 2}\nrotate = {number // 5 % 4 * 90}\n"
            f"[playlist]\nscenes = {shown}\nfade = {'1s' if is_good else 'soon'}\n"
            f"[schedule]\ndim = 2:{number % 60:02}-sunrise\n[scene dial]\nspeed = {number % 10}\n"
            f"{CLOCK if number % 3 else ''}")
        write_files(daemon.scenes, {
            "green.frag": flat(0, number / count, 0),
            f"guest{number % 3}.frag": TYPO if number % 2 else flat(1, 1, 1)})
        (daemon.scenes / f"guest{(number + 1) % 3}.frag").unlink(missing_ok=True)
        if number % 4 == 0:
            daemon.process.send_signal(signal.SIGHUP)
            assert daemon.status()["playlist"] == [shown]
            daemon.settled()  # as a request would have waited for its scene
        elif is_good:
            assert daemon.ask("reload")["scene"] == shown
        else:
            assert "the rest is in use" in daemon.refusal("reload")
    for guest in daemon.scenes.glob("guest*"):
        guest.unlink()
    daemon.config_path.write_text(f"{FULL_SIZE}[playlist]\nscenes = red\n")
    daemon.ask("reload")


def test_reloads(folder, soak):
    write_files(folder / "scenes", FILES)
    daemon = soak(f"{FULL_SIZE}[playlist]\nscenes = red\n")
    count = round(1000 * census.SHARE)
    reload(daemon, 60)
    before = at_rest(daemon)
    reload(daemon, count)
    census.assert_flat(f"{count} reloads", before, at_rest(daemon), screens=count // 5)


class Calendar:
    """Walks a daemon's clock from each change of its schedule to the next, and checks each."""
    OFF, ON = datetime.time(23, 30), datetime.time(6, 30)
    # Each morning's screen compiles them all again.
    PLAYLIST = "clouds, dial, moonlit, moon" if census.IS_FULL else "sky, dial, layers, photo"
    CONFIG = (f"{FULL_SIZE}[playlist]\nscenes = {PLAYLIST}\nduration = 5s\n"
              "fade = 1s\n[schedule]\noff = 23:30-06:30\ndim = sunset-sunrise\n" + CLOCK)
    LONGITUDES = {"Europe/London": 0, "America/New_York": -74, "Australia/Lord_Howe": 159,
                  "Asia/Kolkata": 88}

    def __init__(self, daemon, clock):
        self.daemon, self.clock = daemon, clock
        self.date = seconds("2027-01-01T12:00:00Z")
        self.zone = "Europe/London"
        self.dice = random.Random(2)
        self.changes = self.jumps = 0

    def visit(self, date):
        """Returns the date of the next change."""
        moment = datetime.datetime.fromtimestamp(date, zoneinfo.ZoneInfo(self.zone))
        self.clock.set(moment.astimezone(datetime.timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ"))
        status = self.daemon.status()
        is_on = self.ON <= moment.time() < self.OFF
        assert status["power"] == ("on" if is_on else "off"), moment
        if 10 <= moment.hour < 15 or moment.hour in (23, 0, 1, 2):
            assert status["brightness"] == (100 if 10 <= moment.hour < 15 else 40), moment
        if is_on:
            wait_for(lambda: self.daemon.status()["frames"] > status["frames"], "a frame")
        else:
            wait_for(lambda: not any(output["mode"] for output in self.daemon.status()["outputs"]),
                     "darkness")
        following = seconds(status["next_change"]["date"])
        assert 0 < following - date < 86400, moment
        return following

    def move(self, zone):
        self.zone = zone
        self.clock.set_zone(zone)
        wait_for(lambda: round(self.daemon.status()["longitude"]) == self.LONGITUDES[zone], zone)

    def jump(self):
        """A boot with no clock, a wrong server, a small correction, or a move abroad."""
        self.jumps += 1
        if self.dice.random() < 0.25:
            self.move(self.dice.choice(list(self.LONGITUDES)))
        date = self.dice.choice([86400, self.date - 3600, self.date - 400 * 86400,
                                 self.date + 30 * 365 * 86400])
        self.visit(date // 1800 * 1800 + 900)

    def live(self, days):
        end = self.date + days * 86400
        while self.date < end:
            self.date = self.visit(self.date) + 2
            self.changes += 1
            self.daemon.ask(weather(self.dice))
            if self.dice.random() < 0.1:
                self.jump()
        self.date = end

    def at_rest(self):
        """The driver holds some 240 KB more once certain scenes have been drawn, until the screen
        next goes off. So all of them are drawn, wherever the playlist happened to be."""
        self.move("Europe/London")
        self.visit(self.date)
        for name in self.daemon.status()["playlist"]:
            self.daemon.ask(f"scene {name}")
            self.daemon.settled()
        counts = at_rest(self.daemon)
        self.daemon.ask("loop")
        return counts


def test_a_year_of_schedule_with_clock_jumps(folder, soak, clock):
    write_files(folder / "scenes", FILES)
    calendar = Calendar(soak(Calendar.CONFIG), clock)
    days = round(365 * census.SHARE)
    calendar.live(15)
    before = calendar.at_rest()
    calendar.changes = calendar.jumps = 0
    calendar.live(days)
    assert calendar.changes >= 3.5 * days and calendar.jumps
    census.assert_flat(f"{days} days: {calendar.changes} changes, {calendar.jumps} jumps", before,
                       calendar.at_rest(), screens=days + calendar.jumps)


def test_switches_on_planes(machine, start):
    """A headless screen has no planes, so this is on the model of a Pi 3, and so on llvmpipe."""
    def switch_and_count(count):
        for number in range(count):
            daemon.ask(weather(dice))
            daemon.ask(f"scene {scenes[number % len(scenes)]}")
            if number % 5 == 0:
                daemon.settled()
        daemon.ask("scene moonlit")
        wait_for(lambda: daemon.settled()["outputs"][0]["planes"], "planes")
        assert daemon.status()["overlay_text"]
        return census.take(daemon)

    scenes = ["moonlit", *["still", "veil", "ticking"] * 3]
    write_files(machine.root / "scenes", overlaid.SCENES)
    machine.install(pi3(SMALL))
    daemon = start(program="moonpane-soak-fakepi", env=STEADY_HEAP,
                   config=f"{FULL_SIZE}{CLOCK}[playlist]\nscenes = still\nfade = 0.1s\n")
    dice = random.Random(3)
    count = round(300 * census.SHARE)
    each = count // census.LEGS
    counts = [switch_and_count(2 * len(scenes))]
    counts += [switch_and_count(each) for _ in range(census.LEGS)]
    census.assert_flat_in_a_leg(f"{each} switches on planes", counts)
    assert machine.journal("misuse") == []
