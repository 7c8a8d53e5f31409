import json
import os
import shutil
import subprocess

import pytest
from click.testing import CliRunner
from lxml import etree

from training.accuracy import __main__ as command
from training.accuracy import records, tables
from training.accuracy.memo import remembering_tesseract
from training.accuracy.samples import sample_of
from training.accuracy.worn import markup_of


def test_the_manual_shows_the_recorded_figures():
    for path, text in tables.manual_pages(records.read(records.RECORDED)):
        assert path.read_text("utf-8") == text, "only `python -m training.accuracy --record` writes this table"


@pytest.fixture
def accuracy(tmp_path, monkeypatch):
    """The command, on copies of the files that it rewrites, with a set that scores what it is told to."""
    (tmp_path / "docs").mkdir()
    for page in ("README.md", "docs/accuracy.md"):
        shutil.copy(tables.ROOT / page, tmp_path / page)
    monkeypatch.setattr(tables, "ROOT", tmp_path)
    monkeypatch.setattr(records, "RECORDED", tmp_path / "recorded.json")
    monkeypatch.setattr(records, "FLOORS", tmp_path / "floors.json")
    records.RECORDED.write_text('{"tesseract": {"crops": {"exact": 60.0}, "tables": {"table": 1.0}}}')
    records.FLOORS.write_text("{}")
    monkeypatch.setattr(command, "lacking", lambda *_: "")

    def run(*arguments, exact=70.0, cases=30):
        monkeypatch.setattr(command, "measure", lambda *_: {"cases": cases, "exact": exact, "likeness": 90.0})
        return CliRunner().invoke(command.main, ["crops", "--cache", str(tmp_path / "cache"), *arguments])

    return run


def test_figures_stand_beside_the_record_until_they_replace_it(accuracy, tmp_path):
    assert "crops exact 70.00 60.00 +10.00" in " ".join(accuracy().stdout.split())
    assert records.read(records.RECORDED)["tesseract"]["crops"]["exact"] == 60
    accuracy("--record")
    accuracy("--record", "--engine", "builtin", exact=50.0)
    assert records.read(records.RECORDED)["tesseract"]["tables"] == {"table": 1}
    assert "| `crops` | exact | 70.00% | 50.00% |" in (tmp_path / "docs/accuracy.md").read_text("utf-8")
    assert "| exact | 70.00% |" in (tmp_path / "README.md").read_text("utf-8")


def test_the_readme_marks_the_figures_that_beat_ours():
    record = {"tesseract": {"columns": {"order": 70.0, "tesseract": 71.0}, "old-books": {"math": 60.0}}}
    readme = dict(tables.manual_pages(record))[tables.ROOT / "README.md"]
    assert "| 70.00% | **71.00%** | **Marker 80%** |" in readme
    assert "| 60.00% |  | MinerU 55%, **Marker 67%**, **olmOCR 82%** |" in readme


def test_another_models_figures_are_not_recorded(accuracy, fixtures):
    assert accuracy("--record", "--model", str(fixtures / "format-1.model")).exit_code == 2


def test_floors_only_rise(accuracy):
    floors = []
    for exact, exit_code in [(70.0, 0), (66.67, 0), (80.0, 0), (70.0, 1)]:
        assert accuracy("--samples", "--record", exact=exact).exit_code == exit_code
        floors.append(records.read(records.FLOORS)["tesseract"]["crops"]["exact"])
    assert floors == [65, 65, 75, 75]
    assert "the sample has 29 cases" in accuracy("--samples", exact=99.0, cases=29).stderr


def test_missing_data_is_named_before_any_work(monkeypatch, tmp_path):
    monkeypatch.setenv("INFTYSVM_DATA", str(tmp_path / "data"))
    result = CliRunner().invoke(command.main, ["glyphs"])
    assert (result.exit_code, result.stdout) == (1, "")
    assert "glyphs needs the reference scorer" in result.stderr


def test_a_sample_has_its_pages_facts_alone(tmp_path):
    whole, part = tmp_path / "whole", tmp_path / "part"
    whole.mkdir(), part.mkdir()
    for name in ("a.pdf", "a.truth.csv", "ab.pdf", "ab.truth.csv", "c.pdf"):
        (whole / name).touch()
    (whole / "facts.jsonl").write_text("".join(f'{{"pdf": "{name}.pdf"}}\n' for name in ("a", "ab", "c")))
    sample_of(whole, slice(0, None, 2), part)
    assert sorted(path.name for path in part.iterdir()) == ["a.pdf", "a.truth.csv", "c.pdf", "facts.jsonl"]
    assert [json.loads(line)["pdf"] for line in (part / "facts.jsonl").read_text().splitlines()] == ["a.pdf", "c.pdf"]


def test_tesseract_reads_again_only_what_is_new_or_has_failed(tmp_path, monkeypatch):
    real, log, page = tmp_path / "tesseract", tmp_path / "log", tmp_path / "page.tif"
    real.write_text(
        f'#!/bin/sh\n[ "$2" = stdout ] || exec echo "$VERSION"\necho >> "{log}"\ncat "$1"\n[ "$3" != fail ]\n'
    )
    real.chmod(0o755)
    monkeypatch.setenv("PATH", path := f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    def read(image, option, version="5"):
        monkeypatch.setenv("VERSION", version)
        page.write_text(image)
        with remembering_tesseract(tmp_path / "cache"):
            done = subprocess.run(["tesseract", page, "stdout", option], capture_output=True, text=True)
        return done.stdout, done.returncode, len(log.read_text())

    assert [read("one", "a"), read("one", "a")] == [("one", 0, 1)] * 2
    assert [read("two", "a"), read("one", "b"), read("one", "a", "6")] == [("two", 0, 2), ("one", 0, 3), ("one", 0, 4)]
    assert [read("one", "fail"), read("one", "fail")] == [("", 1, 5), ("", 1, 6)]
    assert os.environ["PATH"] == path


@pytest.mark.parametrize(
    ("mathml", "markup"),
    [
        ("<msubsup><mi>x</mi><mn>1</mn><mrow><mi>n</mi><mo>+</mo></mrow></msubsup>", "x_{1}^{n+}"),
        ("<mfrac><msqrt><mi>a</mi><mi>b</mi></msqrt><mn>2</mn></mfrac>", "\\frac{\\sqrt{ab}}{2}"),
        ('<mover accent="true"><mi>y</mi><mo>¯</mo></mover>', "¯{y}"),
        ("<mroot><mi>a</mi><mn>3</mn></mroot>", "\\root{a3}"),
    ],
)
def test_structure_counts_in_a_whole_formula(mathml, markup):
    assert markup_of(etree.fromstring(mathml)) == markup
