"""Settings from a TOML file, laid over the defaults."""

import re
import tomllib
from pathlib import Path
from typing import Any

from lpl_gui.errors import InputError
from lpl_gui.files.text import read_text
from lpl_gui.i18n import _
from lpl_gui.model.base import folded
from lpl_gui.model.settings import DEFAULT_CLASSES, Settings


def read_settings(path: Path, encoding: str | None = None) -> Settings:
    data = _parsed(read_text(path, encoding)[0], path)
    if isinstance(named := data.get("classes"), dict):
        # Editing a default class under another letter case must not leave the default one in force.
        defaults = {folded(name): name for name in DEFAULT_CLASSES}
        classes: dict[str, Any] = dict(DEFAULT_CLASSES)
        for name, keys in named.items():
            name = defaults.pop(folded(name), name)
            classes[name] = _road_class(name, keys) if isinstance(keys, dict) else keys
        data["classes"] = classes
        network = data.get("network")
        if isinstance(network, dict) and isinstance(wanted := network.get("default_class"), str):
            network["default_class"] = next((n for n in classes if folded(n) == folded(wanted)), wanted)
    if data.get("trucks") == {}:
        del data["trucks"]
    return Settings.checked(_flags_as_words(data), str(path))


def _road_class(name: str, keys: dict[str, Any]) -> dict[str, Any]:
    default = DEFAULT_CLASSES.get(name)
    keys = (default.model_dump(include={"loaded_kmh", "empty_kmh"}) if default else {}) | keys
    for key in keys.keys() & {"values", "closed"}:
        items = keys[key] if isinstance(keys[key], list) else [keys[key]]
        keys[key] = [f"{item:.15g}" if type(item) in (int, float) else item for item in items]
    return keys


def _flags_as_words(data: Any) -> Any:
    """As a word, `true` is still a flag but no longer passes for the number 1."""
    if isinstance(data, dict):
        return {key: _flags_as_words(value) for key, value in data.items()}
    return str(data).lower() if isinstance(data, bool) else data


def _parsed(text: str, path: Path) -> dict[str, Any]:
    # Text copied from a page or a letter brings no-break spaces, and TOML wants quotes round Cyrillic names.
    text = re.sub(r"(?m)^(\s*\[\s*\w+\.)([\w -]+?)(\s*\])", r'\1"\2"\3', text.replace("\xa0", " "))
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        lines = text.rstrip().split("\n")
        match = re.search(r"at line (\d+)", str(error))
        number = min(int(match[1]), len(lines)) if match else len(lines)
        line = lines[number - 1].strip()
        if re.search(r"=\s*\d+,\d", line):
            remedy = _("Write decimals with a point, like 0.9.")
        elif re.search("overwrite|twice", str(error)):
            remedy = _("It is given twice. Keep one.")
        else:
            remedy = _('Write a line as [section] or key = value, with texts in straight quotes: "EUR".')
        message = _("{path}, line {line}: “{text}” cannot be read. {remedy}")
        raise InputError(message.format(path=path, line=number, text=line[:60], remedy=remedy)) from None
