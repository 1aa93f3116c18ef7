"""Reads the fenced blocks of a page, and the comments that say how to test them.

docs/checks.md describes the comments.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

SCRIPTS = ("sh", "python")
NOTES = ("file", "output of", "typed", "varies", "status", "case", "not run")
PART = re.compile(
    r"^<!-- (?P<key>[a-z ]+):\s(?P<value>.*?)\s-->$"
    r"|^(?P<indent> *)(?P<fence>```+)(?P<language>\w*)[^\n]*\n(?P<text>.*?)^ *(?P=fence)$",
    re.M | re.S,
)


class Failure(Exception):
    """A sample that does not do what its page says."""


@dataclass
class Block:
    line: int
    language: str
    text: str
    notes: dict[str, str] = field(default_factory=dict)


def blocks_of(page: Path) -> list[Block]:
    """Gives the blocks in order. A script in a comment is a block too, which readers do not see."""
    source = page.read_text("utf-8")
    blocks: list[Block] = []
    notes: dict[str, str] = {}
    for part in PART.finditer(source):
        line = source.count("\n", 0, part.start()) + 1
        if part["fence"]:
            text = re.sub(f"^{part['indent']}", "", part["text"], flags=re.M)
            # rustdoc takes a block that names no language for Rust.
            blocks.append(Block(line, part["language"] or "rust", text, notes))
            notes = {}
        elif part["key"] in SCRIPTS:
            blocks.append(Block(line, part["key"], part["value"]))
        elif part["key"] in NOTES:
            notes[part["key"]] = part["value"]
        else:
            raise Failure(f"{line}: `{part['key']}` is none of: {', '.join(SCRIPTS + NOTES)}")
    if notes:
        raise Failure(f" no block follows the last `{next(iter(notes))}`")
    return blocks


def require_tests(blocks: list[Block]) -> None:
    """Refuses a block that nothing would test."""
    for index, block in enumerate(blocks):
        is_session = block.language == "console" and block.text.startswith("$ ")
        is_explained = block.notes.keys() & {"output of", "case", "not run"}
        if block.language in ("rust", *SCRIPTS) or is_session or is_explained:
            continue
        if "file" not in block.notes:
            raise Failure(f"{block.line}: nothing tests this block; docs/checks.md says how to")
        later = (it.text + it.notes.get("output of", "") for it in blocks[index + 1 :])
        if not any(block.notes["file"] in text for text in later):
            raise Failure(f"{block.line}: no later command reads {block.notes['file']}")
