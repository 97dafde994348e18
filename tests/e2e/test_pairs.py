"""tools/pairs.py, with stand-ins for the two programs."""
import json
import runpy
from collections import Counter

import numpy as np
import pytest

from e2e.product import ROOT, built, decode_png

pytestmark = pytest.mark.optimised
TOOL = runpy.run_path(str(ROOT / "tools/pairs.py"))


def stand_in(path, colour):
    """A program that draws one colour, and counts its runs."""
    TOOL["Image"].new("RGB", (16, 9), colour).save(f"{path}.png", "PNG")
    path.write_text(f'#!/bin/sh\necho >>{path}.runs\ncat {path}.png\n')
    path.chmod(0o755)
    return path


def test_the_seed_chooses_the_pairs_and_the_key_scores_them(folder):
    pairs, again, others = (TOOL["plan"](seed, ["landscape=lake,hills"], built("moonpane"))
                            for seed in (1, 1, 2))
    assert pairs == again != others
    assert list(Counter(pair.kind for pair in pairs).values()) == [3] * 8
    assert Counter(pair.new_side for pair in pairs) == {"A": 12, "B": 12}
    assert Counter(" ".join(pair.new_arguments) for pair in pairs) == {
        "--set landscape=lake": 11, "--set landscape=hills": 10, "": 3}

    old, new = stand_in(folder / "old", "black"), stand_in(folder / "new", "white")
    chosen = [next(pair for pair in pairs if (pair.kind == "moonlit") == (side == "A")
                   and pair.new_side == side) for side in "AB"]
    for _ in range(2):
        TOOL["draw"](chosen, old, new, folder / "pairs", folder / "kept")
    assert [(folder / f"{name}.runs").read_text().count("\n") for name in ("old", "new")] == [2, 4]
    assert sorted(path.name for path in (folder / "pairs").iterdir()) == ["01.png", "02.png"]
    for name, pair in json.loads((folder / "pairs.json").read_text()).items():
        a, b = np.split(decode_png((folder / f"pairs/{name}.png").read_bytes()), 2)
        assert pair["new_side"] == ("A" if a.mean() > b.mean() else "B")

    report = TOOL["score"]("My choices:\n01 A is calmer\n02 A\n", folder / "pairs")
    assert "all       new preferred in 1 of 2" in report
    assert "moonlit   new preferred in 1 of 1" in report
    with pytest.raises(SystemExit, match="Check 02"):
        TOOL["score"]("01 A\n", folder / "pairs")
