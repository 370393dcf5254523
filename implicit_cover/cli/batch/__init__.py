"""`implicit-cover batch`."""

import signal
import sys
from importlib import import_module
from typing import Any

import click

from implicit_cover.base.budget import configure
from implicit_cover.base.errors import Stopped
from implicit_cover.cli.batch.answers import AnswerFolder
from implicit_cover.cli.batch.job import run
from implicit_cover.cli.batch.journal import Journal
from implicit_cover.cli.batch.ledger import Ledger
from implicit_cover.cli.registry import IN_BATCHES, SAVES_ONLY_WITH
from implicit_cover.cli.report import ExitCode
from implicit_cover.cli.running import Flags
from implicit_cover.files.text import MemoryFile
from implicit_cover.runtime.cluster import run_on_cluster
from implicit_cover.runtime.pool import run_locally, usable_cores

_NOT_IN_A_BATCH = {
    "every": "--all",
    "competition": "--competition",
    "plot": "--plot",
    "checkpoint": "--checkpoint",
    "proof": "--proof",
    "equations": "--equations",
}


@click.command("batch", context_settings={"ignore_unknown_options": True})
@click.argument("name", metavar="COMMAND", type=click.Choice(list(IN_BATCHES)))
@click.argument("arguments", metavar="FILE... [THE COMMAND'S OPTIONS]", nargs=-1, required=True)
@click.option("--output", "-o", metavar="RESULTS.jsonl", help="Append here; skip what it holds.")
@click.option("--save", "folder", metavar="FOLDER", help="Write each machine, PLA or core here.")
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="At once. Default: the cores.")
@click.option("--cluster", metavar="ADDRESS", help="Run on the Dask scheduler there.")
def command(
    name: str,
    arguments: tuple[str, ...],
    output: str | None,
    folder: str | None,
    jobs: int | None,
    cluster: str | None,
) -> int:
    """Run a solving command or reduce on many files, with one JSON line for each."""
    if jobs and cluster:
        raise click.UsageError("the cluster decides how many jobs run at once, so leave out --jobs")
    files, options, quiet = _parse(name, arguments)
    if folder and (needed := SAVES_ONLY_WITH.get(name)) and not options[needed]:
        raise click.UsageError(f"{name} writes a file for --save only with --{needed}")
    named = [value for value in options.values() if isinstance(value, MemoryFile)]
    answers = None if folder is None else AnswerFolder(folder, name, files, named)
    if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, _stop)
    ledger = Ledger(name, options, answers, journal := Journal(output))
    pending = ledger.pending_jobs(files)
    if cluster:
        endings = run_on_cluster(run, pending, cluster)
    else:
        cores = max(usable_cores() // options["threads"], 1)
        endings = run_locally(run, pending, jobs or cores)
    for job, ending in endings:
        ledger.finish(job, ending)
        if sys.stderr.isatty() and not quiet and output:
            print(f"\r{ledger.codes.total()} of {len(files)}", end="\r", file=sys.stderr)
    ledger.tidy(retrying=set())
    codes = ledger.codes
    if not quiet:
        failed = codes[ExitCode.BAD_INPUT] + codes[ExitCode.FAULT]
        counts = f"{ledger.skipped} done before, {codes[ExitCode.STOPPED]} stopped, {failed} failed"
        if journal.was_torn:
            counts += "; a line that a killed run left unfinished is removed"
        print(f"{len(files)} file{'s' * (len(files) != 1)}: {counts}", file=sys.stderr)
    worst_first = (ExitCode.FAULT, ExitCode.BAD_INPUT, ExitCode.STOPPED)
    return next((code for code in worst_first if codes[code]), ExitCode.DONE)


def _parse(name: str, arguments: tuple[str, ...]) -> tuple[list[str], dict[str, Any], bool]:
    """The files, the command's own options, and whether to be quiet."""
    inner: click.Command = import_module(f"implicit_cover.cli.{name}").command
    context = inner.make_context(
        f"implicit-cover batch {name}", list(arguments), allow_extra_args=True
    )
    options = dict(context.params)
    for parameter, flag in _NOT_IN_A_BATCH.items():
        if options.get(parameter):
            raise click.UsageError(f"{flag} cannot be used in a batch")
    # A wrong option is one error, and not one for each file.
    with Flags.among(options).settings() as settings:
        configure(settings)
    files = list(dict.fromkeys([options.pop("file"), *context.args]))
    del options["json"]
    return files, options, options.pop("quiet")


def _stop(number: int, _: object) -> None:
    raise Stopped(signal.Signals(number).name)
