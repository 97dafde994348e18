"""The sky's uniforms, read back from pictures of them."""
import numpy as np
import pytest

from e2e.almanac import EPHEMERIS, degrees_apart, options_for
from e2e.batch import film, render
from e2e.planetarium import Camera, body_named, direction_of
from e2e.product import ROOT, write_files

TYPES = {
    "u_sun": "vec3", "u_sun_altitude": "float", "u_sun_azimuth": "float",
    "u_moon": "vec3", "u_moon_altitude": "float", "u_moon_azimuth": "float",
    "u_latitude": "float", "u_moon_phase": "float", "u_moon_fraction": "float",
    "u_moon_size": "float",
    "u_moon_axes": "mat3", "u_moon_sun": "vec3", "u_moon_shadow": "vec4",
    "u_moon_north_axes": "mat3", "u_moon_north_sun": "vec3", "u_moon_north_shadow": "vec4",
    "u_sun_obscuration": "float", "u_eclipse_moon": "vec3", "u_eclipse_approach": "float",
    "u_eclipse_peak": "float",
}
PARTS = {"float": [""], "vec3": [".x", ".y", ".z"], "vec4": [".x", ".y", ".z", ".w"],
         "mat3": [f"[{column}][{row}]" for row in range(3) for column in range(3)]}
NUMBERS = [name + part for name, kind in TYPES.items() for part in PARTS[kind]]

# Each column holds one number from -1024 to 1024, in 24 bits.
PROBE = "".join(f"uniform {kind} {name};\n" for name, kind in TYPES.items()) + """
    void main() {
        int column = int(gl_FragCoord.x);
        float number = 0.0;
        %s
        float steps = floor((number + 1024.0) * 8192.0);
        gl_FragColor = vec4(mod(floor(steps / vec3(65536.0, 256.0, 1.0)), 256.0) / 255.0, 1.0);
    }""" % "".join(f"if (column == {i}) number = {part};\n" for i, part in enumerate(NUMBERS))

SHAPES = {"float": (), "vec3": (3,), "vec4": (4,), "mat3": (3, 3)}
ONE_PER_MILLE = 0.001


@pytest.fixture
def uniforms(folder):
    write_files(folder, {"probe.frag": PROBE})

    def read(*options, time=0):
        pixels = render(folder / "probe.frag", *options, size=f"{len(NUMBERS)}x1", time=time)[0]
        numbers = iter(pixels @ [65536, 256, 1] / 8192 - 1024)
        return {name: np.reshape([next(numbers) for _ in PARTS[kind]], SHAPES[kind])
                for name, kind in TYPES.items()}

    return read


def unit(longitude, latitude):
    longitude, latitude = np.radians([longitude, latitude])
    return np.array([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude),
                     np.sin(latitude)])


def close(expected, tolerance=ONE_PER_MILLE):
    return pytest.approx(expected, abs=tolerance)


# Near new and full, the side that is lit depends on where the viewer stands.
@pytest.mark.parametrize(
    "row", [row for row in EPHEMERIS if 0.15 < row["illuminated_fraction"] < 0.85][::16],
    ids=lambda row: row["utc"])
def test_uniforms_agree_with_the_reference_table(uniforms, row):
    u = uniforms(*options_for(row))
    for body in "sun", "moon":
        altitude, azimuth = row[f"{body}_altitude_deg"], row[f"{body}_azimuth_deg"]
        assert u[f"u_{body}_altitude"] == close(altitude, 0.03)
        assert degrees_apart(u[f"u_{body}_azimuth"], azimuth) < 0.1
        assert u[f"u_{body}"] == close(unit(90 - azimuth, altitude))
    assert u["u_latitude"] == close(row["latitude"])
    assert u["u_moon_size"] == close(384400 / row["distance_km"])
    assert u["u_moon_fraction"] == close(row["illuminated_fraction"])
    assert (1 - np.cos(2 * np.pi * u["u_moon_phase"])) / 2 == close(u["u_moon_fraction"], 0.005)

    seen, north, sun = u["u_moon_axes"], u["u_moon_north_axes"], u["u_moon_north_sun"]
    assert (1 + sun[2]) / 2 == close(row["illuminated_fraction"])
    assert (sun[0] > 0) == (u["u_moon_phase"] < 0.5), "a waxing moon is lit on the right"
    assert north[:, 2] == close(unit(row["libration_lon_deg"], row["libration_lat_deg"]))
    assert north[2, 0] == close(0) and north[2, 1] > 0.99, "north is up"
    assert north[1, 0] > 0.98, "lunar east is on the right"

    assert seen @ seen.T == close(np.eye(3)) and np.linalg.det(seen) == close(1)
    assert seen @ u["u_moon_sun"] == close(north @ sun)
    limb = np.degrees(np.arctan2(-u["u_moon_sun"][0], u["u_moon_sun"][1]))
    assert degrees_apart(limb, row["bright_limb_pa_deg"] - row["parallactic_angle_deg"]) < 1.5
    # The viewer stands toward the zenith from the Earth's centre, which so appears lower down.
    parallax = 6371 / row["distance_km"] * np.cos(np.radians(row["moon_altitude_deg"]))
    assert (seen.T @ north[:, 2])[:2] == close([0, -parallax])


