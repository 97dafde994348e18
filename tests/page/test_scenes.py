"""Choosing, adjusting, adding and removing scenes, and the playlist."""
import pytest
from selenium.webdriver.common.keys import Keys

from e2e.daemon import wait_for
from e2e.product import SCENES, write_files
from e2e.samples import BLUE, GREEN, TYPO, YELLOW, flat
from page.checks import wait_for_setting, wait_for_status

MARKUP = "<img src=x onerror=alert(1)> \"it's\" & é"

KINDS = {
    "kinds/scene.ini": """
        [parameter cover]
        default = 0.2
        weather = low
        [parameter tint]
        type = colour
        default = #000000
        [parameter lamp]
        type = switch
        default = no
        [parameter style]
        choices = plain, broken
        default = plain
        [parameter turn]
        type = angle
        choices = auto
        default = auto
        [parameter spot]
        type = vec2
        default = 0, 0
        [pass screen]
        shader = screen.frag
        """,
    "kinds/screen.frag": """uniform vec3 tint;
        void main() {
            gl_FragColor = vec4(tint, 1.0);
        #ifdef STYLE_BROKEN
            nonsense;
        #endif
        }
        """,
}


def test_choosing_by_picture(web, daemon, phone):
    phone.open(web, "scenes")
    phone.tap("Blue")
    daemon.wait_for_colour(BLUE)
    phone.wait_for_value("Blue", "true", "aria-current")
    phone.tap("Typo")
    assert "nope" in phone.error_near("Typo") and daemon.colour() == BLUE
    other = web.pair()
    wait_for(lambda: other.get("/api/thumbnail?scene=blue").status == 200, "a kept picture")
    phone.tap("Green")
    phone.wait_for_colour("[data-key=green] .thumbnail", GREEN)
    phone.wait_for_colour("[data-key=blue] .thumbnail", BLUE)
    phone.tap("Back to the playlist")
    wait_for_status(daemon, looping=True)

    write_files(daemon.scenes, {"late.frag": flat(1, 1, 0)})
    phone.find("Late")
    for scene in SCENES:
        assert web.stranger.get(f"/thumbnails/{scene}.jpg").status == 200, "run make pictures"


def test_each_kind_of_parameter(web, daemon, phone):
    def wait_for_value(name, value):
        wait_for(lambda: daemon.ask(f"get {name}")["value"] == value, f"{name} to be {value}")

    write_files(daemon.scenes, KINDS)
    phone.open(web, "scenes/adjust")
    phone.wait_for_text("nothing to adjust")
    daemon.ask("scene kinds")
    phone.pick("Tint", "#ffff00")
    daemon.wait_for_colour(YELLOW)
    phone.wait_for_colour(".preview", YELLOW)
    phone.tap("Reset")
    wait_for_value("tint", "#000000")

    assert "Following the weather" not in phone.text
    daemon.ask("weather low=0.9")
    phone.wait_for_text("Following the weather")
    phone.slide("Cover", 0.5)
    wait_for_value("cover", pytest.approx(0.5, abs=0.02))
    phone.tap("Follow the weather")
    phone.wait_for_text("Following the weather")

    phone.tap("Lamp")
    wait_for_value("lamp", True)
    phone.slide("Turn", 0.25)
    wait_for_value("turn", pytest.approx(90, abs=3))
    phone.tap("Auto")
    wait_for_value("turn", "auto")
    phone.type("Spot", "one\n")
    assert "one" in phone.error_near("Spot") and phone.read("Spot") == "one"
    phone.type("Spot", "0.25, 0.5\n")
    wait_for_value("spot", "0.25,0.5")
    phone.type("Spot", Keys.END + "1" + Keys.BACKSPACE)
    daemon.ask("set spot 1,1")
    phone.wait_for_value("Spot", "1,1")
    with phone.holding("set style"):
        phone.tap("Broken")
        phone.go("scenes")
    phone.wait_for_text("nonsense")
    phone.go("scenes/adjust")
    phone.tap("Broken")
    assert "nonsense" in phone.error_near("Broken")
    phone.wait_for_value("Plain", "true", "checked")
    phone.go("now")
    phone.tap("Adjusted: Lamp, Turn, Spot")
    phone.tap("Reset all")
    wait_for_value("lamp", False)


def test_the_playlist(web, daemon, phone):
    phone.open(web, "scenes/playlist")
    phone.tap("Red")
    wait_for_status(daemon, playlist=["green", "blue"])
    phone.tap("Play Blue earlier")
    wait_for_setting(daemon, "playlist.scenes", "blue, green")
    phone.tap("Add scenes")
    phone.tap("Dial")
    wait_for_setting(daemon, "playlist.scenes", "blue, green, dial")
    phone.pick("Each scene stays for", "1 hour")
    wait_for_setting(daemon, "playlist.duration", "3600s")
    phone.tap("Shuffle")
    wait_for_setting(daemon, "playlist.shuffle", "yes")

    daemon.ask("scene red")
    phone.tap("Play it")
    wait_for_status(daemon, looping=True)

    daemon.ask("config set playlist.night-scenes green")
    phone.tap("Green", within="At night")
    assert "at least one" in phone.error_near("Green", within="At night")
    phone.tap("Dial", within="By day")
    wait_for_setting(daemon, "playlist.day-scenes", "blue, green")
    daemon.ask("power off")  # so that no other scene is compiled
    phone.tap("Every scene, and new ones too", within="At night")
    wait_for_setting(daemon, "playlist.night-scenes", "*")
    phone.tap("Follow the day")
    phone.tap("Forget them")
    wait_for_setting(daemon, "playlist.night-scenes", "")
    phone.find("In turn")


def test_an_edit_of_the_playlist_loses_nothing_else(run_daemon, serve, phone):
    daemon = run_daemon(scenes="red, green, red, blue, corners")
    daemon.ask("power off")  # so that no other scene is compiled
    phone.open(serve(daemon), "scenes/playlist")
    with phone.holding("config set"):
        phone.tap("Corners")
        phone.tap("Play Red earlier")
        phone.tap("Blue")
    wait_for_setting(daemon, "playlist.scenes", "red, red, green")

    write_files(daemon.scenes, {"Sea, at night?.frag": flat(1, 1, 0)})
    daemon.ask("config set playlist.scenes red gr*")
    phone.wait_for_text("if they match gr*.")
    phone.tap("Add scenes")
    phone.tap("Sea, at night?")
    wait_for_setting(daemon, "playlist.scenes", 'red, gr*, "Sea, at night?"')
    phone.tap("Play Sea, at night? earlier")
    wait_for_setting(daemon, "playlist.scenes", 'red, "Sea, at night?", green')
    wait_for(lambda: "if they match" not in phone.text, "the note to go")

    write_files(daemon.scenes, {f"{number:060}.frag": flat(1, 1, 0) for number in range(70)})
    phone.find(f"{69:060}")
    phone.tap("Every scene, and new ones too")
    wait_for(lambda: not phone.has("Add scenes"), "every scene to be listed")
    phone.tap("Red")
    assert "too many scenes" in phone.error_near("Red")


def test_adding_and_removing_shaders_whose_names_stay_text(web, daemon, phone, folder):
    phone.open(web, "scenes/shaders")
    phone.type("Name", MARKUP)
    phone.type("The shader's code", TYPO)
    phone.tap("Add and show it")
    assert ":3" in phone.error_near("Add and show it")
    assert phone.read("The shader's code") == TYPO
    phone.type("The shader's code", flat(1, 1, 0))
    phone.tap("Add and show it")
    phone.wait_for_screen("scenes/adjust")
    phone.wait_for_colour(".preview", YELLOW)
    assert daemon.status()["scene"] == MARKUP
    for screen in "now", "scenes", "scenes/shaders":
        phone.go(screen)
        phone.wait_for_text(MARKUP)
        assert not phone.run("return document.querySelector('img[src=x]')")

    files = write_files(folder, {"huge.frag": " " * (2 << 20),
                                 "notepad.txt": flat(0, 1, 0).encode("utf-16")})
    picker = phone.run("return document.querySelector('[type=file]')")
    picker.send_keys(str(files / "huge.frag"))
    phone.wait_for_text("larger than 1 MB")
    picker.send_keys(str(files / "notepad.txt"))
    phone.wait_for_screen("scenes/adjust")
    daemon.wait_for_colour(GREEN)

    phone.go("scenes/shaders")
    phone.tap(f"Remove {MARKUP}")
    phone.tap("Remove it")
    wait_for(lambda: MARKUP not in daemon.errors() and MARKUP not in phone.text, "it to go")
    assert "notepad" in daemon.errors()
