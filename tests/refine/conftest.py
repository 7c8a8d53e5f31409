import os
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
import pytest
from click.testing import CliRunner
from PIL import Image

from inftysvm.cli import main


@pytest.fixture(scope="session")
def three_lines(fixtures):
    return fixtures / "three-lines.png"


@pytest.fixture(scope="session")
def gray(three_lines):
    return np.asarray(Image.open(three_lines))


@pytest.fixture
def tesseract():
    if not shutil.which("tesseract"):
        pytest.skip("needs Tesseract")


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working directory."""
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    return tmp_path / "here"


@pytest.fixture
def make_pages(gray, here):
    """Writes a file of the word "Suppose", one page for each width. Its width then tells a page from the others."""

    def make(name, *widths):
        first, *others = (Image.fromarray(np.pad(gray[48:116, 40:228], ((0, 0), (0, w - 188)), "edge")) for w in widths)
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        first.save(name, **({"save_all": True, "append_images": others} if others else {}))
        return Path(name)

    return make


@pytest.fixture
def cli(here):
    """`inftysvm refine` in this process, with the built-in engine unless another is named."""

    def run(*arguments):
        arguments = ["refine", "--engine", "builtin", *map(str, arguments)]
        return CliRunner().invoke(main, arguments, catch_exceptions=False)

    return run


@pytest.fixture
def spawn(here):
    """Starts a Python module as a process, and ends whatever is left of it after the test."""
    started = []

    def start(*arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"} | options
        started.append(psutil.Popen([sys.executable, "-m", *map(str, arguments)], start_new_session=True, **options))
        return started[-1]

    yield start
    for process in started:
        with suppress(psutil.NoSuchProcess):
            for member in [*process.children(recursive=True), process]:
                member.kill()
        with process:
            process.wait()


@pytest.fixture(scope="session")
def wait_for():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not (result := condition()):
            assert time.monotonic() < deadline, "waited in vain"
            time.sleep(0.02)
        return result

    return wait


@pytest.fixture(scope="session")
def is_gone():
    def check(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return check


@pytest.fixture
def fake_tesseract(tmp_path, monkeypatch):
    """Puts a shell script in Tesseract's place."""

    def install(script):
        program = tmp_path / "bin" / "tesseract"
        program.parent.mkdir()
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
        monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")

    return install


STAGED_ENGINE = """
import os, signal, time
from pathlib import Path

def read(gray, lang):
    width, orders = gray.shape[1], Path(__file__).parent
    with open(orders / "calls", "a") as calls:
        print(width, os.getpid(), lang, file=calls)
    while (orders / f"hang-{width}").exists():
        time.sleep(0.02)
    if (orders / f"fail-{width}").exists():
        raise RuntimeError("out of ink")
    if (orders / f"die-{width}").exists():
        os.kill(os.getpid(), signal.SIGKILL)
    gray[:] = 0
    return [("Suppose", (21, 24, 181, 65), 0.99)]
"""


class StagedEngine:
    """Another package's engine, which hangs, fails or dies on the pages of the widths that it is told."""

    def __init__(self, folder):
        self.folder = folder

    def order(self, what, width):
        (self.folder / f"{what}-{width}").touch()

    def reset(self):
        for file in [*self.folder.glob("*-[0-9]*"), self.folder / "calls"]:
            if not file.is_dir():
                file.unlink(missing_ok=True)

    def calls(self):
        """The width, process and language of each call."""
        log = self.folder / "calls"
        lines = log.read_text().splitlines() if log.exists() else []
        return [(int(width), int(process), lang) for width, process, lang in map(str.split, lines)]

    def widths(self):
        return [width for width, *_ in self.calls()]


@pytest.fixture(scope="session")
def staged_package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    (folder / "staged_engine.py").write_text(STAGED_ENGINE)
    metadata = folder / "staged-1.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Name: staged\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text(
        "[inftysvm.engines]\nstaged = staged_engine:read\nbroken = absent:read\n"
    )
    return folder


@pytest.fixture
def staged(staged_package, monkeypatch):
    monkeypatch.syspath_prepend(staged_package)
    monkeypatch.setenv("PYTHONPATH", str(staged_package), prepend=os.pathsep)
    engine = StagedEngine(staged_package)
    engine.reset()
    return engine
