"""Extract the interface strings into i18n/*.ts, keeping their translations, and compile those."""

import ast
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from ..processing.text import CONTEXT, TRANSLATIONS

ROOT = Path(__file__).resolve().parents[1]
_MARK = " Model-translated: no native speaker has reviewed it. "
_TEXTS = {"tr": slice(1), "Message": slice(1, 2), "Phrase": slice(1, 2), "counted": slice(2, 4)}
"""Which arguments of each call are texts."""


def interface_strings() -> list[str]:
    """Qt's own extractor would file them under each class, and misses a plain ``tr``."""
    found: dict[str, None] = {}
    for path in sorted(path for folder in ("processing", "ui", "core") for path in (ROOT / folder).rglob("*.py")):
        calls = [node for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.Call)]
        for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
            for text in call.args[_TEXTS.get(getattr(call.func, "id", ""), slice(0))]:
                if isinstance(text, ast.Constant):
                    found[str(text.value)] = None
                elif path.name != "messages.py":
                    raise SystemExit(f"{path}:{call.lineno}: give a literal, or the text cannot be extracted")
    return list(found)


def read_translations(path: Path) -> dict[str, str]:
    messages = ElementTree.parse(path).iter("message")
    return {message.findtext("source", ""): message.findtext("translation", "") for message in messages}


def write_translations(path: Path, translations: dict[str, str]) -> None:
    root = ElementTree.Element("TS", version="2.1", language=path.stem.partition("_")[2], sourcelanguage="en")
    if not path.exists() or _MARK in path.read_text(encoding="utf-8"):
        root.append(ElementTree.Comment(_MARK))
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = CONTEXT
    for source in interface_strings():
        message, text = ElementTree.SubElement(context, "message"), translations.get(source, "")
        ElementTree.SubElement(message, "source").text = source
        ElementTree.SubElement(message, "translation", {} if text else {"type": "unfinished"}).text = text
    ElementTree.indent(root, " ")
    body = ElementTree.tostring(root, encoding="unicode")
    path.write_text(f'<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n{body}\n', encoding="utf-8")


def main() -> None:
    for path in sorted(TRANSLATIONS.resolve().glob("*.ts")):
        write_translations(path, read_translations(path))
        subprocess.run(["lrelease", "-qt=5", str(path)], check=True)


if __name__ == "__main__":
    main()
