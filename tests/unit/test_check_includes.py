"""tools/check_includes.py, on small trees with one fault planted in each."""
import subprocess
import sys
from pathlib import Path

import check_includes
import pytest

TOOL = Path(__file__).parents[2] / "tools" / "check_includes.py"

CLEAN = {
    "base/text.h": "int text_length(const char *text);\n",
    "base/text.c": '#include "base/text.h"\nint text_length(const char *text) { return 0; }\n',
    "base/log.h": "#include <unistd.h>\n",
    "calendar/date.h": "#include <time.h>\n",
    "scene/low.h": '#include "base/text.h"\nvoid low_run(void);\n',
    "scene/low.c": '#include "scene/low.h"\nvoid low_run(void) {}\n',
    "scene/high.h": '#include "scene/low.h"\nvoid high_run(void);\nextern const int high_keys[];\n',
    "scene/high.c": '#include "scene/high.h"\n#include "base/log.h"\n',
    "render/gpu.h": "#include <GLES2/gl2.h>\n",
    "player/player.h": '#include "scene/high.h"\n#include "calendar/date.h"\n',
    "cli/main.c": '#include "player/player.h"\nint main(void) { return 0; }\n',
    "forecast/main.c": '#include "base/log.h"\nint main(void) { return 0; }\n',
    "mqtt/main.c": '#include "base/log.h"\nint main(void) { return 0; }\n',
}


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", [TOOL.name])

    def run(additions):
        """Adds text to the ends of the clean tree's files, and returns the tool's complaints."""
        for name in CLEAN.keys() | additions.keys():
            path = tmp_path / "src" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(CLEAN.get(name, "") + additions.get(name, ""))
        status = check_includes.main()
        complaints = capsys.readouterr().err
        assert status == (1 if complaints else 0)
        return complaints
    return run


def test_a_clean_tree_passes(check):
    assert check({}) == ""


def test_a_folder_with_no_sources_does_not_pass(tmp_path):
    result = subprocess.run([sys.executable, TOOL, tmp_path], capture_output=True, text=True)
    assert result.returncode == 2 and "no C sources" in result.stderr


def test_comments_and_strings_are_not_includes(check):
    assert check({"scene/low.c": '/*\n#include "scene/high.h"\n*/\n// #include "scene/high.h"\n'
                                 'static char *text = "#include \\"scene/high.h\\"";\n'}) == ""


def test_a_string_does_not_start_a_comment(check):
    assert "src/scene/low.c:4: includes scene/high.h" in check(
        {"scene/low.c": 'static char *glob = "/*";\n#include "scene/high.h"\n/* */\n'})


def test_a_circle_of_headers(check):
    assert "circle of headers: scene/high.h -> scene/low.h -> scene/high.h" in check(
        {"scene/low.h": '#include "scene/high.h"\n'})


def test_a_header_that_includes_itself(check):
    assert "circle of headers: scene/low.h -> scene/low.h" in check(
        {"scene/low.h": '#include "low.h"\n'})


@pytest.mark.parametrize("spelling", [
    '#include "scene/high.h"', '#include "high.h"', '#include "./high.h"',
    '#include "../scene/high.h"', '#include "../../src/scene/high.h"', "#include <scene/high.h>",
    "#include <base/../scene/high.h>", '  #  include"scene/high.h"', '#include \\\n"scene/high.h"',
    '#include /* why */ "scene/high.h"', '#include "scene/high.c"'])
def test_a_circle_of_modules_however_it_is_spelt(check, spelling):
    report = check({"scene/low.c": spelling + "\n"})
    assert "circle of modules: scene/high -> scene/low -> scene/high; hand the lower" in report
    assert "src/scene/high.h:1: includes scene/low.h" in report
    assert "src/scene/low.c:3: includes scene/high." in report
    assert "circle of headers" not in report


def test_every_circle_is_reported_whatever_its_length(check):
    report = check({"scene/low.c": '#include "scene/high.h"\n',
                    "sky/a.h": "", "sky/a.c": '#include "sky/b.h"\n',
                    "sky/b.h": "", "sky/b.c": '#include "sky/c.h"\n',
                    "sky/c.h": "", "sky/c.c": '#include "sky/a.h"\n'})
    assert "sky/a -> sky/b -> sky/c -> sky/a" in report
    assert report.count("circle of modules") == 2


