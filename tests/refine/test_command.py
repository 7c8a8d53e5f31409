import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from inftysvm.batch import FORMATS
from inftysvm.formats import read_ocr


def widths(text):
    return [page["width"] for page in json.loads(text)["pages"]]


@pytest.mark.parametrize("arguments", [["--help"], ["refine", "--help"]])
def test_help_imports_nothing_heavy(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "inftysvm", *arguments]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert "Usage: inftysvm" in result.stdout
    assert not {"numpy", "cv2", "PIL", "rich", "lxml"} & set(result.stderr.split())


def test_one_page_imports_nothing_that_it_does_not_need(make_pages):
    command = [sys.executable, "-X", "importtime", "-m", "inftysvm", "refine", "--engine", "builtin"]
    result = subprocess.run([*command, make_pages("a.png", 200)], capture_output=True, encoding="utf-8", check=True)
    assert result.stdout == "Suppose\n"
    unneeded = {"sklearn", "scipy", "skimage", "joblib", "rich", "lxml", "jinja2", "pypdfium2", "multiprocessing"}
    assert not unneeded & set(result.stderr.split())


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_is_written(format, cli, make_pages):
    result = cli(make_pages("théorème 1.png", 200), "--format", format, "-o", "out/")
    assert (result.exit_code, result.output) == (0, "")
    text = Path(f"out/théorème 1{FORMATS[format]}").read_text("utf-8")
    assert {"box": "S ", "hocr": ">S</span>", "html": '"glyphs"'}.get(format, "Suppose") in text


def test_the_suffix_of_the_output_chooses_the_format(cli, make_pages):
    cli(make_pages("a.png", 200), "-o", "a.json")
    assert widths(Path("a.json").read_text()) == [200]
    assert cli("a.png", "-o", "a.xml").exit_code == 2


def test_corrections_are_shown_beside_the_result(cli, three_lines, tesseract):
    result = cli(three_lines, "--engine", "tesseract", "--show-corrections")
    assert result.stdout.startswith("Suppose that 𝑥 ∈ ℝ is")
    assert "- Suppose that x € R is a positive number.\n+ Suppose that 𝑥 ∈ ℝ is" in result.stderr
    assert "never ends" not in result.stderr


def test_plain_turns_styled_letters_off(cli, three_lines):
    assert cli(three_lines, "--plain", "--threshold", "sauvola").stdout.startswith("Suppose that x ∈ R is")


def test_output_is_utf8_under_any_locale(spawn, three_lines):
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert "𝑥 ∈ ℝ" in spawn("inftysvm", "refine", "--engine", "builtin", three_lines, env=ascii_only).communicate()[0]
    assert "ℝ" in spawn("inftysvm", "refine", "--help", env=ascii_only).communicate()[0]


@pytest.mark.parametrize(("ranges", "expected"), [("2", [210]), ("3-,1", [200, 220, 230]), ("1-2, 2", [200, 210])])
def test_pages_are_chosen(ranges, expected, cli, make_pages):
    book = make_pages("book.pdf", 200, 210, 220, 230)
    assert widths(cli(book, "--pages", ranges, "--format", "json").stdout) == expected


def test_dpi_sets_the_size_of_a_pdf_page(cli, make_pages):
    assert widths(cli(make_pages("a.pdf", 200), "--dpi", 144, "--format", "json").stdout) == [400]


def test_several_inputs_make_one_document_on_standard_output(cli, make_pages):
    result = cli(make_pages("b.tif", 200, 210), "missing.png", make_pages("a.png", 220), "--format", "json")
    assert (result.exit_code, widths(result.stdout)) == (3, [200, 210, 220])


def test_page_xml_gets_a_file_for_each_page(cli, make_pages):
    cli(make_pages("book.tif", 200, 210), "--format", "page", "-o", "out/")
    assert [read_ocr(f"out/book-000{number}.xml").pages[0].width for number in (1, 2)] == [200, 210]


