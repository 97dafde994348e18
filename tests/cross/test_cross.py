"""The arm64 and armhf builds, under qemu-user."""
import json
import re
import subprocess
from pathlib import Path

import pytest

from e2e.product import BUILD, PROGRAMS, ROOT, run

ARCHITECTURES = ["arm64", "armhf"]
UNIT_TESTS = sorted(path.stem for path in (ROOT / "tests/unit").glob("test_*.c"))
# Floating point is some 40 times slower under emulation, which makes minutes of these. They repeat,
# over a year of dates, code that other cases run.
SWEEPS = {"a_search_from_one_sunrise_finds_the_next", "every_day_of_a_year_has_its_range_once",
          "the_next_change_is_really_the_next"}
# These take as long as all the others together, so they run only on the processor less like ours.
ARMHF_ONLY = {"every_sequence_keeps_the_invariants", "the_sun_agrees_with_the_ephemeris",
              "the_night_is_when_the_sun_next_rises_before_it_sets"}
ARMHF_PROGRAMS = [BUILD / "armhf" / name for name in PROGRAMS]
LIBC_HEADERS = Path("/usr/arm-linux-gnueabihf/include")


def output_of(*command, **options):
    result = subprocess.run(command, cwd=ROOT, text=True, timeout=900, capture_output=True,
                            **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def cross(architecture, *arguments):
    return output_of(ROOT / "tests/rigs/cross", architecture, *arguments)


def emulate(architecture, program, *arguments):
    return cross(architecture, "run", BUILD / architecture / program, *arguments)


def cases_in(name):
    source = (ROOT / f"tests/unit/{name}.c").read_text()
    cases = set(re.findall(r"cmocka_unit_test\w*\(\s*(\w+)", source))
    assert cases, name
    return cases


def cases_for(architecture, name):
    return cases_in(name) - SWEEPS - (set() if architecture == "armhf" else ARMHF_ONLY)


@pytest.mark.parametrize("architecture, name", [
    (architecture, name) for name in UNIT_TESTS for architecture in ARCHITECTURES
    if cases_for(architecture, name)])
def test_unit(architecture, name, monkeypatch):
    cases = cases_for(architecture, name)
    for pattern in ["*"] if cases == cases_in(name) else cases:
        monkeypatch.setenv("CMOCKA_TEST_FILTER", pattern)
        output = emulate(architecture, f"unit/{name}")
        begun, passed = (re.findall(rf"\[ +{word} +\] (\w+)", output) for word in ("RUN", "OK"))
        assert begun and passed == begun, output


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
    headers = {header for path in (ROOT / "src").glob("*/*.[ch]") if path.parent.name != "bake"
               for header in re.findall(r"^#include <(.*)>", path.read_text(), re.M)
               if not (LIBC_HEADERS / header).exists() and not header.startswith("SDL2/")}
    source = "\n".join([*(f"#include <{header}>" for header in ["stdio.h", *sorted(headers)]),
                        *(f"__typeof__({name}) *use_{name};" for name in functions)])
    root = cross("armhf", "sysroot").strip()
    assembly = output_of(
        "arm-linux-gnueabihf-gcc", "-D_GNU_SOURCE", "-D_FILE_OFFSET_BITS=64", "-D_TIME_BITS=64",
        *cross("armhf", "pkg-config", "--cflags", "libdrm", "libcjson", "freetype2").split(),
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
