"""Which of a layer's fields hold the class, direction, speed, weight limit and level."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from lpl_gui.errors import InputError
from lpl_gui.files import road_words
from lpl_gui.files.datasets import Layer
from lpl_gui.files.marks import OSM_KEYS, text_of
from lpl_gui.i18n import N_, _
from lpl_gui.model.base import folded, suggestion
from lpl_gui.model.lines import Note
from lpl_gui.model.settings import NetworkSettings

ROLES = ("class", "oneway", "speed", "weight", "level")

_GUESSED = {
    "class": N_("{file}: the road class is taken from the field “{field}”."),
    "oneway": N_("{file}: one-way marks are taken from the field “{field}”."),
    "level": N_("{file}: the levels of bridges and tunnels are taken from the field “{field}”."),
}
NO_CLASS_FIELD = N_("{file}: no field holds a road class, so all of its roads take the default class.")
NOT_IN_LAYER = N_("{file}: it has no field “{field}”, which the settings name.")
UNUSED_FIELD = N_("{file}: the field “{field}” is not used. To use it, name it in the setting {key}.")
OSM_FIELDS = N_("{file}: these fields are read as OpenStreetMap's tags: {fields}.")


@dataclass
class Fields:
    roles: dict[str, str] = field(default_factory=dict)  # the field that is read for each of ROLES
    tags: dict[str, str] = field(default_factory=dict)  # the field for each OpenStreetMap key
    offered: dict[str, str] = field(default_factory=dict)  # likely by its name, but too risky to use unasked
    absent: dict[str, str] = field(default_factory=dict)  # named in the settings, and not in the layer
    notes: list[Note] = field(default_factory=list)


def find_field(name: str, names: Iterable[str]) -> str | None:
    """The field of that name in any letter case, or of what a Shapefile's ten bytes keep of it."""
    names = list(names)
    if name in names:
        return name
    by_fold = {folded(known).replace(" ", "_"): known for known in names}
    wanted = re.sub("[ :]", "_", folded(name))
    short = (wanted[:10], wanted.encode()[:10].decode(errors="ignore"))
    return next((by_fold[spelling] for spelling in (wanted, *short) if spelling in by_fold), None)


def no_such_field(file: str, name: str, names: Iterable[str]) -> InputError:
    cause = _("{file}: there is no field “{name}”.").format(file=file, name=name)
    return InputError(f"{cause} {suggestion(name, names)}")


def osm_fields(layer: Layer) -> dict[str, str]:
    # Cut to ten letters, "maxweight:hgv" and its like cannot be told apart.
    return {key: name for key in OSM_KEYS if ":" not in key and (name := find_field(key, layer.fields))}


def named_field(layer: Layer, role: str) -> str | None:
    """The field that the layer's own source names: "" for none, and None if it leaves the matter open."""
    name = getattr(layer.source, f"{role}_field")
    if name and not find_field(name, layer.fields):
        raise no_such_field(layer.source.path.name, name, layer.fields)
    return name and find_field(name, layer.fields)


def road_fields(layer: Layer, settings: NetworkSettings) -> Fields:
    fields, file = Fields(), layer.source.path.name
    for role in ROLES:
        key = f"{role}_field"
        name, setting = named_field(layer, role), getattr(settings, key)
        is_default = setting == NetworkSettings.model_fields[key].default
        if name is None and (setting or not is_default):
            name = setting and find_field(setting, layer.fields)
            if name is None and not is_default:
                fields.absent[role] = setting
                fields.notes.append(Note(NOT_IN_LAYER, {"file": file, "field": setting}))
        if name is None and (guess := _guess(layer, role)):
            # A "level" may as well be a road's rank, and a "weight" its cost in another program.
            if role in _GUESSED and folded(guess) not in ("level", "уровень"):
                name = guess
                fields.notes.append(Note(_GUESSED[role], {"file": file, "field": guess}))
            else:
                fields.offered[role] = guess
                fields.notes.append(Note(UNUSED_FIELD, {"file": file, "field": guess, "key": key}))
        if name:
            fields.roles[role] = name
    if "class" not in fields.roles:
        fields.notes.append(Note(NO_CLASS_FIELD, {"file": file}))
    elif folded(fields.roles["class"]) in ("highway", "fclass"):
        fields.tags = _other_tags(layer, fields)
        if fields.tags:
            fields.notes.append(Note(OSM_FIELDS, {"file": file, "fields": ", ".join(fields.tags.values())}))
        fields.tags["highway"] = fields.roles["class"]
    return fields


def _other_tags(layer: Layer, fields: Fields) -> dict[str, str]:
    """The OpenStreetMap fields that have no other role and that the user has not turned off."""
    owners = {"maxweight": "weight", "layer": "level", "bridge": "level", "tunnel": "level"}
    return {
        key: name
        for key, name in osm_fields(layer).items()
        if key not in ("highway", "oneway")
        and name not in fields.roles.values()
        and not (key in owners and getattr(layer.source, f"{owners[key]}_field") == "")
    }


def _guess(layer: Layer, role: str) -> str | None:
    likely = [
        found for name in road_words.FIELD_NAMES[role].split() if (found := find_field(name, layer.fields))
    ]
    if role != "class":
        return next(iter(likely), None)
    # Names of roads, such as "Лесная улица", look like classes but are many.
    unnamed = [name for name in layer.fields if not re.search("name|назв|наим|имя", folded(name))]
    by_name = (name for name in likely if _known_share(layer, name) > 0)
    by_values = (name for name in unnamed if _known_share(layer, name) > 0.8)
    return next(by_name, None) or next(by_values, None) or next(iter(likely), None)


def _known_share(layer: Layer, name: str) -> float:
    values = {text_of(layer.decoded(row[1].get(layer.fields[name]))) for row in layer.sample} - {""}
    known = sum(bool(road_words.guessed_class(value)) or not road_words.is_road(value) for value in values)
    return known / max(len(values), 1)
