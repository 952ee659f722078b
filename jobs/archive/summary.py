"""The table and the web page of a processed archive."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from urllib.parse import quote

from ...core.base.text import tr
from ..pages import link, make_csv, make_page, make_table, tag
from .scene import SceneResult, locate_output

# These are read by programs, so they are never translated.
_COLUMNS = (
    "scene,date,cloud_percent,shadow_percent,snow_percent,mask,problem,warnings,low_sun_percent"
)
# By these, a later run knows the table and the page for its own.
TABLE_SIGN = _COLUMNS.rpartition(",")[0]
GALLERY_SIGNS = (
    ".gallery{display:grid;grid-template-columns",
    "figure{display:inline-block;vertical-align:top;width:260px",  # as version 1.0 wrote it
)


def format_table(results: Sequence[SceneResult]) -> str:
    rows = []
    for result in results:
        shares = [
            "" if s is None else f"{s:.2f}" for s in (result.cloud, result.shadow, result.snow)
        ]
        mask = "" if result.cloud is None else locate_output(result.stem, "mask")
        notes = result.problem, result.warnings, mask and f"{result.low_sun:.1f}"
        rows.append([result.scene, result.date, *shares, mask, *notes])
    return make_csv(_COLUMNS, rows)


def format_gallery(results: Sequence[SceneResult], *, masked: bool) -> str:
    done = [result for result in results if result.cloud is not None]
    parts = [tag("p", tr("The clearest come first. Cloud is yellow, shadow purple and snow blue."))]
    parts += [
        f"<p>{link('summary.csv', tr('The table of all scenes'))}</p>",
        '<div class="gallery">',
    ]
    files = {"mask": tr("Mask"), **({"masked": tr("Masked image")} if masked else {})}
    for result in sorted(done, key=lambda result: (result.cloud or 0) + (result.shadow or 0)):
        source = escape(quote(locate_output(result.stem, "thumbnail")))
        shares = tr("cloud {cloud:.1f}%, shadow {shadow:.1f}%, snow {snow:.1f}%", **vars(result))
        if result.low_sun:
            shares += " " + tr("({low_sun:.0f}% of the pass is too dark)", low_sun=result.low_sun)
        links = " · ".join(link(locate_output(result.stem, k), text) for k, text in files.items())
        caption = "<br>".join([links, escape(shares), escape(result.date), tag("b", result.scene)])
        picture = f'<img src="{source}" alt="" loading="lazy">'
        parts.append(f"<figure>{picture}<figcaption>{caption}</figcaption></figure>")
    parts.append("</div>")
    failed = [(r.scene, r.problem or r.warnings) for r in results if r.cloud is None]
    if failed:
        parts += [tag("h2", tr("Not processed")), make_table([tr("Scene"), tr("Reason")], failed)]
    return make_page(tr("Scenes by cloud cover"), parts)
