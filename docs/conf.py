"""Sphinx's settings for `make site`. The pages are plain Markdown, for code hosts too."""

import re
from pathlib import Path

import implicit_cover

project = "implicit-cover"
release = implicit_cover.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]
root_doc = "README"
include_patterns = ["*.md", "docs/*.md", "docs/*.rst"]
exclude_patterns = [".*", "build"]
html_theme = "furo"
html_copy_source = html_show_copyright = smartquotes = False
myst_heading_anchors = 3
default_role = "code"
highlight_language = "text"
autodoc_default_options = {"members": True, "imported-members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"

SECTIONS = {
    "Tutorials": "tutorial-machines tutorial-gpi tutorial-jupyter",
    "Guides": "python implicit machines encoding gpi logic graphs patterns egraphs proofs "
    "parallel notebooks",
    "Reference": "command-line formats machine-files logic-files reference api algorithms "
    "benchmarks",
    "Project": "architecture /CONTRIBUTING /CHANGELOG",
}
PUBLIC_WORDS = set(re.findall(r"(?<=[.`])\w+", Path("reference.md").read_text()))


def add_navigation(app, name, source):
    """Here and not in the README, where a code host would show it as text."""
    if name == root_doc:
        for caption, pages in SECTIONS.items():
            paths = "\n".join(str("docs" / Path(page)) for page in pages.split())
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{paths}\n```\n"


def trim_samples(app, name, source):
    """doctest needs a blank line at the end of a sample, and a reader does not."""
    source[0] = source[0].replace("\n\n```\n", "\n```\n")


def skip_internal(app, what, name, member, skip, options):
    return skip or name not in PUBLIC_WORDS


def setup(app):
    app.connect("source-read", trim_samples)
    app.connect("source-read", add_navigation)
    app.connect("autodoc-skip-member", skip_internal)
