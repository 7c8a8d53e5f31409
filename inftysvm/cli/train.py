"""`inftysvm train`."""

from pathlib import Path

import click

from inftysvm.errors import OutputError, UsageError


@click.command("train")
@click.argument("datasets", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "-o", "--output", required=True, type=click.Path(dir_okay=False, path_type=Path), help="The file to write."
)
@click.option(
    "--recipe",
    type=click.Choice(["default", "paper"]),
    default="default",
    help="Our best, or the method of Malon, Uchida and Suzuki with nothing added.",
)
@click.option(
    "--features",
    metavar="NAME[,NAME]",
    help="What the pair SVMs see: directional, density, gradient, angular, hotspot, grey, blocks or moments.",
)
@click.option(
    "--kernel",
    type=click.Choice(["linear", "gaussian"]),
    help="Of the SVMs for the most confused pairs; the rest are linear. Gaussian unless the recipe is the paper's.",
)
@click.option("--libsvm", is_flag=True, help="Write the --features in LIBSVM's format instead of training.")
@click.option(
    "--clusters-for",
    metavar="MODEL",
    help="Keep this model (a file, or 'shipped') and learn only the confusions in the data sets' `answer` column.",
)
@click.option("--seed", type=click.IntRange(min=0), default=0, help="The same seed gives the same model.")
@click.option("--jobs", type=click.IntRange(min=1), help="Processes; by default one a core.")
def command(
    datasets: tuple[Path, ...],
    output: Path,
    recipe: str,
    features: str | None,
    kernel: str | None,
    libsvm: bool,
    clusters_for: str | None,
    seed: int,
    jobs: int | None,
) -> None:
    """Train a model from Infty label files, folders of images by class, and fonts; or a pen model from InkML."""
    from inftysvm.classify import load_model
    from inftysvm.learn.progress import Workers
    from inftysvm.learn.training import export, train, train_clusters
    from inftysvm.pen import find_inkml

    names = () if features is None else _feature_names(features)
    if libsvm and not names:
        raise UsageError("--libsvm needs --features, such as --features directional")
    if libsvm and kernel:
        raise UsageError("--libsvm trains nothing, so it can't go with --kernel")
    if clusters_for and (names or kernel):
        raise UsageError("--clusters-for keeps the model's own SVMs, so it can't go with --features or --kernel")
    # Better said now than after the training.
    if not output.parent.is_dir():
        raise OutputError(f"{output}: the folder {output.parent} does not exist")
    if any(output.resolve() == dataset.resolve() for dataset in datasets):
        raise OutputError(f"{output}: is one of the data sets, and would be overwritten")
    workers = Workers(jobs or -1, quiet=False)
    if inks := find_inkml(datasets):
        if names or kernel or clusters_for or recipe != "default":
            raise UsageError("--recipe, --features, --kernel and --clusters-for are for print, and not for pen strokes")
        if output.resolve() in map(Path.resolve, inks):
            raise OutputError(f"{output}: is in one of the data sets, and would be overwritten")
        from inftysvm.learn.pen.training import read_samples, train_pen

        samples, errors = read_samples(inks, workers)
        for error in errors:
            click.echo(f"inftysvm: warning: left out {error}", err=True)
        train_pen(samples, seed, workers).save(output)
    elif libsvm:
        export(datasets, names, seed, workers, output)
    elif clusters_for:
        model = load_model(None if clusters_for == "shipped" else clusters_for)
        train_clusters(model, datasets, seed, workers).save(output)
    else:
        train(datasets, recipe, seed, workers, names, kernel).save(output)
    click.echo(f"Wrote {output}", err=True)


def _feature_names(text: str) -> tuple[str, ...]:
    from inftysvm.features import FEATURE_SETS

    names = tuple(dict.fromkeys(name.strip() for name in text.split(",")))
    for name in names:
        if name not in FEATURE_SETS:
            raise UsageError(f"--features: there is no set {name!r}; choose from {', '.join(FEATURE_SETS)}")
    return names
