"""The manual against the code. Its Python samples run as doctests."""

import re
from pathlib import Path

import pytest

from implicit_cover.base.options import option_table
from implicit_cover.kinds.registry import FORMATS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def option_rows():
    for name, option in option_table().items():
        default = (
            {True: "on", False: "off"}[option.default] if option.type is bool else option.default
        )
        users, meaning, choices = option.metadata.values()
        yield f"| `{name}` | {default} | {', '.join(choices)} | {users} | {meaning} |\n"


def test_the_options_stand_as_the_code_has_them():
    assert "".join(option_rows()) in (ROOT / "docs" / "command-line.md").read_text()


def test_each_format_is_taught():
    manual = "".join(page.read_text() for page in PAGES)
    assert [format for format in FORMATS if f"`{format.name}`" not in manual] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_file_names_lead_somewhere(page):
    text = page.read_text()
    links = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []
    files = re.findall(r"`(\w+/[\w/]+\.(?:py|[ch]pp))`", text)
    folders = (ROOT, ROOT / "implicit_cover", *(ROOT / "implicit_cover" / "_native").iterdir())
    assert [file for file in files if not any((folder / file).exists() for folder in folders)] == []
