"""The lines of version 0.1.0, which name no version. They stay in their file as they are.

That version took HiGHS's word for a proof, and read some files otherwise. So one of its lines
stands for a job only where neither can have mattered: a proved smallest machine, from an engine
that never calls HiGHS, for a KISS2 or HOA file that left no doubt.
"""

import json
import re
from collections.abc import Mapping

from implicit_cover.cli.batch.job import Job, digest_of
from implicit_cover.cli.batch.journal import Entry

_DOUBTFUL = re.compile(rb"(?i)\bany\b|[^\t\n\r -~]")
"""A state that was taken for a wildcard, or text whose encoding was guessed."""


def old_line_for(job: Job, entries: Mapping[tuple[str, str | None], Entry]) -> Entry | None:
    """The entries are by their file and key."""
    if not (
        job.command == "fsm"
        and job.options["engine"] in ("auto", "sat")
        and (job.options["format"] or job.format) in ("kiss2", "hoa")
    ):
        return None
    keep = {None: "all", "all": "all, as asked"}.get(job.options["keep"], "reset")
    question = json.dumps([job.command, {**job.options, "keep": keep}, job.format], sort_keys=True)
    entry = entries.get((job.file, digest_of(question.encode() + job.content)))
    if entry is None or _DOUBTFUL.search(job.content):
        return None
    record = json.loads(entry.line)
    return entry if record["status"] == "optimal" and "warnings" not in record else None
