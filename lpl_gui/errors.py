"""What LPL raises for bad input. The message names the place, the cause and the remedy."""

from pathlib import Path


class InputError(Exception):
    """Something that the user gave cannot be used."""


class LayerError(InputError):
    """A map layer cannot be read until the user says more about it."""

    def __init__(self, message: str, path: Path) -> None:
        super().__init__(message)
        self.path = path


class MissingLayer(LayerError):
    """The file is not where the project says."""


class UnknownCrs(LayerError):
    """The coordinates are not degrees, and the file does not say what they are."""


class SeveralLayers(LayerError):
    """The file holds more than one layer that would do."""
