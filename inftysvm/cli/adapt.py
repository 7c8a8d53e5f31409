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
    """
    from inftysvm.classify import load_model
    from inftysvm.learn.adapt import adapt
    from inftysvm.report.corrections import read_corrections
    from inftysvm.report.sources import find_sources

    sources, start = find_sources(corrections), load_model(model)
    if os.path.realpath(output) in {os.path.realpath(source.path) for source in sources}:
        raise UsageError(f"{output}: is one of the inputs, and would be overwritten")
    bitmaps, symbols = zip(*read_corrections(sources, start), strict=True)
    result = adapt(start, bitmaps, symbols)
    result.model.save(output)
    click.echo(
        f"Glyphs: {len(bitmaps)}. Misread before: {result.misread_before}. Now: {result.misread_after}.", err=True
    )
    if result.new_symbols:
        click.echo(f"New symbols: {' '.join(symbol.text for symbol in result.new_symbols)}", err=True)
    click.echo(f"Prototypes added: {result.committed}. Wrote {output}", err=True)
