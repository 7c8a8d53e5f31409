"""Times inftysvm beside Tesseract on the same pages, one thread each: `python -m training.benchmark`."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import click
import cv2
import numpy as np
from threadpoolctl import threadpool_limits

import inftysvm
from inftysvm.datasets import read_glyph_set
from inftysvm.imaging.load import load_gray

SAMPLE = Path(__file__).parent.parent / "fixtures" / "sample.png"
INFTYSVM = Path(sys.executable).with_name("inftysvm")
ONE_THREAD = os.environ | {"OMP_THREAD_LIMIT": "1", "OPENBLAS_NUM_THREADS": "1"}
WILD_SETS = ("old-books", "small-print", "columns", "margins", "tables", "typeset")
_PEAK = """
import sys, inftysvm
inftysvm.refine(*sys.argv[1:])
print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])
"""


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The best of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def run(*command: object) -> str:
    return subprocess.run(list(map(str, command)), env=ONE_THREAD, check=True, capture_output=True, text=True).stdout


def beside_tesseract(page: Path, scratch: Path) -> tuple[float, float]:
    """Tesseract's time for a page, and ours for refining its hOCR."""
    tesseract = seconds(partial(run, "tesseract", page, scratch / page.stem, "hocr"))
    return tesseract, seconds(partial(inftysvm.refine, page, scratch / f"{page.stem}.hocr"))


def against_tesseract(title: str, pages: Sequence[Path], scratch: Path) -> None:
    times = [
        (*beside_tesseract(page, scratch), seconds(partial(inftysvm.refine, page, engine="builtin"))) for page in pages
    ]
    tesseract, refining, builtin = np.mean(times, axis=0)
    print(f"{title}: Tesseract {tesseract:.2f} s a page")
    print(f"  refining its hOCR {refining:.2f} s, {refining / tesseract:.1%} of Tesseract's time")
    print(f"  built-in engine {builtin:.2f} s, {tesseract / builtin:.1f} times as fast")


def peak_megabytes(page: Path, scratch: Path) -> float:
    return int(run(sys.executable, "-c", _PEAK, page, scratch / f"{page.stem}.hocr")) / 1024


def journals(data: Path, every: int, scratch: Path) -> None:
    pages = sorted((data / "pages").glob("*.png"))[::every]
    against_tesseract("600 dpi", pages, scratch)
    print(f"  peak memory {max(peak_megabytes(page, scratch) for page in pages):.0f} MB")
    against_tesseract("300 dpi", [at_300_dpi(page, scratch) for page in pages], scratch)


def wild(data: Path, every: int, scratch: Path) -> None:
    """Both programs get each page as a PNG, at the resolution at which we would render it."""
    times: dict[Path, tuple[float, float]] = {}
    for name in WILD_SETS:
        pdfs = sorted((data / "wild" / name).glob("*.pdf"))[::every]
        pages, converting = [scratch / f"{name}-{pdf.stem}.png" for pdf in pdfs], []
        for pdf, page in zip(pdfs, pages, strict=True):
            cv2.imwrite(str(page), load_gray(pdf))
            times[page] = beside_tesseract(page, scratch)
            converting += [seconds(partial(to_markdown, pdf))] if name == "typeset" else []
        tesseract, refining = np.mean([times[page] for page in pages], axis=0)
        print(f"{name}: Tesseract {tesseract:.2f} s a page, refining {refining:.2f} s, {refining / tesseract:.1%}")
        if converting:
            print(f"  the PDF to Markdown {np.mean(converting):.2f} s, {np.mean(converting) / tesseract:.1%}")
    worst = max(times, key=lambda page: times[page][1] / times[page][0])
    print(
        f"worst of {len(times)} pages: {worst.stem}, {times[worst][1]:.2f} s, {times[worst][1] / times[worst][0]:.1%}"
    )
    slowest = max(times, key=lambda page: times[page][1])
    print(f"slowest: {slowest.stem}, {times[slowest][1]:.2f} s, peak memory {peak_megabytes(slowest, scratch):.0f} MB")


