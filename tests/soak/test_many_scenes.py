"""A thousand scenes cost no more each than a few do."""
import re

from e2e.daemon import Daemon
from e2e.product import write_files
from e2e.samples import DIAL, flat
from soak import census


def add_scenes(folder, count):
    """Half are single shaders, and half have a folder and a manifest."""
    files = {}
    for number in range(count // 2):
        files[f"single{number}.frag"] = flat(number / count, 0, 0)
        files |= {name.replace("dial", f"folder{number}"): text for name, text in DIAL.items()}
    write_files(folder / "scenes", files)


def instructions(folder, count):
    """The daemon's own, with no display to draw on, up to each step."""
    folder.mkdir()
    add_scenes(folder, count)
    names = ", ".join(f"single{number}" for number in range(count // 2))
    daemon = Daemon(folder, config=f"[playlist]\nscenes = {names}\n", built_in="none", launcher=[
        "valgrind", "--tool=callgrind", f"--callgrind-out-file={folder}/counts",
        "--dump-before=report_values"])
    try:
        daemon.ask("get")
        assert len(daemon.ask("list")["scenes"]) == count
        daemon.ask("get")
        daemon.ask("reload")
        daemon.ask("get")
    finally:
        daemon.stop()
    return {step: int(re.search(r"\ntotals: (\d+)", (folder / f"counts.{part}").read_text())[1])
            for part, step in enumerate(["start-up", "list", "reload"], 1)}


def test_work_grows_linearly(folder):
    few, some, many = (instructions(folder / str(count), count) for count in (2, 252, 1002))
    for step in few:
        first, later = (some[step] - few[step]) / 250, (many[step] - some[step]) / 750
        print(f"{step}: {first:,.0f} instructions for each of the first 250 scenes, "
              f"{later:,.0f} for each of the next 750")
        assert 0 < later < 1.15 * first


def test_only_scenes_in_use_hold_gpu_memory(folder, soak):
    config = "[display]\nscale = 1\n[playlist]\nscenes = dial\nfade = 0\n"
    daemon = soak(config, gpu="host")
    before = census.take(daemon)
    daemon.stop()
    add_scenes(folder, 1000)
    daemon = soak(config, gpu="host")
    assert len(daemon.errors()) > 1000
    after = census.take(daemon)
    census.report("with 1,000 more scenes", before, after)
    for kind in "textures", "buffers", "framebuffers", "programs", "shaders":
        assert after[kind] == before[kind]
    for number in range(100 if census.IS_FULL else 30):
        daemon.ask(f"scene single{number}")
    daemon.settled()
    used = census.take(daemon)
    # Each of four contexts has two programs of moonpane's own, a scene's, four spares and a quad.
    assert used["programs"] <= 4 * (2 + 1 + 4)
    assert (used["textures"], used["buffers"]) == (before["textures"], before["buffers"] + 3 * 2)
