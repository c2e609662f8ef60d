"""Bring the catalogues in line with the source, and list what is left to translate.

python scripts/translations.py          list the faults
python scripts/translations.py --tidy   also add an empty entry for each new text, and drop the stale ones
"""

import argparse
import ast
import string
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).resolve().parents[1] / "lpl_gui"


def source_texts(package: Path = PACKAGE) -> dict[str, tuple[str, list[str]]]:
    """Each marked text, with the first file that has it and its comment for translators.

    Babel's own extractor misses some texts inside f-strings.
    """
    texts: dict[str, tuple[str, list[str]]] = {}
    for path in sorted(package.rglob("*.py"), key=Path.as_posix):
        source = path.read_text(encoding="utf-8")
        lines = source.split("\n")
        for line, text in sorted(_marked_texts(source)):
            above = lines[line - 2].strip()
            comments = [above.removeprefix("# ")] if above.startswith("# Translators:") else []
            texts.setdefault(text, (path.relative_to(package).as_posix(), comments))
    return texts


def _marked_texts(source: str) -> Iterator[tuple[int, str]]:
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(func=ast.Name(id="_" | "N_"), args=[ast.Constant(value=str(text))]):
                yield node.lineno, text


def translations_in(path: Path) -> dict[str, str]:
    with path.open("rb") as file:
        return {str(entry.id): str(entry.string or "") for entry in read_po(file) if entry.id}


def faults(texts: Iterable[str], translations: Mapping[str, str]) -> Iterator[str]:
    wanted = dict.fromkeys(texts)
    for text in wanted:
        if not translations.get(text):
            yield f"missing: {text}"
        elif _slots(text) != _slots(translations[text]):
            yield f"other slots: {text}"
    yield from (f"stale: {text}" for text in translations if text not in wanted)


def tidy(path: Path, texts: Mapping[str, tuple[str, list[str]]], translations: Mapping[str, str]) -> None:
    """Entries follow the source's order and name no line, so that the file changes only with its texts."""
    with path.open("rb") as file:
        catalogue = read_po(file)
    for entry in list(catalogue):
        catalogue.delete(entry.id)
    for text, (place, comments) in texts.items():
        catalogue.add(text, translations.get(text, ""), [(place, 0)], auto_comments=comments).flags.clear()
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, ignore_obsolete=True, include_lineno=False)


def _slots(text: str) -> set[tuple[str, str]] | None:
    """Their names and formats. A date's format is the translator's to choose."""
    try:
        parts = [(name, spec or "") for _text, name, spec, _how in string.Formatter().parse(text) if name]
    except ValueError:
        return None
    return {(name, "date" if spec.startswith("%") else spec) for name, spec in parts}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--tidy", action="store_true")
    is_tidying, texts, found = parser.parse_args().tidy, source_texts(), []
    for path in sorted(PACKAGE.glob("locale/*.po")):
        if is_tidying:
            tidy(path, texts, translations_in(path))
        found += [f"{path.name}: {fault}" for fault in faults(texts, translations_in(path))]
    print("\n".join(found) or f"All {len(texts)} texts are translated.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
