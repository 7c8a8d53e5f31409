"""`inftysvm train`."""

from pathlib import Path

import click

from inftysvm.errors import OutputError


@click.command("train")
@click.argument("datasets", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("-o", "--output", required=True, type=click.Path(dir_okay=False, path_type=Path), help="The model file.")
@click.option(
    "--recipe",
    type=click.Choice(["default", "paper"]),
    default="default",
    help="Our best, or the method of Malon, Uchida and Suzuki with nothing added.",
)
@click.option(
    "--clusters-for",
    metavar="MODEL",
    help="Keep this model (a file, or 'shipped') and learn only the confusions in the data sets' `answer` column.",
)
@click.option("--seed", type=click.IntRange(min=0), default=0, help="The same seed gives the same model.")
@click.option("--jobs", type=click.IntRange(min=1), help="Processes; by default one a core.")
def command(
    datasets: tuple[Path, ...], output: Path, recipe: str, clusters_for: str | None, seed: int, jobs: int | None
) -> None:
    """Train a model from Infty label files, folders of images by class, and fonts."""
    from inftysvm.classify import load_model
    from inftysvm.learn.progress import Workers
    from inftysvm.learn.training import train, train_clusters

    # Better said now than after the training.
    if not output.parent.is_dir():
        raise OutputError(f"{output}: the folder {output.parent} does not exist")
    if any(output.resolve() == dataset.resolve() for dataset in datasets):
        raise OutputError(f"{output}: is one of the data sets, and would be overwritten")
    workers = Workers(jobs or -1, quiet=False)
    if clusters_for:
        model = train_clusters(load_model(None if clusters_for == "shipped" else clusters_for), datasets, seed, workers)
    else:
        model = train(datasets, recipe, seed, workers)
    model.save(output)
    click.echo(f"Wrote {output}", err=True)
