"""The elements of SVG drawings. Text is escaped here."""

from __future__ import annotations

from html import escape

INK = "#222"


def element(name: str, content: str = "", **attributes: object) -> str:
    """An SVG element around `content`, which is finished SVG.

    An underscore in an attribute's name stands for a hyphen.
    """
    texts = {k: f"{v:.1f}" if isinstance(v, float) else str(v) for k, v in attributes.items()}
    listed = "".join(f' {key.replace("_", "-")}="{escape(text)}"' for key, text in texts.items())
    return f"<{name}{listed}>{content}</{name}>"


def label_at(text: str, x: float, y: float, anchor: str = "start", **more: object) -> str:
    return element("text", escape(text), x=x, y=y, text_anchor=anchor, fill=INK, **more)
