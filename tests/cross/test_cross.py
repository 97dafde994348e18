"""The arm64 and armhf builds, under qemu-user."""
import json
import re
import subprocess
from pathlib import Path

import pytest

from e2e.product import BUILD, ROOT, decode_png, difference, render, run

ARCHITECTURES = ["arm64", "armhf"]
UNIT_TESTS = sorted(path.stem for path in (ROOT / "tests/unit").glob("test_*.c"))
# Floating point is some 40 times slower under emulation, which makes minutes of these. They repeat,
# over a year of dates, code that other cases run.
SWEEPS = {"a_search_from_one_sunrise_finds_the_next", "every_day_of_a_year_has_its_range_once",
          "the_next_change_is_really_the_next"}
ARMHF_PROGRAMS = [BUILD / "armhf/moonpane", BUILD / "armhf/moonpanectl"]
LIBC_HEADERS = Path("/usr/arm-linux-gnueabihf/include")


def output_of(*command, **options):
    result = subprocess.run(command, cwd=ROOT, text=True, timeout=300, capture_output=True,
                            **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def cross(architecture, *arguments):
    return output_of(ROOT / "tests/rigs/cross", architecture, *arguments)


def emulate(architecture, program, *arguments):
    return cross(architecture, "run", BUILD / architecture / program, *arguments)


@pytest.mark.parametrize("name", UNIT_TESTS)
@pytest.mark.parametrize("architecture", ARCHITECTURES)
def test_unit(architecture, name, monkeypatch):
    source = (ROOT / f"tests/unit/{name}.c").read_text()
    cases = set(re.findall(r"cmocka_unit_test\w*\(\s*(\w+)", source))
    output = ""
    for pattern in cases - SWEEPS if cases & SWEEPS else ["*"]:
        monkeypatch.setenv("CMOCKA_TEST_FILTER", pattern)
        output += emulate(architecture, f"unit/{name}")
    assert cases and set(re.findall(r"\[ +OK \] (\w+)", output)) == cases - SWEEPS


# The second date's events straddle the end of a 32-bit time_t, and the third is in summer time.
@pytest.mark.parametrize("date", ["2045-08-12T17:42Z", "2038-01-19T03:14:07Z", "2045-07-01T23:30"])
@pytest.mark.parametrize("architecture", ARCHITECTURES)
def test_the_sky_after_2038_is_the_same_as_here(architecture, date, monkeypatch):
    monkeypatch.setenv("TZ", "Europe/London")
    arguments = ("sky", "--date", date, "--location", "51.5,-0.13")
    report = emulate(architecture, "moonpane", *arguments)
    assert date[:4] in report
    assert report == run("moonpane", *arguments).stdout
    assert json.loads(emulate(architecture, "moonpane", *arguments, "--json")) == pytest.approx(
        json.loads(run("moonpane", *arguments, "--json").stdout), abs=1e-6)


def test_armhf_draws_the_same_moon_of_2045(tmp_path, monkeypatch):
    # On an emulated armhf, Debian 12's llvmpipe gets sqrt, sin and exp2 wrong in any shader.
    monkeypatch.setenv("GALLIUM_DRIVER", "softpipe")
    sky = ("--date", "2045-08-23T22:00Z", "--location", "51.5,-0.13")
    emulate("armhf", "moonpane", "render", "moon", *sky, "--size=160x90", "-o", tmp_path / "a.png")
    picture = decode_png((tmp_path / "a.png").read_bytes())
    assert picture.max() > 150
    assert difference(picture, render("moon", *sky)) < 0.1


def symbols(which, *files):
    """{name: version} of dynamic symbols."""
    listing = output_of("arm-linux-gnueabihf-nm", "-D", f"--{which}-only", *files)
    return dict(re.findall(r" [UTWi] (\w+)@*(\S*)$", listing, re.M))


def test_armhf_calls_none_of_libcs_32_bit_time_functions():
    root = cross("armhf", "sysroot").strip()
    libc = symbols("defined", f"{root}/lib/arm-linux-gnueabihf/libc.so.6")
    narrow = {re.sub(r"^__|(_time)?64(?=(_r)?$)", "", name) for name, version in libc.items()
              if version == "GLIBC_2.34" and re.fullmatch(r"__\w+64(_r)?", name)}
    assert {"clock_gettime", "localtime_r", "mktime", "stat64"} <= narrow
    assert narrow.isdisjoint(symbols("undefined", *ARMHF_PROGRAMS))


def wide_types_of(functions):
    """The types that our flags widen, among all those that these functions' signatures reach.

    Debugging information has just the types that are used, through pointers and callbacks too.
    """
    headers = {header for path in (ROOT / "src").glob("*/*.[ch]")
               for header in re.findall(r"^#include <(.*)>", path.read_text(), re.M)
               if not (LIBC_HEADERS / header).exists()}
    source = "\n".join([*(f"#include <{header}>" for header in ["stdio.h", *sorted(headers)]),
                        *(f"__typeof__({name}) *use_{name};" for name in functions)])
    root = cross("armhf", "sysroot").strip()
    assembly = output_of(
        "arm-linux-gnueabihf-gcc", "-D_GNU_SOURCE", "-D_FILE_OFFSET_BITS=64", "-D_TIME_BITS=64",
        *cross("armhf", "pkg-config", "--cflags", "libdrm", "libcjson", "libpng").split(),
        f"-idirafter{root}/usr/include", f"-idirafter{root}/usr/include/arm-linux-gnueabihf",
        "-g", "-S", "-xc", "-", "-o", "-", input=source)
    return set(re.findall(r'"(time_t|timespec|timeval|off_t|ino_t|stat)\\000"', assembly))


def test_no_64_bit_time_reaches_another_armhf_library():
    """Debian 12 builds its armhf libraries with a 32-bit time_t and off_t."""
    assert wide_types_of(["png_convert_from_time_t"]) == {"time_t"}
    foreign = [name for name, version in symbols("undefined", *ARMHF_PROGRAMS).items()
               if not version.startswith(("GLIBC", "GCC"))]
    assert {"sd_event_add_time", "drmModeAtomicCommit"} <= set(foreign)
    assert wide_types_of(foreign) == set()


@pytest.mark.parametrize("name", ["dither", "moon-tint"])
def test_arm64_bakes_the_same_texture(name, tmp_path):
    emulate("arm64", "bake", name, tmp_path / "baked.png")
    ours = BUILD / f"data/textures/{name}.png"
    assert (tmp_path / "baked.png").read_bytes() == ours.read_bytes()
