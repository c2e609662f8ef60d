import pytest

from lpl_gui.errors import InputError
from lpl_gui.files.settings_file import read_settings
from lpl_gui.model.settings import DEFAULT_CLASSES


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "settings.toml").write_bytes(text.encode(encoding))
        return read_settings(tmp_path / "settings.toml")

    return read


def test_a_named_class_takes_speeds_but_no_closures(read):
    classes = read("[classes.Winter]\nloaded_kmh = 20\nvalues = [12111, 'ice']").classes
    winter = classes["winter"]
    assert (winter.loaded_kmh, winter.empty_kmh, winter.closed, winter.values) == (
        20,
        30,
        (),
        ("12111", "ice"),
    )
    assert classes.keys() == DEFAULT_CLASSES.keys()


def test_named_trucks_replace_the_default_ones(read):
    settings = read("[trucks.chip]\npayload_m3 = 30\n[trucks.big]\npayload_m3 = 50")
    assert list(settings.trucks) == ["chip", "big"]
    assert settings.classes["winter"].closed


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1251", "cp866"])
def test_encodings_and_cyrillic_names(read, encoding):
    assert list(read("[trucks.Сортиментовоз]\r\npayload_m3 = 30\r\n", encoding).trucks) == ["Сортиментовоз"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[trucks.log]\npaylod_m3 = 40", "Did you mean “payload_m3”"),
        ("[trucks.log]\npayload_m3 = 0", "payload_m3.*above 0"),
        ("[trucks.log]\npayload_m3 = true", "payload_m3.*Give a number"),
        ("[classes.paved]\nloaded_kmh = -5", "loaded_kmh.*above 0"),
        ("[classes.ice]\nloaded_kmh = 5", "empty_kmh.*missing"),
        ("[rail]\nkmh = 30,5\n", "line 2.*with a point"),
        ("[rail]\nkmh = 30\nkmh = 40\n", "line 3.*twice"),
        ("classes = 3", "classes"),
    ],
)
def test_refusals(read, text, words):
    with pytest.raises(InputError, match=rf"settings\.toml.*{words}"):
        read(text)
