"""Hooks for `make docs`, so that pages that are written for a forge also work as a site.

The README becomes the home page. A link out of docs/ leads to a page that shows the file.
"""

import re
from pathlib import Path

import griffe
from mkdocs.structure.files import File

ROOT = Path(__file__).parents[1]
OUTWARD = re.compile(r"\]\(\.\./([^)#]+)")
EXAMPLE = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)


def home():
    """The README, as if it lay in docs/."""
    text = re.sub(r"\]\((?!https?:|#)", "](../", (ROOT / "README.md").read_text("utf-8"))
    return text.replace("](../docs/", "](")


def listing(name):
    path = ROOT / name
    if path.is_dir():
        text = "\n".join(sorted(child.name for child in path.iterdir() if child.name != "__pycache__"))
    else:
        text = path.read_text("utf-8")
    language = {".ipynb": "json", ".cff": "yaml"}.get(path.suffix, path.suffix[1:] or "text")
    return f"---\nsearch:\n  exclude: true\n---\n# `{name}`\n\n`````{language}\n{text}\n`````\n"


def page_of(name):
    """A page's name must not begin with a dot, which would hide it."""
    return f"source/{name.strip('./')}.md"


def on_files(files, config):
    files.append(File.generated(config, "index.md", content=home()))
    linked = {name for page in files.documentation_pages() for name in OUTWARD.findall(page.content_string)}
    for page, name in {page_of(name): name for name in sorted(linked)}.items():
        files.append(File.generated(config, page, content=listing(name)))
    return files


def on_page_markdown(markdown, page, **_):
    if page.file.src_uri.startswith("source/"):
        return markdown
    return OUTWARD.sub(lambda link: f"]({page_of(link[1])}", markdown)


class FenceExamples(griffe.Extension):
    """Markdown would take a docstring's >>> for a quotation."""

    def on_instance(self, *, obj, **_):
        if obj.docstring:
            obj.docstring.value = EXAMPLE.sub(r"```pycon\n\g<0>\n```", obj.docstring.value)
