"""Runs each C test program in this folder as one pytest case."""
import subprocess
from pathlib import Path

import pytest

from e2e.product import BUILD, ROOT


@pytest.mark.parametrize("name",
                         sorted(path.stem for path in Path(__file__).parent.glob("test_*.c")))
def test_program(name):
    result = subprocess.run([BUILD / "unit" / name], cwd=ROOT, capture_output=True, text=True,
                            timeout=120)
    output = result.stdout + result.stderr
    assert result.returncode == 0, output
    assert "[       OK ]" in output
