"""Typer's own words, round the help and in its complaints, in the user's language."""

from collections.abc import Callable
from typing import Any

from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _

# Typer has no catalogue. A phrase that it rewords stays in English.
_PHRASES = (
    N_("Usage:"),
    N_("Arguments:"),
    N_("Options:"),
    N_("Commands:"),
    N_("[required]"),
    N_("[default:"),
    N_("Show this message and exit."),
    N_("Missing argument"),
    N_("Missing option"),
    N_("No such option:"),
    N_("Possible options:"),
    N_("Invalid value for"),
    N_("requires an argument"),
    N_("Got unexpected extra argument(s)"),
)


def translate_frame(command: Any) -> None:
    get_help: Callable[[Any], str] = command.get_help
    parse_args: Callable[[Any, list[str]], list[str]] = command.parse_args

    def parse(context: Any, arguments: list[str]) -> list[str]:
        try:
            return parse_args(context, arguments)
        except Exception as error:
            if not hasattr(error, "format_message"):  # the class of Typer's complaints is private
                raise
            raise InputError(f"{_translated(error.format_message())}\n{_('See lpl --help.')}") from None

    command.get_help = lambda context: _translated(get_help(context))
    command.parse_args = parse


def _translated(text: str) -> str:
    for phrase in _PHRASES:
        text = text.replace(phrase, _(phrase))
    return text
