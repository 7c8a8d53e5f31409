"""Rebuild every shipped model, or only the named STEPs, in this checkout. See docs/model-card.md."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import click

from training import trial

ROOT = Path(__file__).resolve().parents[1]
STEPS = {
    "restoring": "training.fit.restoring",
    "company": "training.fit.company",
    "prior": "training.fit.prior",
    "bars": "training.fit.bars",
    "capitals": "training.fit.styles.capitals",
    "glyphs": "training.build_model",
    "alphabets": "training.fit.styles.variables",
    "code": "training.fit.styles.code",
    "sieves": "training.fit.sieves",
    "words": "training.fit.words",
    "links": "training.fit.links",
    "blocks": "training.fit.blocks",
    "pen": "training.pen",
}
"""In order: each reads its pages with the models before it, and with the old ones of those after it."""


@click.command(help=__doc__, epilog=f"The steps: {', '.join(STEPS)}.")
@click.argument("steps", metavar="[STEP]...", nargs=-1, type=click.Choice(list(STEPS)))
@click.option(
    "--trial",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    help="Run on very little data, in a copy of the code in this new folder.",
)
def main(steps: tuple[str, ...], folder: Path | None) -> None:
    if "INFTYSVM_DATA" not in os.environ:
        raise click.UsageError("set INFTYSVM_DATA to the folder that holds the corpus of formulas")
    root = folder.resolve() if folder else ROOT
    environment = os.environ | {
        "PYTHONPATH": str(root),
        "INFTYSVM_DATA": str(Path(os.environ["INFTYSVM_DATA"]).resolve()),
    }
    if folder:
        if folder.exists():
            raise click.UsageError(f"{folder} exists already")
        for package in ("inftysvm", "training"):
            shutil.copytree(ROOT / package, root / package)
        environment |= {trial.VARIABLE: "1", "INFTYSVM_CACHE": str(root / "cache")}
    for name in (name for name in STEPS if name in steps or not steps):
        start = time.monotonic()
        # A process for each, so that none holds a model that an earlier step has replaced.
        if subprocess.run([sys.executable, "-m", STEPS[name]], cwd=root, env=environment).returncode:
            raise click.ClickException(f"the step {name} failed; those before it are done")
        click.echo(f"{name}: {(time.monotonic() - start) / 60:.1f} min")


if __name__ == "__main__":
    main()
