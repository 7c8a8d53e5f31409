"""Rebuilds the shipped pen model from CROHME's training set: `python -m training.pen`."""

import tarfile
import tempfile
import zlib
from pathlib import Path

import click

from inftysvm.learn.pen.training import read_samples, train_pen
from inftysvm.learn.progress import Workers
from inftysvm.pen import find_inkml
from inftysvm.pen.model import SHIPPED_MODEL
from inftysvm.pen.truth import Sample
from training.accuracy.scorers import data_folder
from training.trial import sized

ABOUT = {
    "training_data": "The training set of CROHME, the Competition on Recognition of Online Handwritten Mathematical "
    "Expressions, labelled by its organisers; a tenth of its writers were kept apart",
    "conditions": "For research only, with no commercial use, as CROHME is.",
}


def unpacked(archive: Path, folder: Path) -> Path:
    """The one folder that the archive holds."""
    with tarfile.open(archive) as packed:
        packed.extractall(folder, filter="data")
    return next(path for path in folder.iterdir() if path.is_dir())


def split(folder: Path, workers: Workers) -> tuple[list[Sample], list[Sample]]:
    """The formulas to learn from, and those of the writers who are kept apart. They are unpacked into `folder`."""
    paths = find_inkml([unpacked(data_folder() / "pen" / "train.tar.xz", folder)])
    samples, _ = read_samples(paths[:: sized(1, 1000)], workers)
    apart = {sample.writer for sample in samples if zlib.crc32(sample.writer.encode()) % 10 == 9}
    return [s for s in samples if s.writer not in apart], [s for s in samples if s.writer in apart]


def build(workers: Workers, output: Path = SHIPPED_MODEL) -> None:
    with tempfile.TemporaryDirectory(prefix="inftysvm-pen-") as scratch:
        train_pen(split(Path(scratch), workers)[0], 0, workers, ABOUT).save(output)


@click.command(help=__doc__)
@click.option("-o", "--output", type=click.Path(dir_okay=False, path_type=Path), default=SHIPPED_MODEL)
@click.option(
    "--apart",
    type=click.Path(file_okay=False, path_type=Path),
    help="Train nothing, but write the files of the writers who are kept apart into this folder.",
)
@click.option("--jobs", type=click.IntRange(min=1), help="Processes; by default one a core.")
def main(output: Path, apart: Path | None, jobs: int | None) -> None:
    workers = Workers(jobs or -1, quiet=False)
    if apart is None:
        return build(workers, output)
    apart.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="inftysvm-pen-") as scratch:
        for sample in split(Path(scratch), workers)[1]:
            (apart / sample.path.name).write_bytes(sample.path.read_bytes())


if __name__ == "__main__":
    main()
