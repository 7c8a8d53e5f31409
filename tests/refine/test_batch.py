import json
import os
import pty
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from inftysvm.batch import cluster, tasks

STAGED = ("--engine", "staged", "--format", "json", "-o", "out/")


def results(folder="out"):
    """The widths of the pages in each result."""
    files = [path for path in Path(folder).rglob("*") if path.is_file() and "/." not in str(path)]
    return {
        str(file.relative_to(folder)): [page["width"] for page in json.loads(file.read_bytes())["pages"]]
        for file in files
    }


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_a_folder_is_mirrored(cli, make_pages):
    make_pages("in/a.PNG", 200)
    make_pages("in/v1.2/a.v2.tif", 210, 220)
    make_pages("in/.thumbnails/a.png", 230)
    Path("in/notes.txt").touch()
    result = cli("in", "in/a.PNG", "--format", "json", "-o", "out")
    assert (result.exit_code, result.stderr) == (0, "3 pages refined, 0 failed\n")
    assert results() == {"a.json": [200], "v1.2/a.v2.json": [210, 220]}
    assert not list(Path("out").rglob(".*"))


def test_a_folders_pages_come_in_the_order_of_their_numbers(cli, make_pages):
    make_pages("in/p10.png", 210)
    make_pages("in/p2.png", 200)
    assert [page["width"] for page in json.loads(cli("in", "--format", "json").stdout)["pages"]] == [200, 210]


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        (["a.png", "a.jpg", "b.png"], ["a.png.json", "a.jpg.json", "b.json"]),
        (["one/a.png", "two/a.png"], ["one/a.json", "two/a.json"]),
        (["one/a.png", "one/a.jpg", "a.png"], ["one/a.png.json", "one/a.jpg.json", "a.png.json"]),
        (["a.png", "A.jpg"], ["a.png.json", "A.jpg.json"]),
        (["a.png", "a.jpg", "a.png.tif"], ["a.png.json", "a.jpg.json", "a.png.tif.json"]),
    ],
)
def test_inputs_with_one_stem_keep_their_own_results(inputs, expected, cli, make_pages):
    cli(*(make_pages(name, 200 + index) for index, name in enumerate(inputs)), "--format", "json", "-o", "out")
    assert results() == {name: [200 + index] for index, name in enumerate(expected)}


def test_results_that_would_still_collide_stop_the_run(cli, make_pages):
    result = cli(make_pages("a.tif", 200, 210), make_pages("a-0001.png", 220), "--format", "page", "-o", "out")
    assert result.exit_code == 2
    assert "would both give" in result.stderr


def test_ocr_files_are_matched_by_name_and_never_overwritten(cli, make_pages):
    make_pages("in/a.png", 200)
    make_pages("in/part/b.png", 300)
    cli("in", "--format", "hocr", "-o", "ocr")
    make_pages("in/c.png", 400)
    result = cli("in", "--ocr", "ocr", "--format", "json", "-o", "out")
    assert results() == {"a.json": [200], "part/b.json": [300]}
    assert result.exit_code == 3
    assert "c.png: ocr has no OCR file" in result.stderr
    assert "is an input" in cli("in", "--ocr", "ocr", "--format", "hocr", "-o", "ocr").stderr


def test_two_jobs_give_the_same_results_as_one(cli, make_pages, staged):
    make_pages("in/book.pdf", *range(200, 210))
    make_pages("in/page.png", 220)
    assert cli("in", *STAGED, "-o", "one").exit_code == 0
    staged.reset()
    assert cli("in", *STAGED, "-o", "two", "--jobs", 2).exit_code == 0
    assert contents("two") == contents("one")
    assert os.getpid() not in {process for _, process, _ in staged.calls()}


def test_bad_pages_are_reported_and_the_rest_go_on(cli, make_pages, staged):
    make_pages("in/book.tif", 200, 210, 220)
    make_pages("in/lost.tif", 200, 200)
    make_pages("in/page.png", 230)
    os.truncate(make_pages("in/cut.png", 240), 300)
    staged.order("fail", 200)
    result = cli("in", *STAGED)
    assert results() == {"book.json": [1, 210, 220], "page.json": [230]}
    assert result.exit_code == 5
    assert "in/book.tif, page 1: the engine 'staged' failed: out of ink" in result.stderr
    assert "in/cut.png: the image is damaged" in result.stderr
    assert result.stderr.endswith("3 pages refined, 4 failed\n")

    staged.reset()
    make_pages("in/cut.png", 240)
    assert cli("in", *STAGED, "--resume").exit_code == 0
    assert staged.widths() == [200, 240, 200, 200]
    assert results()["book.json"] == [200, 210, 220]
    assert not list(Path("out").glob(".*"))


