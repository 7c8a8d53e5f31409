"""The command line. Commands load when they are called, and their errors become messages and exit codes here."""

import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, NoReturn

import click

from inftysvm import __version__
from inftysvm.errors import InftysvmError, LimitError, OutputError

# Each is the `command` of the module of its name. They are described here so that --help imports none of them.
_COMMANDS = {
    "refine": "Read pages, and get their mathematics right.",
    "evaluate": "Measure accuracy against ground truth.",
    "adapt": "Teach a model a typeface or symbol from a few corrections.",
    "train": "Train a model.",
}
# As in the shell, death by a signal is 128 plus its number.
_SIGNALLED = 128
_INTERRUPTED, _PIPE_CLOSED = _SIGNALLED + 2, _SIGNALLED + 13


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in _COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))

    def main(self, *args: Any, **kwargs: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> None:
        try:
            with _orderly_termination(), warnings.catch_warnings():
                warnings.filterwarnings("ignore", module="PIL")  # About sizes and tags; our own checks decide.
                super().invoke(ctx)
                sys.stdout.flush()
        except InftysvmError as error:
            _fail(str(error), error.exit_code)
        except KeyboardInterrupt:
            _fail("interrupted", _INTERRUPTED)
        except BrokenPipeError:
            _fail("the pipe closed before all the output was written", _PIPE_CLOSED)
        except MemoryError:
            _fail("out of memory", LimitError.exit_code)
        except OSError as error:  # Reading reports its own errors, which leaves writing to standard output.
            _fail(f"{error.filename or 'the output'}: {error.strerror or error}", OutputError.exit_code)


@contextmanager
def _orderly_termination() -> Iterator[None]:
    """Let `kill` and a closed terminal unwind the stack, so that child processes and partial files are cleared away."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]  # nohup has its own way.
    for number in numbers:
        signal.signal(number, lambda number, _: sys.exit(_SIGNALLED + number))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def _fail(message: str, exit_code: int) -> NoReturn:
    try:
        sys.stdout.flush()
    except OSError:  # Python would try again as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    with suppress(OSError):
        click.echo(f"inftysvm: {' '.join(message.splitlines())}", err=True)
    sys.exit(exit_code)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="inftysvm")
def main() -> None:
    """Correct the mathematics in OCR output."""
