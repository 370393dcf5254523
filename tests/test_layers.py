"""import-linter holds the layers. These tests close the ways round it."""

import ast
from pathlib import Path

import implicit_cover
from implicit_cover.kinds.registry import KINDS, code_of

PACKAGE = Path(implicit_cover.__file__).parent
SOURCES = {
    str(path.relative_to(PACKAGE)): list(ast.walk(ast.parse(path.read_text())))
    for path in PACKAGE.rglob("*.py")
}


def files_with(matches):
    return {name for name, nodes in SOURCES.items() if any(map(matches, nodes))}


def test_only_the_command_line_imports_the_top_of_the_package():
    def imports_the_top(node):
        if isinstance(node, ast.Import):
            return any(alias.name.startswith("implicit_cover") for alias in node.names)
        return isinstance(node, ast.ImportFrom) and node.module == "implicit_cover"

    assert files_with(imports_the_top) == {"__init__.py", "cli/__init__.py"}


def test_only_the_registries_import_by_name():
    by_name = files_with(lambda node: getattr(node, "id", "") in ("import_module", "__import__"))
    assert {name for name in by_name if not name.startswith(("cli/", "files/"))} == {
        "base/lazy.py",  # Each name is also imported for the type checker, where it is seen.
        "engines/registry.py",  # It looks only below its own package.
        "kinds/registry.py",  # It looks only in the folder of a kind.
        "runtime/imports.py",  # It only repeats what a worker or a thread has imported.
    }


def test_each_format_lies_in_the_folder_of_its_kind():
    for kind in KINDS:
        folders = {format.module.split(".")[1] for format in kind.formats}
        assert folders <= {kind.folder, "circuits"}


def test_each_kind_names_code_that_exists():
    for kind in KINDS:
        for name in filter(None, [*kind.pictures.values(), kind.check, *(kind.reduce or ())]):
            assert callable(code_of(kind, name))
