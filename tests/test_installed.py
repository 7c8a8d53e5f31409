"""The package as users get it, from a wheel or a git URL, and run far from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

import inftysvm
from tests.refine.pdfs import pdf, typed

ROOT = Path(__file__).parent.parent
MOST_WHEEL_BYTES = 40_000_000
IMAGE_SUFFIXES = ("png", "jpg", "tif", "webp", "jp2", "bmp", "gif", "pgm", "pdf")
PIP = (sys.executable, "-m", "pip")
OFFLINE = ("--quiet", "--no-deps", "--no-build-isolation", "--no-index", "--no-cache-dir")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, **options)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc"}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    copy = tmp_path_factory.mktemp("source")
    shutil.copytree(ROOT / "inftysvm", copy / "inftysvm", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.cfg", "README.md", "LICENSE", ".gitignore", ".gitattributes"):
        shutil.copy(ROOT / name, copy)
    return copy


@pytest.fixture(scope="module")
def installed(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, source)
    (wheel,) = folder.glob("*.whl")
    assert wheel.stat().st_size < MOST_WHEEL_BYTES
    run(*PIP, "install", *OFFLINE, "--no-compile", "--target", folder / "site", wheel)
    return folder / "site"


def test_a_wheel_holds_every_file(installed):
    assert files_in(installed / "inftysvm") == files_in(ROOT / "inftysvm")


def test_a_git_url_gives_the_same_files(source, installed, tmp_path):
    if not shutil.which("git"):
        pytest.skip("needs git")
    settings = ("-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false")
    for command in (["init"], ["add", "."], ["commit", "-m", "All"]):
        run("git", "-c", "core.compression=0", *settings, *command, cwd=source)
    run(*PIP, "install", *OFFLINE, "--no-compile", "--target", tmp_path, f"git+{source.as_uri()}")
    own, other = tmp_path / "inftysvm", installed / "inftysvm"
    assert files_in(own) == files_in(other)
    assert [name for name in files_in(own) if (own / name).read_bytes() != (other / name).read_bytes()] == []


def test_every_kind_of_input_works(installed, fixtures, tmp_path):
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(installed)}}
    assert run(sys.executable, "-c", "import inftysvm; print(inftysvm.__file__)", **options).startswith(str(installed))
    refine = (sys.executable, installed / "bin" / "inftysvm", "refine", "--engine", "pdf+builtin")
    (tmp_path / "in").mkdir()
    line = Image.open(fixtures / "three-lines.png").crop((40, 48, 460, 116))
    for suffix in IMAGE_SUFFIXES:
        line.save(tmp_path / "in" / f"line.{suffix}")
    (tmp_path / "in" / "typed.pdf").write_bytes(pdf(typed()))
    shutil.copy(fixtures / "formula.inkml", tmp_path / "in")
    run(*refine, "in", "--format", "markdown", "-o", "out", **options)
    results = {path.name: path.read_text("utf-8") for path in (tmp_path / "out").glob("*.md")}
    assert inftysvm.refine(fixtures / "formula.inkml").formulas[0].latex in results.pop("formula.md")
    assert results.pop("typed.md").startswith("The field reached")
    assert results == {f"line.{suffix}.md": "Suppose that $x \\in \\mathbb{R}$\n" for suffix in IMAGE_SUFFIXES}
    piped = (fixtures / "sample.png").read_bytes()
    assert "𝔾" in run(*refine, "-", "--ocr", fixtures / "sample.hocr", "--format", "html", input=piped, **options)
