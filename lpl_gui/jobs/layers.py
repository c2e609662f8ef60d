"""Looking into a map layer before it is imported, and changing a project's layers."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from lpl_gui.errors import InputError
from lpl_gui.files import layers
from lpl_gui.i18n import _
from lpl_gui.jobs import loading
from lpl_gui.model.base import folded
from lpl_gui.model.project import LayerSource, Project
from lpl_gui.model.settings import Settings
from solvers.watch import Watch

if TYPE_CHECKING:
    from lpl_gui.files.crs_choice import Landing, System
    from lpl_gui.files.datasets import Purpose

Role = Literal["roads", "rail", "backdrops"]
PURPOSES: "dict[Role, Purpose]" = {"roads": "roads", "rail": "rail", "backdrops": "backdrop"}


@dataclass(frozen=True, eq=False)
class Look:
    source: LayerSource  # with the layer and the guessed system filled in
    preview: layers.LayerPreview
    crs_name: str
    guesses: "tuple[System, ...]"  # for a layer that names no system
    landing: "Landing | None"


def look_at(project: Project, source: LayerSource, purpose: "Purpose", watch: Watch) -> Look:
    """A layer as it would be read. One with no coordinate system is shown in the likeliest."""
    from lpl_gui.files import crs, crs_choice

    def previewed(source: LayerSource) -> layers.LayerPreview:
        if purpose in ("roads", "rail"):
            return layers.preview_layer(source, project.settings.network, watch, rail=purpose == "rail")
        return layers.preview_shapes(source, purpose, watch)

    preview, roads, guesses = previewed(source), None, []
    if not preview.lines:
        cause = _("{file}: nothing in it can be used here. Choose another layer.").format(
            file=source.path.name
        )
        raise InputError(" ".join((cause, *map(str, preview.notes[-1:]))))
    if len(preview.layers) > 1:
        source = source.changed(layer=preview.layer)
    # A layer is no witness to its own place.
    if project.roads and all(road.path != source.path for road in project.roads):
        with suppress(InputError):
            roads = np.asarray(loading.network_of(project, watch).index.bounds)
    if preview.crs is None:
        guesses = crs_choice.likely_systems(np.concatenate(preview.lines), roads)
        if guesses and not source.crs and (placed := previewed(source.changed(crs=guesses[0].code))).crs:
            source, preview = source.changed(crs=guesses[0].code), placed
    if preview.crs is None:
        return Look(source, preview, "", tuple(guesses), None)
    landing = crs_choice.landing(np.concatenate(preview.lines), preview.crs, roads)
    return Look(source, preview, crs.parsed(preview.crs).name, tuple(guesses), landing)


def with_layers(
    project: Project, role: Role, sources: Sequence[LayerSource], watch: Watch, old: LayerSource | None = None
) -> Project:
    """Add layers, or put them in the place of `old`. They are read, so that a bad one is refused here."""
    listed = list(getattr(project, role))
    for source in sources:
        same = (
            at for at, s in enumerate(listed) if s == old or (s.path, s.layer) == (source.path, source.layer)
        )
        place = next(same, len(listed))
        listed[place : place + 1] = [source]
    project = project.changed(**{role: tuple(dict.fromkeys(listed))})
    if role == "backdrops":
        for source in sources:
            layers.read_backdrop(source, watch)
    elif project.roads:
        loading.roads_of(project, watch=watch)
    return project


def without_layer(project: Project, role: Role, source: LayerSource) -> Project:
    if role == "roads" and project.roads == (source,):
        raise InputError(_("A project needs roads. Add the new road layer before you remove this one."))
    return project.changed(**{role: tuple(other for other in getattr(project, role) if other != source)})


def with_class_values(settings: Settings, classes: Mapping[str, str]) -> Settings:
    """List each of a layer's values under its class, and under no other."""
    moved = {folded(value): (value, name) for value, name in classes.items()}
    return settings.changed(
        classes={
            name: road_class.changed(
                values=(
                    *(value for value in road_class.values if folded(value) not in moved),
                    *(value for value, owner in moved.values() if owner == name),
                )
            )
            for name, road_class in settings.classes.items()
        }
    )


def is_missing(source: LayerSource) -> bool:
    return not os.path.exists(source.path)  # noqa: PTH110 - Path.exists raises on a name that is too long
