"""Decides which jobs of a batch still have to run, and records those that end."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from implicit_cover.base.errors import InputError
from implicit_cover.cli.batch.answers import AnswerFolder
from implicit_cover.cli.batch.job import Ending, Job, error_line
from implicit_cover.cli.batch.journal import Entry, Journal
from implicit_cover.cli.batch.migration import old_line_for
from implicit_cover.cli.report import ExitCode
from implicit_cover.drawing.terminal import to_json
from implicit_cover.files.text import load_bytes


@dataclass
class Ledger:
    command: str
    options: Mapping[str, Any]
    answers: AnswerFolder | None
    journal: Journal
    codes: Counter[int] = field(default_factory=Counter)
    skipped: int = 0

    def pending_jobs(self, files: list[str]) -> Iterator[Job]:
        """Files are read one at a time, as their turn comes."""
        self.tidy(retrying=set(files))
        final = {(entry.file, entry.key): entry for entry in self.journal.entries if entry.is_final}
        by_key = {entry.key: entry for entry in final.values() if not entry.is_error}
        for file in files:
            try:
                job = self._job(file)
            except InputError as error:
                self._record(error_line(file, None, str(error), ExitCode.BAD_INPUT))
                continue
            entry = final.get((file, job.key)) or old_line_for(job, final)
            if entry and (
                entry.is_error or not self.answers or self.answers.holds(file, entry.saved)
            ):
                self.codes[entry.code] += 1
                self.skipped += 1
            elif (twin := by_key.get(job.key)) and not self.answers:
                self._record(twin.line.replace(to_json(twin.file), to_json(file), 1))
                self.skipped += 1
            else:
                yield job

    def finish(self, job: Job, ending: Ending | Exception) -> None:
        if isinstance(ending, Exception):
            ending = Ending(
                error_line(job.file, job.key, str(ending) or repr(ending), ExitCode.FAULT)
            )
        try:
            if self.answers and ending.answer is not None:
                self.answers.save(job.file, ending.answer)
        except InputError as error:  # Without a key, it is tried again with another folder.
            ending = Ending(error_line(job.file, None, str(error), ExitCode.BAD_INPUT))
        self._record(ending.line)

    def _job(self, file: str) -> Job:
        suffix = self.answers.suffix_for(file) if self.answers else None
        return Job(self.command, self.options, file, load_bytes(file), suffix)

    def tidy(self, retrying: set[str]) -> None:
        """Each job keeps only its latest line, and none if it is about to be tried again.

        Lines that name no version are left as they are.
        """
        latest = {(entry.file, entry.key): entry for entry in self.journal.entries}
        kept = [
            entry
            for entry in self.journal.entries
            if entry.version is None
            or (
                entry is latest[entry.file, entry.key]
                and (entry.is_final or entry.file not in retrying)
            )
        ]
        if len(kept) < len(self.journal.entries):
            self.journal.keep_only(kept)

    def _record(self, line: str) -> None:
        self.journal.append(entry := Entry.parse(line))
        self.codes[entry.code] += 1