@pytest.mark.parametrize("format", ["hocr", "alto", "box", "html", "latex"])
def test_a_page_that_does_not_fit_its_ocr_costs_only_itself(format, cli, make_pages):
    cli(
        make_pages("book.tif", 200, 300, 400),
        "--format",
        "hocr" if format in ("html", "latex") else format,
        "-o",
        "ocr",
    )
    make_pages("book.tif", 200, 600 if format != "box" else 32_001, 400)
    result = cli("book.tif", "--ocr", "ocr", "--format", format, "-o", "result")
    assert result.stderr.endswith("2 pages refined, 1 failed\n")
    assert Path("result").stat().st_size


@pytest.mark.parametrize(("fault", "cause", "code"), [(IndexError(), "a bug", 1), (MemoryError(), "out of memory", 7)])
def test_a_fault_of_our_own_costs_only_its_page(fault, cause, code, cli, make_pages, monkeypatch):
    def refine(image, *arguments, real=tasks.refine, **options):
        if image.name == "a.png":
            raise fault
        return real(image, *arguments, **options)

    monkeypatch.setattr(tasks, "refine", refine)
    result = cli(make_pages("a.png", 200), make_pages("b.png", 210), "--format", "json", "-o", "out")
    assert (result.exit_code, results()) == (code, {"b.json": [210]})
    assert f"a.png: {cause}" in result.stderr


def test_a_page_that_kills_its_worker_fails_alone(cli, make_pages, staged):
    staged.order("die", 200)
    result = cli(make_pages("book.tif", 200, 210, 220), *STAGED, "--jobs", 2)
    assert (result.exit_code, results()) == (1, {"book.json": [1, 210, 220]})
    assert "page 1: the process that read it died" in result.stderr


def test_after_a_kill_resume_does_only_what_is_left(cli, spawn, make_pages, staged, wait_for, is_gone):
    make_pages("in/a.png", 200)
    make_pages("in/book.pdf", 210, 220, 230, 240)
    staged.order("hang", 230)
    process = spawn("inftysvm", "refine", "in", *STAGED, "--jobs", 2)
    wait_for(lambda: len(list(Path("out").glob(".*/*.json"))) == 2)
    workers = process.children(recursive=True)
    process.kill()
    wait_for(lambda: all(map(is_gone, workers)))
    assert results() == {"a.json": [200]}

    staged.reset()
    result = cli("in", *STAGED, "--resume")
    assert staged.widths() == [230, 240]
    assert result.stderr == "2 pages refined, 0 failed, 2 pages kept from the earlier run, 1 result already done\n"
    cli("in", *STAGED, "-o", "whole")
    assert contents("out") == contents("whole")


def test_resume_does_again_what_has_changed(cli, make_pages, staged):
    make_pages("in/a.png", 200)
    make_pages("in/b.png", 210)
    make_pages("in/book.tif", 220, 230)
    staged.order("fail", 230)
    cli("in", *STAGED)
    staged.reset()
    os.utime("out/b.json", (0, 0))
    cli("in", *STAGED, "--resume")
    assert staged.widths() == [210, 230]


@pytest.mark.parametrize("has_attributes", [True, False])
def test_resume_does_again_what_had_other_options(has_attributes, cli, make_pages, staged, monkeypatch):
    if not has_attributes:
        monkeypatch.delattr(os, "setxattr")
    book = make_pages("book.tif", 200, 210)
    runs = [("--pages", 2), ("--pages", 2, "--timeout", 9), (), ("--plain",), ("--plain",)]
    for options, widths in zip(runs, [[210], [], [200, 210], [200, 210], []], strict=True):
        staged.reset()
        cli(book, *STAGED, "--resume", *options)
        assert staged.widths() == widths


def test_an_ocr_file_for_each_page_is_matched_by_its_number(cli, make_pages):
    book = make_pages("book.pdf", 200, 210, 220)
    cli(book, "--format", "page", "-o", "ocr/")
    for file in Path("ocr").iterdir():
        file.write_text(file.read_text().replace("<Page ", f"<!-- {file.stem} --><Page "))
    assert cli(book, "--ocr", "ocr", "--format", "page", "-o", "again/").exit_code == 0
    assert "<!-- book-0002 -->" in Path("again/book-0002.xml").read_text()
    assert cli(book, "--ocr", "ocr", "--pages", "2-3").stdout == "Suppose\n\fSuppose\n"
    Path("ocr/book-0003.xml").unlink()
    assert "such as book.hocr or book-0003.hocr" in cli(book, "--ocr", "ocr").stderr


