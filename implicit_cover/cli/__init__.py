"""The command line: one module for each command, and no algorithm."""

import logging
import os
import signal
import sys
import traceback
from importlib import import_module
from typing import NoReturn

import click

import implicit_cover
from implicit_cover.cli.report import ExitCode
from implicit_cover.model.errors import InputError, Stopped

COMMANDS = ("solve", "fsm", "pla", "gpi", "reduce", "check", "convert", "batch")
"""Each is a module here with a click `command`, which returns the exit code."""


def main() -> NoReturn:
    logging.basicConfig(format="warning: %(message)s")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy's pool costs time and is never used
    sys.exit(run(sys.argv[1:]))


def run(arguments: list[str]) -> int:
    """Run one command line, and return its exit code."""
    try:
        try:
            return int(_program(arguments, "implicit-cover", standalone_mode=False))
        finally:
            sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        return ExitCode.BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        print("stopped: SIGINT", file=sys.stderr)
        return ExitCode.STOPPED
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


class _Commands(click.Group):
    """Loads only the command that runs."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(implicit_cover.__version__, message="%(prog)s %(version)s")
def _program() -> None:
    """Exact binate covering: tables, state machines, two-level logic and GPI selection."""