def to_markdown(pdf: Path) -> str:
    return inftysvm.read_document(pdf).markdown()


def at_300_dpi(page: Path, scratch: Path) -> Path:
    small = cv2.resize(load_gray(page), None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    cv2.imwrite(str(scratch / f"{page.stem}.jpg"), small, [cv2.IMWRITE_JPEG_QUALITY, 75])
    return scratch / f"{page.stem}.jpg"


def classifying(data: Path) -> None:
    model, bitmaps = inftysvm.load_model(), read_glyph_set(data / "InftyCDB-3/InftyCDB-3-B").bitmaps
    batched = len(bitmaps) / seconds(lambda: model.classify(bitmaps))
    looped = len(bitmaps[::10]) / seconds(lambda: [model.classify([bitmap]) for bitmap in bitmaps[::10]])
    print(f"classify: {batched:,.0f} glyphs a second, {batched / looped:.1f} times as fast as one at a time")


def starting(scratch: Path) -> None:
    cv2.imwrite(str(scratch / "formula.png"), load_gray(SAMPLE)[150:320])
    # Installing a wheel compiles its modules, as it did numpy's; a checkout may not have been.
    compileall.compile_dir(Path(inftysvm.__file__).parent, quiet=1)
    numpy = seconds(lambda: run(sys.executable, "-c", "import numpy"), 15)
    for name, arguments in (
        ("--help", ["--help"]),
        ("one formula", ["refine", scratch / "formula.png", "--engine", "builtin"]),
    ):
        own = seconds(partial(run, INFTYSVM, *arguments), 15)
        print(f"start-up, {name}: {own:.3f} s, {own / numpy:.1f} times `import numpy`")


def _ten_times(small: np.ndarray, large: np.ndarray) -> float:
    read = partial(inftysvm.refine, engine="builtin")
    # Turns of equal length, so that a machine whose speed drifts favours neither.
    turns = [(seconds(lambda: [read(small) for _ in range(10)]) / 10, seconds(lambda: read(large))) for _ in range(5)]
    few, many = np.sum(turns, axis=0)
    return float(many / few)


def _all_different(gray: np.ndarray) -> np.ndarray:
    """A bitmap that repeats is read only once, which flatters a tiled page."""
    grain = np.random.default_rng(0).integers(0, 24, gray.shape, np.uint8)
    return cv2.subtract(cv2.GaussianBlur(gray, (0, 0), 0.7), grain * (cv2.erode(gray, np.ones((3, 3))) < 128))


def scaling(scratch: Path) -> None:
    tile = np.tile(load_gray(SAMPLE), (4, 2))
    pages = tile, np.tile(tile, (5, 2))
    print(f"ten times the glyphs on a page: {_ten_times(*pages):.1f} times the time")
    print(f"  with no bitmap repeated: {_ten_times(*map(_all_different, pages)):.1f} times")
    times = []
    for count in (10, 100):
        (folder := scratch / f"pages{count}").mkdir()
        for number in range(count):
            (folder / f"{number}.png").write_bytes(SAMPLE.read_bytes())
        times.append(
            seconds(partial(run, INFTYSVM, "refine", folder, "--engine", "builtin", "--jobs", 1, "-o", f"{folder}-out"))
        )
    print(f"ten times the pages: {times[1] / times[0]:.1f} times the time")


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(["journals", "wild", "classifying", "starting", "scaling"]))
@click.option("--data", envvar="INFTYSVM_DATA", required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--every", default=1, help="Take only every n-th page.")
def main(parts: tuple[str, ...], data: Path, every: int) -> None:
    cv2.setNumThreads(1)
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        scratch = Path(folder)
        inftysvm.refine(SAMPLE, engine="builtin")
        known = {
            "journals": partial(journals, data, every, scratch),
            "wild": partial(wild, data, every, scratch),
            "classifying": partial(classifying, data),
            "starting": partial(starting, scratch),
            "scaling": partial(scaling, scratch),
        }
        for part in parts or known:
            known[part]()


if __name__ == "__main__":
    main()
