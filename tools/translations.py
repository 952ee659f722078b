"""Brings the Qt translation files in i18n/ up to date with the text in the source."""

import ast
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("core", "rasters", "jobs", "algorithms", "ui")
CONTEXT = "Unclouded"


def find_texts() -> dict[str, str]:
    """Each text that is passed to `tr` or `tr_later`, with the first file that has it."""
    texts: dict[str, str] = {}
    files = [
        ROOT / "plugin.py",
        *(p for name in PACKAGES for p in sorted((ROOT / name).rglob("*.py"))),
    ]
    for path in files:
        calls = (n for n in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(n, ast.Call))
        for call in sorted(calls, key=lambda call: call.lineno):
            is_marked = getattr(call.func, "id", "") in ("tr", "tr_later")
            if is_marked and isinstance(call.args[0], ast.Constant):
                texts.setdefault(call.args[0].value, path.relative_to(ROOT).as_posix())
    return texts


def read_translations(path: Path) -> dict[str, str]:
    """Those that are finished."""
    return {
        message.findtext("source"): message.findtext("translation")
        for message in ElementTree.parse(path).iter("message")
        if message.findtext("translation") and not message.find("translation").get("type")
    }


def write_translations(path: Path, known: dict[str, str]) -> int:
    """Returns how many texts are left to translate."""
    root = ElementTree.Element("TS", version="2.1", language=path.stem.partition("_")[2])
    context, texts = ElementTree.SubElement(root, "context"), find_texts()
    ElementTree.SubElement(context, "name").text = CONTEXT
    for text, file in texts.items():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "location", filename=f"../{file}")
        ElementTree.SubElement(message, "source").text = text
        state = {} if text in known else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = known.get(text)
    ElementTree.indent(root)
    head = '<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n'
    path.write_text(head + ElementTree.tostring(root, "unicode") + "\n", "utf-8")
    return len(set(texts) - set(known))


if __name__ == "__main__":
    for file in sorted(ROOT.glob("i18n/*.ts")):
        print(f"{file.name}: {write_translations(file, read_translations(file))} left to translate")
