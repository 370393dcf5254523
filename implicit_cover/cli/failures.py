"""Turns whatever ends a command early into a message and an exit code."""

import os
import signal
import sys
import traceback
from collections.abc import Callable

import click

from implicit_cover.base.errors import InputError, Stopped
from implicit_cover.cli.report import ExitCode
from implicit_cover.cli.warnings import keeping_warnings


def guarded(command: Callable[[], int]) -> int:
    try:
        try:
            with keeping_warnings():
                return command()
        finally:
            sys.stdout.flush()
    except click.exceptions.Exit as done:  # after --help
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return ExitCode.BAD_INPUT
    except InputError as error:
        return _say(str(error), ExitCode.BAD_INPUT)
    except KeyboardInterrupt:
        return _say("stopped: SIGINT", ExitCode.STOPPED)
    except Stopped as stop:
        return _say(f"stopped: {stop}", ExitCode.STOPPED)
    except MemoryError:
        return _say("stopped: out of memory", ExitCode.STOPPED)
    except BrokenPipeError:
        _discard_output()
        return 128 + signal.SIGPIPE
    except OSError as error:
        if error.filename is None:
            _discard_output()
        return _say(f"{error.filename or 'output'}: {error.strerror or error}", ExitCode.BAD_INPUT)
    except Exception:
        traceback.print_exc()
        return _say("This is a fault in implicit-cover. Please report it.", ExitCode.FAULT)


def _say(message: str, code: ExitCode) -> int:
    print(message, file=sys.stderr)
    return code


def _discard_output() -> None:
    """Or Python would try to write it again at exit, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
