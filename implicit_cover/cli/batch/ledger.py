"""Decides which jobs of a batch still have to run, and records those that end."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from implicit_cover.base.errors import InputError
from implicit_cover.cli.batch.job import Ending, Job, error_line
from implicit_cover.cli.batch.journal import Entry, Journal
from implicit_cover.cli.report import ExitCode
from implicit_cover.drawing.terminal import to_json
from implicit_cover.files.saving import save
from implicit_cover.files.text import load_bytes


@dataclass
class Ledger:
    command: str
    options: Mapping[str, Any]
    answers: Mapping[str, Path]
    journal: Journal | None
    codes: Counter[int] = field(default_factory=Counter)
    skipped: int = 0
    _listed: set[str] = field(default_factory=set)
    """Files that have their line, and run again only to write their answer."""

    def pending_jobs(self, files: list[str]) -> Iterator[Job]:
        """Files are read one at a time, as their turn comes."""
        final = self._forget_unfinished(set(files))
        by_key = {entry.key: entry for entry in final.values() if not entry.is_error}
        for file in files:
            try:
                job = self._job(file)
            except InputError as error:
                self._record(error_line(file, None, str(error), ExitCode.BAD_INPUT))
                continue
            entry = final.get((file, job.key))
            wants_answer = file in self.answers and not self.answers[file].exists()
            if entry and (entry.is_error or not wants_answer):
                self.codes[entry.code] += 1
                self.skipped += 1
            elif entry:
                self._listed.add(file)
                yield job
            elif (twin := by_key.get(job.key)) and file not in self.answers:
                self._record(twin.line.replace(to_json(twin.file), to_json(file), 1))
                self.skipped += 1
            else:
                yield job

    def finish(self, job: Job, ending: Ending | Exception) -> None:
        if isinstance(ending, Exception):
            ending = Ending(
                error_line(job.file, job.key, str(ending) or repr(ending), ExitCode.FAULT)
            )
        if ending.answer is not None:
            save(self.answers[job.file], ending.answer)
        if job.file in self._listed:
            self.codes[Entry.parse(ending.line).code] += 1
        else:
            self._record(ending.line)

    def _job(self, file: str) -> Job:
        suffix = self.answers[file].suffix if file in self.answers else None
        return Job(self.command, self.options, file, load_bytes(file), suffix)

    def _forget_unfinished(self, files: set[str]) -> dict[tuple[str, str | None], Entry]:
        """Lines of jobs that will be tried again go, so that each job ends with one line."""
        if not self.journal:
            return {}
        kept = [
            entry for entry in self.journal.entries if entry.is_final or entry.file not in files
        ]
        if len(kept) < len(self.journal.entries):
            self.journal.keep_only(kept)
        return {(entry.file, entry.key): entry for entry in kept if entry.is_final}

    def _record(self, line: str) -> None:
        if self.journal:
            self.journal.append(line)
        else:
            print(line, flush=True)
        self.codes[Entry.parse(line).code] += 1
