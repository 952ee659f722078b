"""From what the user gives to a `SceneSpec`. Every question and warning about a scene is here."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...core.base.errors import Answer, UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.scenes.needs import Needs
from ...core.scenes.scene import BandFacts
from ...core.sensors.band_names import role_of_name
from ...core.sensors.bands import ROLES, name_roles
from ...core.sensors.stored import MOST_CLASSES, find_classes, warn_of_no_temperature, warn_of_units
from ..files import short_name, stamp_files
from ..formats.band_info import BandInfo
from ..formats.raster import Raster
from ..grids.area import WHOLE_IMAGE, Region
from .image import Image, ImageLike, as_image, locate_source
from .naming import choose_roles, explain_missing, find_band, name_raster_bands, require_band
from .products.product import Hints
from .source import Source
from .spec import SceneSpec
from .tags import warn_of_low_sun
from .units import Pick, find_units

_NO_NEEDS = Needs()


def describe_scene(
    given: ImageLike,
    feedback: Feedback = LOGGED,
    needs: Needs = _NO_NEEDS,
    *,
    region: Region = WHOLE_IMAGE,
    hints: Hints | None = None,
    in_place: bool = False,
    opened: Iterable[Source] = (),
) -> SceneSpec:
    """Find each band's role and units. Only what a tool `needs` is refused if it is in doubt.

    `hints` make the image stand for the whole product that it is part of. `opened` are the
    sources of an earlier description, which are then not opened again. `in_place` leaves a zip
    packed.
    """
    image = as_image(given)
    known = {source: source for source in opened}
    sources: dict[Raster, Source] = {}

    def open_source(source: Source) -> Raster:
        raster = known.setdefault(source, source).open(feedback)
        is_picture = any(band.dtype == np.uint8 for band in raster.bands.values())
        if not source.zero_is_value and (
            (needs.black_is_value and is_picture)
            or (needs.may_be_classes and _is_class_map(raster))
        ):
            return open_source(replace(source, zero_is_value=True))
        sources[raster] = known[source]
        return raster

    raster = open_source(locate_source(image, hints=hints, region=region, in_place=in_place))
    layers = {
        role: open_source(locate_source(layer, region=region))
        for role, layer in image.bands.items()
        if not isinstance(layer, int)
    }
    roles, picks = _pick_bands(image, raster, layers, needs, feedback)
    judge = partial(
        find_units,
        [*roles.values(), *picks],
        image.scale,
        image.offset,
        takes_counts=needs.takes_pictures,
    )
    units, question = judge()
    if raster.focus and (question or any(each.warning for each in units.values())):
        # A small area can be all cloud or water, and the rest of the scene then settles the doubt.
        for each in sources:
            each.drop_focus()
        units, question = judge()
    warn_of_units(units.values(), feedback)
    warn_of_low_sun(raster.metadata, feedback)

    classes = dict(zip(picks, find_classes([pick.as_stored() for pick in picks])))

    def describe_band(pick: Pick) -> BandFacts:
        return BandFacts(
            (sources[pick.raster], pick.number),
            pick.role,
            units[pick],
            pick.band.dtype,
            pick.band.description,
            is_tagged=pick.band.has_units,
            is_empty=pick.number in pick.raster.empty_bands,
            is_quality=classes.get(pick, False),
        )

    files = list(dict.fromkeys(file for each in sources for file in each.files))
    spec = SceneSpec(
        image,
        raster.name,
        list(sources.values()),
        [describe_band(pick) for pick in picks],
        _list_tags(picks) if len(sources) > 1 else [pick.band for pick in picks],
        {role: describe_band(pick) for role, pick in roles.items()},
        raster.grid,
        raster.metadata,
        files,
        stamp_files(files),
        raster.is_striped,
        raster.block_size,
        question,
        region,
        raster.may_hold_offset or any(each.may_hold_offset for each in units.values()),
        [version for each in sources for version in each.remote_versions],
    )
    spec.close()
    _check_needs(spec, needs, feedback)
    return spec


def _is_class_map(raster: Raster) -> bool:
    first, *others = raster.bands.values()
    if others:
        return False
    has_legend = bool(first.palette or first.categories)
    return has_legend or np.unique(raster.sample_values(first.number)).size <= MOST_CLASSES


def _pick_bands(
    image: Image, raster: Raster, layers: Mapping[str, Raster], needs: Needs, feedback: Feedback
) -> tuple[dict[str, Pick], list[Pick]]:
    """The band for each role, and all the bands: the file's own, then those of other layers."""
    if [band.description for band in raster.bands.values()] == ["mask"] and not needs.any_raster:
        raise UncloudedError(tr("“{name}” is a mask: choose an image here.", name=raster.name))
    naming = name_raster_bands(raster)
    found = choose_roles(raster, naming, list(image.bands.values()), needs)
    if naming.note:
        feedback.warn(naming.note)
    chosen = {}
    for role, choice in image.bands.items():
        if role not in ROLES:
            text = tr("“{role}” is not a band role: use one of {roles}.")
            raise UncloudedError(text.format(role=role, roles=", ".join(ROLES)))
        if isinstance(choice, int):
            chosen[role] = Pick(raster, require_band(raster, choice, role), role)
        else:
            chosen[role] = Pick(layers[role], find_band(layers[role], role), role)
    roles = {**{role: Pick(raster, number, role) for role, number in found.items()}, **chosen}
    for role in needs.find_lacking(roles):
        raise _offer_way_out(explain_missing(raster, role, naming), needs.ways_out.get(role))
    labels = {number: role for date in (*naming.dates, found) for role, number in date.items()}
    labels.update({pick.number: role for role, pick in chosen.items() if pick.raster is raster})
    picks = [Pick(raster, number, labels.get(number, "")) for number in raster.bands]
    picks += [pick for pick in chosen.values() if pick.raster is not raster]
    if len(raster.bands) == 1 and all(pick.role for pick in picks):
        picks.sort(key=lambda pick: list(ROLES).index(pick.role))
    return roles, picks


def _offer_way_out(error: UncloudedError, answer: Answer | None) -> UncloudedError:
    if answer is None:
        return error
    text = tr("{refusal} This method also runs without that band: {answer} ({names}).")
    message = text.format(refusal=error, answer=answer.label, names=", ".join(answer.parameters))
    return UncloudedError(message, error.field, [answer])


def _list_tags(picks: Sequence[Pick]) -> list[BandInfo]:
    """The band tags of a stack from several files, numbered anew and named by their roles."""
    tags = []
    for number, pick in enumerate(picks, 1):
        name = pick.band.description
        if pick.role and role_of_name(name) != pick.role:
            name = f"{pick.role} ({name or pick.raster.name})"
        tags.append(replace(pick.band, number=number, description=name))
    return tags


def _check_needs(spec: SceneSpec, needs: Needs, feedback: Feedback) -> None:
    """Ask about the units of the bands that a tool will read, and log them."""
    used = {role: spec.roles[role] for role in needs.roles if role in spec.roles}
    if spec.question and not all(band.units.is_known for band in used.values()):
        raise copy.copy(spec.question)
    text = tr("{role}: band {number} of {name}; {units} (scale {scale:g}, offset {offset:g})")
    for role, band in used.items():
        source, number = band.address
        if band.units.is_known:
            where = {"role": name_roles([role]), "number": number, "name": short_name(source.path)}
            feedback.info(text.format(**where, units=band.units.note, **band.units._asdict()))
        else:
            warn_of_no_temperature(role, feedback)
