"""Writes the C++ view of `base/options.py`. The build runs it with the header's path."""

import runpy
import sys
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any


def header_lines(options: Any) -> Iterator[str]:
    yield "// Made from base/options.py, which says what each option means."
    yield "#pragma once\n#include <cstdint>\nstruct Options {"
    readings = []
    for option in fields(options):
        if option.default is None:  # It is of use to Python alone.
            continue
        name, choices = option.name, option.metadata.get("choices")
        if choices:
            kind = _camel_case(name)
            yield f"  enum class {kind} {{{', '.join(f'k{_camel_case(at)}' for at in choices)}}};"
            words = ", ".join(f'"{choice}"' for choice in choices)
            readings.append(f'Options::{kind}(source.choice("{name}", {{{words}}}))')
        else:
            kind = "bool" if isinstance(option.default, bool) else "int64_t"
            readings.append(f'source.template number<{kind}>("{name}")')
        yield f"  {kind} {name};"
    yield "};\nOptions read_options(const auto& source) {"
    yield f"  return {{{', '.join(readings)}}};\n}}\n"


def _camel_case(name: str) -> str:
    return "".join(letter for letter in name.title() if letter.isalnum())


if __name__ == "__main__":
    package, header = Path(__file__).parents[1], Path(sys.argv[1])
    sys.path.insert(0, str(package.parent))
    text = "\n".join(header_lines(runpy.run_path(str(package / "base/options.py"))["Options"]))
    if not header.exists() or header.read_text() != text:  # An unchanged header rebuilds nothing.
        header.parent.mkdir(parents=True, exist_ok=True)
        header.write_text(text)