def test_the_shadow_crosses_the_moon_in_an_eclipse(uniforms):
    """The magnitudes are from Eclipse Predictions by Fred Espenak, NASA's GSFC."""
    before, peak, after = (uniforms("--date", f"2026-03-03T{time}Z", "--location", "-33.9,151.2")
                           for time in ("10:33", "11:33", "12:33"))
    x, y, umbra, penumbra = peak["u_moon_north_shadow"]
    assert (umbra + 1 - np.hypot(x, y)) / 2 == close(1.156, 0.02)
    assert (penumbra + 1 - np.hypot(x, y)) / 2 == close(2.210, 0.02)
    assert y > 1, "the moon passed south of the axis"
    assert before["u_moon_north_shadow"][0] < -1 and after["u_moon_north_shadow"][0] > 1
    for u in before, peak, after:
        assert u["u_moon_axes"][:, :2] @ u["u_moon_shadow"][:2] == close(
            u["u_moon_north_axes"][:, :2] @ u["u_moon_north_shadow"][:2], 0.05)


def test_the_shadow_is_far_away_when_the_moon_covers_the_sun(uniforms):
    u = uniforms("--date", "2024-04-08T18:17Z", "--location", "25.3,-104.1")
    assert u["u_sun"] == close(u["u_moon"])
    for name in "u_moon_shadow", "u_moon_north_shadow":
        assert 500 < np.hypot(*u[name][:2]) < 800


@pytest.mark.parametrize("date, location, obscuration, peak", [
    ("2026-08-12T18:39:47Z", "51.5,-0.13", 0.4049, 0.9153),
    ("2028-07-22T04:37:59Z", "-33.87,151.21", 0.4267, 1),
])
def test_the_moon_crosses_the_sun_in_an_eclipse(uniforms, date, location, obscuration, peak):
    u = uniforms("--date", date, "--location", location)
    sun, moon = (body_named(name, date, location) for name in ("Sun", "Moon"))
    right, down, _ = (Camera(direction_of("Sun", date, location), 1, 1, 1).axes
                      @ direction_of("Moon", date, location))
    assert u["u_eclipse_moon"] == close(np.array([right, -down, moon.radius]) / sun.radius, 0.015)
    assert u["u_sun_obscuration"] == close(obscuration, 0.005)
    assert u["u_eclipse_peak"] == close(peak, 0.005) and u["u_eclipse_approach"] == 1


@pytest.mark.parametrize("date, location, least, most", [
    ("2027-08-02T07:00Z", "25.69,32.64", 0, 0),
    ("2027-08-02T08:10Z", "25.69,32.64", 0.3, 0.8),  # half an hour early
    ("2027-08-02T10:30Z", "-20,30", 0, 0),  # the moon passes just clear of the sun
    ("2027-08-02T10:05Z", "-10,-147", 0, 0),  # at night
])
def test_only_an_eclipse_that_can_be_seen_approaches(uniforms, date, location, least, most):
    u = uniforms("--date", date, "--location", location)
    assert least <= u["u_eclipse_approach"] <= most and u["u_sun_obscuration"] == 0


def test_frames_move_the_date_and_time_does_not(folder, uniforms):
    equinox = ("--date", "2026-03-20T07:00Z", "--location", "0,0")
    assert uniforms(*equinox, time=5000)["u_sun"] == close(uniforms(*equinox)["u_sun"], 0)
    write_files(folder, {"sun.frag": """uniform float u_sun_altitude;
        void main() { gl_FragColor = vec4(u_sun_altitude / 90.0); }"""})
    frames = film(folder / "sun.frag", 4, *equinox, size="2x2", fps=0.001)
    assert np.diff(frames[:, 0, 0]) / 219 * 90 == close([360 * 1000 / 86400] * 3, 0.8)


def test_render_takes_the_configured_location(folder, uniforms):
    write_files(folder, {"moonpane.conf": "[location]\nlatitude = 12S\nlongitude = 77W\n"})
    assert uniforms("--config", folder / "moonpane.conf")["u_latitude"] == close(-12)


def test_the_manual_has_every_uniform():
    manual = (ROOT / "docs/scenes/sky.md").read_text()
    assert [name for name in TYPES if f"{name}`" not in manual] == []
