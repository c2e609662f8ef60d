"""Some messages about files end with a flag of the command line. The window has remedies of its own."""

from lpl_gui.i18n import N_, _

_REMEDIES = {
    "--crs": N_("A layer's coordinate system is set under File › Layers. A table can give lon and lat."),
    "FILE#LAYER": N_("Choose one under File › Layers."),
    "--encoding": N_("A layer's encoding is set under File › Layers."),
}


def for_the_window(message: str, *, is_asking: bool = False) -> str:
    """A dialog that `is_asking` for the thing already needs no remedy."""
    cause, _stop, last_sentence = message.rpartition(". ")
    for flag, remedy in _REMEDIES.items():
        if cause and flag in last_sentence:
            return f"{cause}." if is_asking else f"{cause}. {_(remedy)}"
    return message
