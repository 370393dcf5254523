"""The command line: one module for each command, and no algorithm."""

import atexit
import gc
import io
import logging
import os
import sys
from functools import partial
from importlib import import_module

import click

import implicit_cover
from implicit_cover.cli.failures import guarded
from implicit_cover.cli.registry import COMMANDS
from implicit_cover.runtime.signals import survive_sigterm


def main() -> None:
    logging.basicConfig(format="warning: %(message)s")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # the locale may lack a name's letters
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy's pool costs time and is never used
    atexit.register(gc.freeze)  # collecting at exit would take a tenth of a small job's time
    survive_sigterm()
    _program(prog_name="implicit-cover")


class _Commands(click.Group):
    """Loads only the command that runs."""

    def invoke(self, ctx: click.Context) -> None:
        ctx.exit(guarded(partial(super().invoke, ctx)))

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