def test_an_ocr_file_holds_all_the_pages_or_just_those_chosen(cli, make_pages):
    book = make_pages("book.tif", 200, 300, 400)
    cli(book, "-o", "all.hocr")
    cli(book, "-o", "some.hocr", "--pages", "2-3")
    for ocr in ("all.hocr", "some.hocr"):
        assert widths(cli(book, "--ocr", ocr, "--pages", "2-3", "--format", "json").stdout) == [300, 400]
    assert "has 2 pages for the 3" in cli(book, "--ocr", "some.hocr").stderr
    assert "has 3 pages, but the image has one" in cli(make_pages("a.png", 200), "--ocr", "all.hocr").stderr


def test_an_ocr_file_refined_into_its_own_format_keeps_the_rest(cli, make_pages):
    cli(make_pages("a.png", 200), "-o", "a.hocr")
    Path("a.hocr").write_text(Path("a.hocr").read_text("utf-8").replace("<body>", "<body><!-- shelf 7 -->"), "utf-8")
    assert "shelf 7" in cli("a.png", "--ocr", "a.hocr", "--format", "hocr").stdout


def test_an_image_can_come_through_a_pipe(spawn, make_pages):
    process = spawn("inftysvm", "refine", "--engine", "builtin", "/dev/stdin", stdin=subprocess.PIPE, encoding=None)
    assert process.communicate(make_pages("a.png", 200).read_bytes()) == (b"Suppose\n", b"")


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        ("missing.png", 3, "missing.png: can't be read"),
        ("notes.png", 3, "notes.png: not a readable"),
        ("empty", 3, "holds no images"),
        ("a.png --pages 2", 3, "has no page 2"),
        ("a.png --ocr missing.hocr", 3, "missing.hocr"),
        ("a.png --model notes.png", 4, "notes.png"),
        ("a.png -o nowhere/a.txt", 6, "nowhere: the output folder does not exist"),
        ("a.png book.tif -o notes.png", 6, "can't be made a folder"),
        ("a.png -o /dev/full", 6, "the disk is full"),
        ("book.tif -o /dev/full", 6, "the disk is full"),
        ("a.png -o a.png", 2, "is an input"),
        ("a.png --ocr notes.png -o ./empty/../notes.png", 2, "is an input"),
        ("a.png book.tif --ocr notes.png", 2, "must be a folder"),
        ("a.png --resume", 2, "needs -o"),
        ("book.tif --format page", 2, "one page a file"),
        ("a.png --engine abbyy", 2, "no engine 'abbyy'"),
    ],
)
def test_a_mistake_gets_one_line_and_its_exit_code(arguments, code, cause, cli, make_pages, here):
    make_pages("a.png", 200)
    make_pages("book.tif", 200, 210)
    Path("notes.png").write_text("not a picture")
    Path("empty").mkdir()
    before = {path: path.stat().st_size for path in here.rglob("*")}
    result = cli(*arguments.split())
    (message,) = result.stderr.splitlines()
    assert (result.exit_code, result.stdout) == (code, "")
    assert cause in message
    assert {path: path.stat().st_size for path in here.rglob("*")} == before


@pytest.mark.parametrize("ranges", ["0", "3-1", "x", "1,,2", "-2", ""])
def test_senseless_page_ranges_are_refused(ranges, cli):
    result = cli("book.pdf", f"--pages={ranges}")
    assert result.exit_code == 2
    assert "as in 1,4-6,9-" in result.stderr


def test_a_closed_pipe_ends_the_run(spawn, make_pages):
    reader, writer = os.pipe()
    os.close(reader)
    process = spawn("inftysvm", "refine", "--engine", "builtin", make_pages("a.png", 200), stdout=writer)
    os.close(writer)
    assert process.communicate()[1] == "inftysvm: the pipe closed before all the output was written\n"
    assert process.returncode == 141


def test_a_full_disk_under_standard_output_is_reported(spawn, make_pages):
    with Path("/dev/full").open("wb") as full:
        process = spawn("inftysvm", "refine", "--engine", "builtin", make_pages("a.png", 200), stdout=full)
    assert process.communicate()[1] == "inftysvm: the output: No space left on device\n"
    assert process.returncode == 6
