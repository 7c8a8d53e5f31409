"""Running the reference scorers, which lie in `tools` beside the data and share no code with the package."""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import click

from training.accuracy.sets import Figures

ROOT = Path(__file__).resolve().parents[2]
_ALL_MISTAKES = ("--show", "10000")
_COMMANDS = {
    "glyphs": ("score.py", "glyphs"),
    "boxes": ("score.py", "pages"),
    "markdown": ("score_markdown.py", "pages", *_ALL_MISTAKES),
    **{kind: ("score_markdown.py", kind, *_ALL_MISTAKES) for kind in ("facts", "formulas", "harm")},
}


def data_folder() -> Path:
    return Path(os.environ["INFTYSVM_DATA"]).resolve()


def lacking(scorer: str) -> str:
    """What a scorer needs and this machine lacks, if anything."""
    if not os.environ.get("INFTYSVM_DATA"):
        return "real data: set INFTYSVM_DATA"
    if not (script := _script(scorer)).is_file():
        return f"the reference scorer {script}"
    if script.name == "score.py":
        return ""
    if not find_spec("rapidfuzz"):
        return "rapidfuzz, from the `test` extra"
    if not shutil.which("node") or _run(["node", "-e", "require('katex')"]).returncode:
        return "Node.js and KaTeX: `npm install --prefix .ci --no-save katex`"
    if scorer == "harm" and not (shutil.which("pdftoppm") and shutil.which("tesseract")):
        return "pdftoppm and Tesseract"
    return ""


def score(scorer: str, arguments: list[str | Path], mistakes: Path) -> Figures:
    """The scorer's figures. What it says before them is written to `mistakes`."""
    done = _run([sys.executable, _script(scorer), *_COMMANDS[scorer][1:], *arguments])
    if done.returncode:
        raise click.ClickException(f"{_script(scorer)} failed:\n{done.stderr.strip()}")
    mistakes.write_text(done.stdout, "utf-8")
    figures = json.loads(done.stdout.rstrip().rpartition("\n")[2])
    return {key: value for key, value in figures.items() if value is not None}


def shrink(arguments: list[str | Path]) -> None:
    _run([sys.executable, _script("boxes"), "shrink", *arguments]).check_returncode()


def _script(scorer: str) -> Path:
    return data_folder().parent / "tools" / _COMMANDS[scorer][0]


def _run(command: list[str | Path]) -> subprocess.CompletedProcess[str]:
    # The glyphs' scorer imports the package, and must get this checkout's.
    paths = {"PYTHONPATH": ROOT, "NODE_PATH": ROOT / ".ci" / "node_modules"}
    joined = {name: os.pathsep.join(filter(None, [str(path), os.environ.get(name)])) for name, path in paths.items()}
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=os.environ | joined | {"PYTHONUTF8": "1"})
