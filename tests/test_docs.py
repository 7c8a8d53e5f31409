"""Every `python` and `sh` block of the manual runs, in order, in a folder that holds a copy of the fixtures."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
OCRMYPDF_NEEDS = ["ocrmypdf", "tesseract", "gs", "pdftotext"]


def examples(page):
    blocks = re.findall(r"^```(python|sh)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    # The README's commands set up an environment first; these tests already run in one.
    setup = r"python3 -m venv \.venv && \.venv/bin/pip install .*? && \.venv/bin/"
    return [(language, re.sub(setup, "", code)) for language, code in blocks if "pytest" not in code]


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_examples_run(page, tmp_path):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    earlier, missing = "", set()
    for language, code in examples(page):
        needs = ["bash"] * (language == "sh") + OCRMYPDF_NEEDS * code.startswith("ocrmypdf")
        if lacking := {program for program in needs if not shutil.which(program, path=environment["PATH"])}:
            missing |= lacking
            continue
        if language == "python":
            code = earlier = earlier + code
        command = [sys.executable, "-c", code] if language == "python" else ["bash", "-euo", "pipefail", "-c", code]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, f"{code}\n{done.stderr}"
    if missing:
        pytest.skip(f"some examples need {', '.join(sorted(missing))}")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text("utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []
