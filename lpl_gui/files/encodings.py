"""Tell the encoding of a table or a layer from its text, because what a file declares is often wrong."""

import codecs
import re
from collections.abc import Iterable
from pathlib import Path

from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _
from lpl_gui.model.lines import Note

# Gives each byte the character of the same number, so that text can be read first and decoded later.
RAW = "ISO-8859-1"
_WESTERN = ("cp1252", "iso8859-1", "iso8859-15")
_CYRILLIC = ("cp1251", "cp866", "koi8-r")
_ALIASES = {
    "65001": "utf-8",
    "windowscyrillic": "cp1251",
    "windowslatin1": "cp1252",
    "windowslatin2": "cp1250",
    "windowsbalticrim": "cp1257",
}
_RUSSIAN_BY_FREQUENCY = "оаеинтрслвкмдпуяыгзбьчйхжшюцщэфёъ"
_SAMPLE_TEXTS = 2000
_SAMPLE_BYTES = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

UNDECLARED = N_("{file}: the file does not name its encoding. The text is read as {encoding}.")
MISDECLARED = N_("{file}: the file names the encoding {declared}, but its text is {encoding} and is read so.")


def codec_of(label: str) -> str | None:
    """Python's name for an encoding as a user, a .cpg file or MapInfo spells it."""
    label = re.sub(r"^(ansi|oem|codepage|win(?=[- ]?\d))[- ]?", "", label.strip("\ufeff\0 \r\n").lower())
    label = re.sub(r"^8859-?", "iso8859-", _ALIASES.get(label, label))
    try:
        name = codecs.lookup(f"cp{label}" if label.isdigit() else label).name
        return name if b"road".decode(name) == "road" else None
    except (LookupError, ValueError):
        return None


def asked_codec(label: str, place: str) -> str:
    """As `codec_of`, for an encoding that the user names."""
    if name := codec_of(label):
        return name
    message = _("{place}: There is no encoding “{name}”. Give --encoding as one of: {names}.")
    raise InputError(message.format(place=place, name=label, names="utf-8, cp1251, cp866, cp1252"))


def code_page_of(data: bytes) -> str:
    """The likely encoding of a whole file that has no `unicode_form`."""
    start = max(re.match(rb"[\0-\x7f]*", data).end() - 100, 0)  # type: ignore[union-attr]
    words = re.findall(rb"[A-Za-z\x80-\xff]+", data[start : start + _SAMPLE_BYTES])
    return likely_encoding([word for word in words if not word.isascii()], None)


def unicode_form(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > max(min(even, odd) * 10, len(data[:4000]) / 50) and data.rstrip(b"\0").count(0) > 2:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        # Not as the final piece: a file that is cut inside a letter is still UTF-8.
        text = codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeError:
        return None
    return "utf-8" if data.isascii() or not text.isascii() else None


class Decoder:
    """Turns text that was read as RAW into what its author wrote. It settles on the first such text."""

    def __init__(self, path: Path, declared: str | None, asked: str | None) -> None:
        self._path, self._declared = path, declared
        self.encoding = asked_codec(asked, path.name) if asked else None
        self.notes: list[Note] = []

    def learn(self, values: Iterable[object]) -> None:
        if self.encoding:
            return
        texts = list(dict.fromkeys(v for v in values if isinstance(v, str) and not v.isascii()))
        if not texts:
            return
        sample = [text.encode(RAW, "ignore") for text in texts[:_SAMPLE_TEXTS]]
        self.encoding = likely_encoding(sample, self._declared)
        slots: dict[str, str | int | float] = {"file": self._path.name, "encoding": self.encoding}
        if not self._declared:
            self.notes += [] if self.encoding == "utf-8" else [Note(UNDECLARED, slots)]
        elif self.encoding != self._declared:
            self.notes.append(Note(MISDECLARED, {**slots, "declared": self._declared}))

    def __call__(self, text: str) -> str:
        if text.isascii():
            return text
        self.learn([text])
        try:
            return _decoded(text.encode(RAW), self.encoding or RAW)
        except UnicodeEncodeError:  # JSON's \u escapes are decoded already
            return text


def likely_encoding(sample: list[bytes], declared: str | None) -> str:
    texts = [_decoded(raw, "utf-8") for raw in sample]
    sound = sum("\ufffd" not in text and not text.isascii() for text in texts)
    if sound > sum("\ufffd" in text for text in texts):
        return "utf-8"
    if declared and declared not in ("utf-8", *_WESTERN, *_CYRILLIC):
        return declared
    # Western words mix accented letters with plain ones. Russian words have no plain letters.
    words = re.findall(rb"[A-Za-z\x80-\xff]{2,}", b" ".join(sample))
    mixed = sum(not word.isascii() and bool(re.search(rb"[A-Za-z]", word)) for word in words)
    pure = sum(min(word) >= 0x80 for word in words)
    if mixed > pure or (not pure and declared in _WESTERN):
        return declared if declared in _WESTERN else "cp1252"
    if not pure and declared in _CYRILLIC:
        return declared
    joined = b" ".join(sample)
    bonus = {declared: 1.5}  # a few letters are too little to overrule the file
    rivals = _CYRILLIC if declared == "koi8-r" else _CYRILLIC[:2]
    return max(rivals, key=lambda name: _russianness(_decoded(joined, name)) * bonus.get(name, 1))


def _decoded(raw: bytes, encoding: str) -> str:
    # A field of fixed width can cut its last letter in half, which this drops.
    return codecs.getincrementaldecoder(encoding)("replace").decode(raw)


def _russianness(text: str) -> float:
    text = text.lower()
    letters = sum(text.count(c) * (1 - rank / 40) for rank, c in enumerate(_RUSSIAN_BY_FREQUENCY))
    return letters - len(re.findall("[^\0-\x7fа-яё№«»–—]", text))
