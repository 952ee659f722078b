"""Text as people's editors save it."""

from __future__ import annotations

import codecs


def decode_text(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with any line ends."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        # Our files start with an ASCII character, so its zero byte shows the byte order.
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    text = data.decode(encoding, "replace").lstrip("\ufeff")
    # Old Landsat metadata is padded with zeros, and DOS ends a file with Ctrl-Z.
    return text.rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
