"""The file of a proof. A worker writes the steps, and may be killed at any moment. So its parent
ends the file, after the last step that gave a bound."""

import math
import os
from collections.abc import Callable
from contextlib import ExitStack
from typing import IO, NamedTuple

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Proved, Search
from implicit_cover.engines.proofs.search import race_for_a_cover, search_with_proof
from implicit_cover.files.saving import blaming, draft_of, is_stream, packed, require_writable
from implicit_cover.files.text import COMPRESSORS, PathLike
from implicit_cover.runtime.supervisor import move_to_worker
from implicit_cover.tables.formats import opb
from implicit_cover.tables.inequality import fits_the_core
from implicit_cover.tables.proof_target import ProofTarget
from implicit_cover.tables.table import Cover, Table

_ENGINES = ("auto", "cdcl")


class _Mark(NamedTuple):
    """So many bytes of the file prove a bound."""

    size: int
    bound_id: int
    lower: Bound


class ProofFile(ExitStack):
    """Nothing is replaced until `conclude`."""

    def __init__(self, path: PathLike, table: Table, engine: str) -> None:
        super().__init__()
        if engine not in _ENGINES:
            raise InputError(f"{engine} writes no proof; the engines {' and '.join(_ENGINES)} do")
        if not all(map(fits_the_core, table.inequalities)):
            raise InputError("a proof needs inequalities whose weights add up to less than 2^62")
        if path == "-":
            raise InputError("a proof goes to a file, and not to standard output")
        require_writable(path)
        self._path, self._table = os.fspath(path), table
        self._file, self._keep = self.enter_context(draft_of(path))
        self._target: ProofTarget = table.proof_target or opb.target_of_rendered(table)
        self._beside: tuple[str, IO[bytes], Callable[[], None]] | None = None
        if table.proof_target is None and not is_stream(path):
            require_writable(name := name_beside(self._path))
            self._beside = name, *self.enter_context(draft_of(name))

    def search(self, engine: str, options: Options, search: Search[Cover]) -> None:
        def write(steps: bytes, bound_id: int, lower: Bound) -> None:
            _write(self._file, packed(self._path, steps))
            if bound_id:
                search.keep(_Mark(_size_of(self._file), bound_id, lower))
                search.accept(Proved(lower, "cdcl"))

        move_to_worker()
        try:
            if self._beside:
                _write(self._beside[1], opb.render(self._table).encode())
            _write(self._file, packed(self._path, self._header()))
            search.keep(_Mark(_size_of(self._file), 0, 0))
            search_with_proof(self._table, self._target, write, options, search)
        except OSError as error:
            search.keep(OSError(error.errno, error.strerror, self._path))
            if search.best is None:
                race_for_a_cover(self._table, options, search)

    def conclude(self, search: Search[Cover]) -> None:
        for finding in search.findings.values():
            if isinstance(finding, OSError):
                raise finding
        if (mark := search.kept(_Mark)) is None:
            search.remark("the run ended before its proof began, so none is written")
            return
        conclusion, needs_steps = self._conclusion(search, mark)
        end = f"output NONE ;\nconclusion {conclusion} ;\nend pseudo-Boolean proof ;\n".encode()
        with blaming(self._path):
            os.ftruncate(self._file.fileno(), mark.size if needs_steps else 0)
            _write(self._file, packed(self._path, end if needs_steps else self._header() + end))
        if self._beside:
            self._beside[2]()
            search.note(proof_of=self._beside[0])
        self._keep()

    def _header(self) -> bytes:
        return b"pseudo-Boolean proof version 3.0\nf %d ;\n" % self._target.constraints

    def _conclusion(self, search: Search[Cover], mark: _Mark) -> tuple[str, bool]:
        """Also whether it rests on the steps."""
        best, constant, is_refuted = search.best, self._target.constant, mark.lower == math.inf
        pairs = zip(self._target.names, best or b"", strict=False)
        cover = "".join(f" {'~' * (not value)}{name}" for name, value in pairs)
        if constant is None and best is not None:
            return f"SAT{' :' * bool(cover)}{cover}", False
        if constant is None:
            return (f"UNSAT : {mark.bound_id}", True) if is_refuted else ("NONE", False)
        floor = self._table.floor - self._table.offset + constant
        lower, upper = (
            "INF" if at == math.inf else at + floor
            for at in (min(mark.lower, search.upper), search.upper)
        )
        # The latest cover of a stopped run may lie after the mark.
        hint = f" :{cover}" if cover and not is_refuted else ""
        reason = f" : {mark.bound_id}" if mark.bound_id else ""
        return f"BOUNDS {lower}{reason} {upper}{hint}", True


def name_beside(path: str) -> str:
    """That of the OPB file which a proof is about, unless the user's own will do."""
    stem, extension = os.path.splitext(path)
    return (stem if extension.lower() in COMPRESSORS else path) + ".opb"


def _size_of(file: IO[bytes]) -> int:
    return os.lseek(file.fileno(), 0, os.SEEK_END)


def _write(file: IO[bytes], data: bytes) -> None:
    """Past the file's buffer, which each process would flush for itself."""
    view = memoryview(data)
    _size_of(file)
    while view:
        view = view[os.write(file.fileno(), view) :]
