"""The command line: one module for each command, and no algorithm."""

import logging
import os
import signal
import sys
import traceback
from importlib import import_module
from typing import Annotated, NoReturn

import typer

import implicit_cover
from implicit_cover.cli.report import ExitCode
from implicit_cover.model.errors import InputError, Stopped

COMMANDS = ("solve", "fsm", "pla", "gpi", "reduce", "check", "convert", "batch")
"""Each is a module here with a function `command`, which returns the exit code."""


def main() -> NoReturn:
    logging.basicConfig(format="warning: %(message)s")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy's pool costs time and is never used
    sys.exit(run(sys.argv[1:]))


def run(arguments: list[str]) -> int:
    """Run one command line, and return its exit code."""
    try:
        try:
            _app(arguments)(arguments, prog_name="implicit-cover")
        finally:
            sys.stdout.flush()
    except SystemExit as exit:
        return int(exit.code or 0)
    except InputError as error:
        print(error, file=sys.stderr)
        return ExitCode.BAD_INPUT
    except Stopped as stop:
        print(f"stopped: {stop}", file=sys.stderr)
        return ExitCode.STOPPED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except OSError as error:
        print(f"{error.filename or 'output'}: {error.strerror}", file=sys.stderr)
        return ExitCode.BAD_INPUT
    except Exception:
        traceback.print_exc()
        print("This is a fault in implicit-cover. Please report it.", file=sys.stderr)
        return ExitCode.FAULT
    return ExitCode.DONE


def _app(arguments: list[str]) -> typer.Typer:
    def finish(code: int, **_: object) -> None:
        raise typer.Exit(code)

    app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, result_callback=finish)
    app.callback()(_root)
    # Setting up a command takes milliseconds, so only the one that runs pays.
    for name in arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS:
        app.command(name)(import_module(f"{__name__}.{name}").command)
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"implicit-cover {implicit_cover.__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Exact binate covering: tables, state machines, two-level logic and GPI selection."""
