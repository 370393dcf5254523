"""The folder of `--save`, where each answer has its input's name and its own kind of format."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from implicit_cover.base.errors import InputError
from implicit_cover.cli.batch.job import digest_of
from implicit_cover.cli.registry import IN_BATCHES, SAVED_AS, SAVED_BY_START
from implicit_cover.files.saving import save
from implicit_cover.files.text import COMPRESSORS


class AnswerFolder:
    """No answer replaces an input, or the answer of another file."""

    def __init__(self, folder: str, command: str, files: Sequence[str], others: Iterable[str]):
        """`others` are the inputs that flags name."""
        if (usual := IN_BATCHES[command]) is None:
            raise InputError(f"{command} writes no file, so --save has nothing to save")
        self._folder, self._usual = folder, usual
        self._by_input = SAVED_AS.get(command, {})
        self._by_start = SAVED_BY_START.get(command, {})
        self._inputs = set(map(os.path.realpath, [*files, *others]))
        self._owners: dict[Path, str] = {}
        namesakes: dict[str, str] = {}
        for file in files:
            if suffix := self.suffix_for(file):
                self._claim(file, suffix)
            elif (first := namesakes.setdefault(_plain(file).name, file)) != file:
                raise InputError(f"{file} and {first} would both be saved under one name")
        os.makedirs(folder, exist_ok=True)

    def suffix_for(self, file: str) -> str:
        """Empty if it depends on what the file holds, so that the command chooses the format."""
        return self._by_input.get(
            _plain(file).suffix.lower(), "" if self._by_start else self._usual
        )

    def save(self, file: str, answer: bytes) -> None:
        chosen = (suffix for start, suffix in self._by_start.items() if answer.startswith(start))
        save(self._claim(file, self.suffix_for(file) or next(chosen, self._usual)), answer)

    def holds(self, file: str, digest: str | None) -> bool:
        """Whether this answer of the file is there, and not that of a run with other options."""
        known = self.suffix_for(file)
        for suffix in [known] if known else [self._usual, *self._by_start.values()]:
            path = self._path(file, suffix)
            if path.is_file() and digest_of(path.read_bytes()) == digest:
                return self._owners.setdefault(path, file) == file
        return False

    def _claim(self, file: str, suffix: str) -> Path:
        path = self._path(file, suffix)
        if self._owners.setdefault(path, file) != file:
            raise InputError(f"{file} and {self._owners[path]} would both be saved as {path}")
        if os.path.realpath(path) in self._inputs:
            raise InputError(f"saving {path} would replace an input; give --save another folder")
        return path

    def _path(self, file: str, suffix: str) -> Path:
        return Path(self._folder, _plain(file).stem + suffix)


def _plain(file: str) -> Path:
    path = Path(file)
    return path.with_suffix("") if path.suffix in COMPRESSORS else path
