"""An mdBook preprocessor that brings into the book each file that a page links to outside docs/.

Such a link works as it is in the repository. In the book it leads to a page that shows the file.
"""

import json
import os
import re
import sys
from pathlib import Path
from typing import Any

Chapter = dict[str, Any]

# Code comes first, so that what looks like a link inside it is passed over.
CODE_OR_LINK = re.compile(
    r"^```.*?^```|`[^`\n]*`|\]\((?P<path>[^):#\s]+)(?P<anchor>#[^)\s]*)?\)", re.M | re.S
)
LANGUAGES = {".rs": "rust", ".py": "python", ".sh": "sh", ".toml": "toml", ".json": "json"}
FOLDER = "files"


class LinkedFiles:
    def __init__(self, root: Path, docs: Path) -> None:
        self.root, self.docs = root, docs
        self.pages: dict[Path, Chapter] = {}

    def relink(self, text: str, source_folder: Path, way_to_top: str) -> str:
        """Points the links of a file in `source_folder` at their places in the book."""

        def replace(found: re.Match[str]) -> str:
            if not found["path"]:
                return found[0]
            target = Path(os.path.normpath(source_folder / found["path"]))
            return f"]({way_to_top}{self.place_of(target)}{found['anchor'] or ''})"

        return CODE_OR_LINK.sub(replace, text)

    def place_of(self, target: Path) -> str:
        if target.is_relative_to(self.docs):
            return target.relative_to(self.docs).as_posix()
        name = target.relative_to(self.root).as_posix()
        if target not in self.pages:
            if not target.exists():
                sys.exit(f"a page links to {name}, which does not exist")
            # The page is entered before it is filled, as it may lead back to itself.
            self.pages[target] = chapter(name, re.sub(r"\W+", "-", name).strip("-"))
            self.pages[target]["content"] = self.show(target, name)
        return str(self.pages[target]["path"])

    def show(self, target: Path, name: str) -> str:
        if target.is_dir():
            entries = sorted(entry.name for entry in target.iterdir())
            body = "This folder holds:\n\n" + "".join(f"- `{entry}`\n" for entry in entries)
        elif target.suffix == ".md":
            return self.relink(target.read_text("utf-8"), target.parent, "../")
        elif target.suffix == ".ipynb":
            body = "\n\n".join(map(show_cell, json.loads(target.read_bytes())["cells"]))
        elif b"\0" in target.read_bytes():
            body = "This file is not text, so it cannot be shown here."
        else:
            body = fenced(
                target.read_text("utf-8", "replace"), LANGUAGES.get(target.suffix, "text")
            )
        return f"# `{name}`\n\n{body}"


def show_cell(cell: dict[str, Any]) -> str:
    source = "".join(cell["source"])
    return source if cell["cell_type"] == "markdown" else fenced(source, "python")


def fenced(text: str, language: str) -> str:
    fence = "`" + max(re.findall("`+", text) + ["``"], key=len)
    return f"{fence}{language}\n{text.rstrip()}\n{fence}\n"


def chapter(name: str, stem: str) -> Chapter:
    path = f"{FOLDER}/{stem}.md"
    return {
        "name": name,
        "content": "",
        "number": None,
        "sub_items": [],
        "path": path,
        "source_path": path,
        "parent_names": [],
    }


def main() -> None:
    # mdBook first asks whether a renderer is supported, and all are.
    if sys.argv[1:2] == ["supports"]:
        return
    context, book = json.load(sys.stdin.buffer)
    root = Path(context["root"]).resolve()
    files = LinkedFiles(root, root / context["config"]["book"]["src"])

    def visit(items: list[Any]) -> None:
        for page in (item["Chapter"] for item in items if "Chapter" in item):
            page["content"] = files.relink(page["content"], files.docs, "")
            visit(page["sub_items"])

    visit(book["items"])

    pages = [page for _, page in sorted(files.pages.items())]
    index = chapter("Files of the repository", "index")
    index["content"] = f"# {index['name']}\n\nThe manual links to these.\n\n" + "".join(
        f"- [`{page['name']}`](../{page['path']})\n" for page in pages
    )
    # The sidebar nests chapters by their numbers.
    index["number"] = [len(book["items"])]
    for number, page in enumerate(pages, 1):
        page["number"] = [*index["number"], number]
        index["sub_items"].append({"Chapter": page})
    book["items"] += ["Separator", {"Chapter": index}]
    json.dump(book, sys.stdout)


if __name__ == "__main__":
    main()