def test_a_killed_process_leaves_no_image_behind(spawn, three_lines, fake_tesseract, wait_for):
    fake_tesseract('echo "$1" > name; mv name image; while [ -f "$1" ]; do sleep 0.05; done')
    process = spawn("inftysvm", "refine", three_lines)
    wait_for(Path("image").exists)
    image = Path(Path("image").read_text().strip())
    assert image.exists()
    process.kill()
    assert wait_for(lambda: not image.parent.exists())


def test_a_dash_reads_standard_input(spawn, make_pages):
    def piped(data, *options):
        process = spawn(
            "inftysvm", "refine", "-", "--engine", "builtin", *options, stdin=subprocess.PIPE, encoding=None
        )
        return process.communicate(data)

    assert piped(make_pages("book.pdf", 200, 210).read_bytes(), "-j", 2)[0] == b"Suppose\n\fSuppose\n"
    assert piped(b"") == (b"", b"inftysvm: stdin: the file is empty\n")


@pytest.mark.parametrize(
    ("jobs", "number", "message"),
    [
        (1, signal.SIGINT, "inftysvm: interrupted\n"),
        (2, signal.SIGINT, "inftysvm: interrupted\n"),
        (2, signal.SIGTERM, ""),
    ],
)
def test_a_signal_leaves_nothing_behind(
    jobs, number, message, spawn, make_pages, fake_tesseract, tmp_path, wait_for, is_gone
):
    fake_tesseract("echo >> started; sleep 600")
    (tmp_path / "temp").mkdir()
    inputs = make_pages("a.png", 200), make_pages("b.png", 210)
    process = spawn(
        *("inftysvm", "refine", *inputs, "-o", "out", "--jobs", jobs),
        env=os.environ | {"TMPDIR": str(tmp_path / "temp")},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: Path("started").exists() and Path("started").stat().st_size == jobs)
    children = process.children(recursive=True)
    os.killpg(process.pid, number)
    assert process.communicate() == ("", message)
    assert process.returncode == 128 + number
    wait_for(lambda: all(map(is_gone, children)))
    assert not [*Path("out").iterdir(), *(tmp_path / "temp").iterdir()]


def test_a_terminal_gets_a_progress_bar(spawn, make_pages):
    screen, terminal = pty.openpty()
    arguments = ("--engine", "builtin", make_pages("book.tif", 200, 210), "-o", "book.txt")
    spawn("inftysvm", "refine", *arguments, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    with suppress(OSError), os.fdopen(screen, "rb", buffering=0) as file:
        while chunk := file.read(4096):
            shown += chunk
    assert b"2/2" in shown
    assert b"2 pages refined" in shown


def test_dask_loses_nothing_when_a_worker_is_killed(cli, spawn, make_pages, staged, wait_for, tmp_path):
    pytest.importorskip("distributed", reason="needs the extra [dask]")
    make_pages("in/book.pdf", *range(200, 212))
    make_pages("in/page.png", 220)
    cli("in", *STAGED, "-o", "local")
    staged.reset()

    card = tmp_path / "scheduler.json"
    common = ("--host", "127.0.0.1", "--scheduler-file", card, "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    quiet = {"cwd": tmp_path, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    spawn("dask", "scheduler", *common, "--port", 0, **quiet)
    for _ in range(2):
        spawn("dask", "worker", *common, "--nthreads", 1, "--no-nanny", "--local-directory", tmp_path, **quiet)
    wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    staged.order("hang", 203)
    run = spawn("inftysvm", "refine", "in", *STAGED, "--scheduler", json.loads(card.read_text())["address"])
    (victim,) = wait_for(lambda: [process for width, process, _ in staged.calls() if width == 203])
    psutil.Process(victim).kill()
    staged.reset()

    assert run.communicate()[1].endswith("13 pages refined, 0 failed\n")
    assert 203 in staged.widths()
    assert contents("out") == contents("local")


def test_a_scheduler_that_does_not_answer_is_reported(cli, make_pages, monkeypatch):
    pytest.importorskip("distributed", reason="needs the extra [dask]")
    monkeypatch.setattr(cluster, "_SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        result = cli(make_pages("a.png", 200), "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert result.exit_code == 5
    assert "can't reach a Dask scheduler" in result.stderr


def test_without_dask_the_extra_is_named(cli, make_pages, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = cli(make_pages("a.png", 200), "--scheduler", "anywhere")
    assert result.exit_code == 5
    assert "[dask]" in result.stderr
