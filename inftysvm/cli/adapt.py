"""`inftysvm adapt`."""

import os
from pathlib import Path

import click

from inftysvm.errors import UsageError

_ANY_PATH = click.Path(readable=False, path_type=Path)


@click.command("adapt")
@click.argument("corrections", metavar="CORRECTIONS...", nargs=-1, required=True, type=_ANY_PATH)
@click.option("-o", "--output", required=True, type=_ANY_PATH, help="The new model's file.")
@click.option("--model", type=_ANY_PATH, help="The model to start from. [default: the shipped one]")
def command(corrections: tuple[Path, ...], output: Path, model: Path | None) -> None:
    """Teach a model a typeface or symbol from a few corrections.

    CORRECTIONS are files saved from the page view, corrected pages beside their images, or labelled glyph sets.
    Labelled InkML teaches the pen model a writer's hand.
    """
    from inftysvm.classify import load_model
    from inftysvm.learn.adapt import Adaptation, adapt
    from inftysvm.pen import find_inkml
    from inftysvm.pipeline import find_pen_model
    from inftysvm.report.corrections import read_corrections
    from inftysvm.report.sources import find_sources

    inks = find_inkml(corrections)
    sources = [] if inks else find_sources(corrections)
    read = [*inks, *(ink.with_suffix(".truth.json") for ink in inks), *(source.path for source in sources)]
    if os.path.realpath(output) in map(os.path.realpath, read):
        raise UsageError(f"{output}: is one of the inputs, and would be overwritten")
    result: Adaptation
    if inks:
        from inftysvm.learn.pen.adapting import adapt_pen
        from inftysvm.pen.truth import read_sample

        samples = list(map(read_sample, inks))
        count, result = sum(len(sample.labels) for sample in samples), adapt_pen(find_pen_model(model), samples)
    else:
        start = load_model(model)
        bitmaps, symbols = zip(*read_corrections(sources, start), strict=True)
        count, result = len(bitmaps), adapt(start, bitmaps, symbols)
    result.model.save(output)
    click.echo(f"Glyphs: {count}. Misread before: {result.misread_before}. Now: {result.misread_after}.", err=True)
    if result.new_symbols:
        click.echo(f"New symbols: {' '.join(symbol.text for symbol in result.new_symbols)}", err=True)
    click.echo(f"Prototypes added: {result.committed}. Wrote {output}", err=True)
