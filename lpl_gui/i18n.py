"""Every text that a user reads passes through here."""

import gettext

_catalogue = gettext.NullTranslations()


def _(text: str) -> str:
    return _catalogue.gettext(text)


def N_(text: str) -> str:
    """Mark a text that is translated later, when it is shown."""
    return text


def language() -> str:
    """The code of the language in which texts are given now."""
    return _catalogue.info().get("language", "en")
