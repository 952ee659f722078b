"""A small picture as the bytes of a PNG file."""

from __future__ import annotations

import struct
import zlib

import numpy as np

from ...core.arrays.band import Array


def encode_png(rgba: Array) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    rows, columns, _ = rgba.shape
    # Each row starts with its filter type, which is 0 for none.
    data = np.pad(rgba.reshape(rows, -1), ((0, 0), (1, 0))).tobytes()
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", columns, rows, 8, 6, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(data)) + chunk(b"IEND", b"")
