import json
import shutil
from pathlib import Path

import pytest

from lpl_gui.errors import InputError
from lpl_gui.files.project_file import open_project, save_project
from lpl_gui.model.base import Value
from lpl_gui.model.project import Project
from lpl_gui.model.settings import Settings

SAMPLE = Path(__file__).resolve().parents[1] / "samples" / "format-1.lpl"


def holds(whole, part):
    """Whether everything in `part` is in `whole`, which may have gained keys since."""
    if isinstance(part, dict):
        return all(key == "path" or holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def test_format_1_opens_whole():
    project = open_project(SAMPLE)
    assert holds({"format": 1, **project.model_dump(mode="json")}, json.loads(SAMPLE.read_bytes()))
    assert project.roads[0].path == SAMPLE.with_name("roads.geojson")
    assert (project.site("Station").handling_per_m3, project.roads[0].oneway_field) == (0, "")


def keys_by_model(value, data):
    """Each model's name with each key that the file gives it."""
    if isinstance(value, Value):
        for key in data.keys() - {"format"}:
            yield type(value).__name__, key
            yield from keys_by_model(getattr(value, key), data[key])
    elif isinstance(value, dict | tuple):
        for place in value if isinstance(value, dict) else range(len(value)):
            yield from keys_by_model(value[place], data[place])


def test_the_sample_holds_every_field_of_the_model():
    schema = Project.model_json_schema()
    models = {"Project": schema, **schema["$defs"]}
    fields = {(name, key) for name, model in models.items() for key in model["properties"]}
    assert fields - set(keys_by_model(open_project(SAMPLE), json.loads(SAMPLE.read_bytes()))) == set()


def test_a_project_saved_without_scenarios_has_one(tmp_path):
    (tmp_path / "old.lpl").write_text('{"format": 1, "name": "Old"}')
    assert [case.scenario_title for case in open_project(tmp_path / "old.lpl").cases] == ["Base"]


def test_saved_elsewhere_it_is_the_same_project(tmp_path):
    project, path = open_project(SAMPLE), tmp_path / "глубже" / "copy.lpl"
    save_project(project, path)
    assert open_project(path) == project
    saved = json.loads(path.read_bytes())
    assert saved["settings"].keys() == Settings.model_fields.keys()
    assert saved["sites"][3] == {"name": "Garage", "kind": "garage", "lon": 33.1, "lat": 62}
    assert "Делянка 1" in path.read_text("utf-8")


def test_a_moved_project_looks_beside_itself_and_needs_no_layers(tmp_path):
    moved = Path(shutil.copy(SAMPLE, tmp_path))
    assert open_project(moved).rail[0].path == tmp_path.resolve() / "rail.geojson"
    assert open_project(moved, "new road").rail[0].path == tmp_path.resolve() / "rail.geojson"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is empty"),
        (SAMPLE.read_bytes()[:300], "cut off"),
        (b'{"format": 2, "novelty": 1}', "newer LPL"),
        (b'{"type": "FeatureCollection"}', "not an LPL project"),
        (b"[" * 100_000, "not an LPL project"),
        (bytes(range(256)), "not an LPL project|not text"),
        (b'{"format": 1, "sites": [{"name": "A"}]}', "missing"),
    ],
    ids=range(7),
)
def test_refusals(tmp_path, data, words):
    (tmp_path / "bad.lpl").write_bytes(data)
    with pytest.raises(InputError, match=rf"bad\.lpl.*({words})"):
        open_project(tmp_path / "bad.lpl")
