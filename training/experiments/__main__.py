"""`python -m training.experiments`."""

import time
from pathlib import Path

import click

from inftysvm.datasets import read_glyph_set
from inftysvm.errors import InftysvmError
from inftysvm.files import write_atomically
from inftysvm.learn.progress import Workers
from training.experiments.backpropagation import compare_errors
from training.experiments.corpus import Corpus
from training.experiments.feature_sets import compare_feature_sets
from training.experiments.kernels import compare_kernels
from training.experiments.one_against_all import learning_curve
from training.experiments.som import draw_map, font_glyphs
from training.experiments.voting import compare_voting

COMPARISONS = {
    "kernels": compare_kernels,
    "voting": compare_voting,
    "features": compare_feature_sets,
    "one-against-all": learning_curve,
    "backpropagation": compare_errors,
}
PARTS = (*COMPARISONS, "map")


@click.command()
@click.argument("train", type=click.Path(path_type=Path))
@click.argument("test", type=click.Path(path_type=Path))
@click.option("-o", "--output", required=True, type=click.Path(file_okay=False, path_type=Path), help="A folder.")
@click.option("--only", "parts", multiple=True, default=PARTS, type=click.Choice(PARTS), help="May be repeated.")
@click.option("--jobs", type=click.IntRange(min=1), help="Processes; by default one a core.")
def main(train: Path, test: Path, output: Path, parts: tuple[str, ...], jobs: int | None) -> None:
    """Fit the papers' methods to the glyph set TRAIN, and measure them on TEST."""
    try:
        corpus = Corpus(read_glyph_set(train), read_glyph_set(test), Workers(jobs or -1, quiet=False))
        output.mkdir(parents=True, exist_ok=True)
        for part in parts:
            started = time.perf_counter()
            if part == "map":
                write_atomically(output / "map.png", draw_map(font_glyphs(corpus.train.shapes)))
            else:
                text = "\n".join(table.markdown() for table in COMPARISONS[part](corpus))
                write_atomically(output / f"{part}.md", text.encode())
                click.echo(text.encode())
            click.echo(f"{part}: {time.perf_counter() - started:.0f} s", err=True)
    except (InftysvmError, OSError) as error:
        raise click.ClickException(str(error)) from error


if __name__ == "__main__":
    main()
