"""A latitude and a longitude, as people type them."""

from __future__ import annotations

import re

_SIDES = {"北纬": "N", "南纬": "S", "东经": "E", "西经": "W", "−": "-"}
_NUMBER = r"[-+]?\d+(?:\.\d+)?"
_MARKS = re.compile(r"''|[°º˚'′’\"″”:度分秒,;，；()]")
_TOKEN = re.compile(rf"{_NUMBER}|[NSEW]")
_DECIMAL_COMMAS = re.compile(r"[^,.]*\d,\d+[^,.\d]+\d+,\d+[^,.]*")


def parse_place(text: str) -> tuple[float, float] | None:
    """The latitude and longitude, or None if the text is no such pair, as a name is not.

    Each may have minutes and seconds, and N, S, E or W before or after it.
    """
    text = text.upper()
    for word, side in _SIDES.items():
        text = text.replace(word, side)
    text = _MARKS.sub(" ", text.replace(",", ".") if _DECIMAL_COMMAS.fullmatch(text) else text)
    tokens = _TOKEN.findall(text)
    if _TOKEN.sub("", text).strip() or len(tokens) < 2:
        return None
    sides = [place for place, token in enumerate(tokens) if token.isalpha()]
    if len(sides) == 2:
        middle = sides[1] if sides[0] == 0 else sides[0] + 1
    elif sides or len(tokens) % 2:
        return None
    else:
        middle = len(tokens) // 2
    halves = [tokens[:middle], tokens[middle:]]
    if {"E", "W"} & set(halves[0]):
        halves.reverse()
    latitude, longitude = map(_read_angle, halves)
    return None if latitude is None or longitude is None else (latitude, longitude)


def _read_angle(tokens: list[str]) -> float | None:
    numbers = [token for token in tokens if not token.isalpha()]
    parts = [abs(float(number)) for number in numbers]
    if not 1 <= len(parts) <= 3 or any(part >= 60 for part in parts[1:]):
        return None
    is_negative = numbers[0].startswith("-") or bool({"S", "W"} & set(tokens))
    return (-1 if is_negative else 1) * sum(part / 60**n for n, part in enumerate(parts))
