"""The one command that rebuilds every shipped model, on very little data."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from training import rebuild


def models(root):
    found = (path for suffix in ("npz", "model") for path in (root / "inftysvm").rglob(f"*.{suffix}"))
    return {path.relative_to(root): path.read_bytes() for path in found}


@pytest.mark.real_data
def test_a_trial_rebuilds_every_model_in_a_copy(real_data, tmp_path):
    if not (shutil.which("lualatex") and shutil.which("tesseract")):
        pytest.skip("needs LuaLaTeX and Tesseract")
    shipped, copy = models(rebuild.ROOT), tmp_path / "copy"
    result = CliRunner().invoke(rebuild.main, ["--trial", str(copy)])
    assert result.exit_code == 0, result.output
    rebuilt = models(copy)
    assert models(rebuild.ROOT) == shipped
    assert rebuilt.keys() == shipped.keys()
    # The word list is the same at any size.
    assert {path.stem for path in shipped if rebuilt[path] == shipped[path]} <= {"english-words"}
    command = [sys.executable, "-m", "inftysvm", "refine", Path("fixtures/sample.png").resolve(), "--engine", "builtin"]
    assert subprocess.run(command, cwd=copy, capture_output=True, check=True).stdout.strip()


def test_a_trial_overwrites_nothing(tmp_path):
    result = CliRunner().invoke(rebuild.main, ["--trial", str(tmp_path)], env={"INFTYSVM_DATA": str(tmp_path)})
    assert result.exit_code == 2
    assert "exists already" in result.output