def test_a_circle_of_folders_through_unrelated_modules(check):
    report = check({"base/other.c": '#include "scene/low.h"\n'})
    assert "circle of folders: base -> scene -> base" in report
    assert "circle of modules" not in report


@pytest.mark.parametrize("definition", [
    "void high_run(void)\n{\n}\n",
    "static int helper(void) { return '}'; }\n__attribute__((cold)) void\nhigh_run(void) {}\n",
    "const int high_keys[] = {1, 2};\n"])
def test_a_file_with_no_header_is_part_of_the_module_that_it_implements(check, definition):
    part = {"scene/part.c": '#include "scene/high.h"\n#include "scene/helper.h"\n' + definition}
    assert check({**part, "scene/helper.h": ""}) == ""
    report = check({**part, "scene/helper.h": '#include "scene/high.h"\n'})
    assert "circle of modules" in report
    assert "src/scene/part.c:2: includes scene/helper.h" in report


def test_a_static_function_of_the_same_name_implements_nothing(check):
    assert check({"scene/other.c": '#include "scene/high.h"\nstatic void low_run(void) {}\n'}) == ""


def test_a_module_that_implements_a_lower_ones_header(check):
    report = check({"scene/low.h": "void low_hook(void);\n",
                    "scene/high.c": "void low_hook(void) {}\n"})
    assert "circle of modules" in report
    assert "src/scene/low.h:3: declares low_hook, which is defined in scene/high.c" in report


def test_a_declaration_in_place_of_an_include(check):
    assert ("src/base/text.c:3: declares low_run, which is defined in scene/low.c, but scene is "
            "above base") in check({"base/text.c": "extern void low_run(void);\n"})


def test_two_programs_may_use_the_same_name(check):
    module = {"link.h": "void link_open(void);\n", "link.c": "void link_open(void) {}\n"}
    assert check({f"{folder}/{name}": text
                  for folder in ("weather", "mqtt") for name, text in module.items()}) == ""


@pytest.mark.parametrize("spelling", ['"render/gpu.h"', '"../render/gpu.h"', "<render/gpu.h>"])
def test_an_include_of_a_higher_folder(check, spelling):
    assert check({"scene/low.c": f"#include {spelling}\n"}).startswith(
        "src/scene/low.c:3: includes render/gpu.h, but render is above scene")


def test_an_include_of_a_folder_on_the_same_row(check):
    assert "player is on the same row as render" in check(
        {"render/gpu.h": '#include "player/player.h"\n'})


def test_an_unknown_folder(check):
    report = check({"audio/mixer.c": '#include "base/text.h"\n'})
    assert report.startswith("src/audio/mixer.c:1: unknown folder 'audio'")
    assert "ROWS, in tools/check_includes.py" in report


def test_a_file_in_no_folder(check):
    assert "src/loose.h:1: this file is in no folder" in check({"loose.h": ""})


def test_includes_that_cannot_be_checked(check):
    report = check({"scene/low.c": '#include HEADER\n#include "../../outside.h"\n',
                    "../outside.h": ""})
    assert "src/scene/low.c:3: this include cannot be followed" in report
    assert "src/scene/low.c:4: ../../outside.h is not one of the sources' headers" in report


@pytest.mark.parametrize("header", ["base/log.h", "EGL/egl.h", "GLES2/gl2.h", "systemd/sd-event.h",
                                    "unistd.h", "fcntl.h", "time.h"])
def test_the_player_includes_nothing_impure(check, header):
    assert f"src/player/player.h:3: player must stay pure, but this brings in {header}" in check(
        {"player/player.h": f"#include <{header}>\n"})


def test_nor_through_other_headers(check):
    report = check({"scene/low.h": '#include "base/log.h"\n'})
    assert "src/player/player.h:1: player must stay pure, but this brings in base/log.h" in report
    assert "src/scene/low.h:3: includes base/log.h" in report
