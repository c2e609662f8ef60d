"""Whatever state the cache is in, the answers are those of the files."""

import os
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from builders import line, project_of, site, write_layer

from lpl_gui.errors import InputError
from lpl_gui.files import cache, cached, layers
from lpl_gui.jobs import loading
from lpl_gui.jobs.memory import Memory
from lpl_gui.jobs.routes import route_table
from lpl_gui.model.project import Project
from solvers.watch import Cancelled, Watch

STRAIGHT, BENT = [line((0, 0), (4, 0))], [line((0, 0), (0, 3), (4, 0))]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("LPL_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(cached, "code_stamp", lambda: cached._RUNNING_CODE)
    return tmp_path / "home" / "cache" / "layers"


@pytest.fixture
def reads(monkeypatch):
    """Grows by one whenever the files are really read."""
    calls = []

    def counted(*arguments):
        calls.append(arguments)
        return layers.read_network_lines(*arguments)

    monkeypatch.setattr(loading, "read_network_lines", counted)
    return calls


@pytest.fixture
def project(tmp_path):
    return project_of(tmp_path, STRAIGHT, [site("A", "block", 0, 0), site("M", "mill", 4, 0)])


def table_after_restart(project):
    loading._built = Memory(1)
    return route_table(project)


def km(project):
    return round(table_after_restart(project)[0].km, 3)


def entry(*numbers):
    return cache.Entry({"name": "ж"}, [np.array(numbers), np.empty((0, 2, 2))])


def test_a_second_start_reads_no_layer_and_says_the_same(tmp_path, reads):
    roads = [line((0, 0), (2, 0), road_class="особая"), line((2.0005, 0), (4, 0), oneway="yes")]
    project = project_of(tmp_path, roads, [site("A", "block", 0, 0), site("M", "mill", 4, 0)])
    first, second = table_after_restart(project), table_after_restart(project)
    assert len(reads) == 1
    assert second.notes == first.notes and any("Loose ends" in note for note in first.notes)
    np.testing.assert_array_equal(second.costs, first.costs)
    np.testing.assert_array_equal(second[0].legs[0].lonlat, first[0].legs[0].lonlat)


def test_other_contents_of_the_same_size_and_date_are_read(project):
    path = project.roads[0].path
    before, cost = path.stat(), table_after_restart(project)[0].cost_per_m3
    path.write_text(path.read_text().replace('"paved"', ' "spur"'))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert table_after_restart(project)[0].cost_per_m3 > 1.2 * cost


def test_only_what_shapes_the_network_builds_it_again(project, reads, monkeypatch):
    def with_settings(**changes):
        network = project.settings.network.changed(**changes)
        return project.changed(settings=project.settings.changed(network=network))

    km(project)
    project.roads[0].path.touch()
    km(with_settings(reach_m=50))
    assert len(reads) == 1
    km(with_settings(snap_m=3))
    km(project.changed(roads=[project.roads[0].changed(class_field="")]))
    monkeypatch.setattr(cached, "_RUNNING_CODE", "a later version")
    km(project)
    assert len(reads) == 4
    assert loading.network_of(Project(rail=project.roads)).is_rail.all()


def test_the_stamp_follows_the_code(tmp_path, monkeypatch):
    monkeypatch.undo()
    monkeypatch.setattr(cached, "_ROOT", tmp_path)
    (source := tmp_path / "lpl_gui" / "network" / "gaps.py").parent.mkdir(parents=True)
    source.write_text("PULL_M = 5")
    before = cached.code_stamp()
    source.write_text("PULL_M = 6")
    assert cached.code_stamp() != before


@pytest.mark.filterwarnings("ignore:Data type alias")
def test_every_changed_byte_and_every_cut_is_noticed(folder):
    cache.store("key", entry(1, 2, 3), Watch())
    (path,) = folder.iterdir()
    whole = path.read_bytes()
    assert cache.load("key", Watch()).arrays[0].tolist() == [1, 2, 3]
    for at in range(len(whole)):
        flipped = (whole[:at] + bytes([whole[at] ^ 1 << bit]) + whole[at + 1 :] for bit in range(8))
        for spoilt in (whole[:at], *flipped):
            path.write_bytes(spoilt)
            assert cache.load("key", Watch()) is None


@pytest.mark.parametrize("spoil", [lambda b: b[:-9], lambda b: b[:-40] + bytes(40), pickle.dumps])
def test_a_damaged_entry_is_made_anew(project, folder, reads, spoil):
    km(project)
    (path,) = folder.iterdir()
    path.write_bytes(spoil(path.read_bytes()))
    assert (km(project), km(project), len(reads)) == (4, 4, 2)


def test_an_entry_under_another_name_is_refused():
    cache.store("one", entry(1), Watch())
    cache._path("one").rename(cache._path("other"))
    assert cache.load("other", Watch()) is None


def test_an_unwritable_cache_costs_only_time(project, tmp_path, reads):
    (tmp_path / "home").write_text("a file where the folder should be")
    assert (km(project), km(project), len(reads)) == (4, 4, 2)


def test_a_file_that_changes_while_it_is_read_is_read_again(project, monkeypatch):
    path, edits = project.roads[0].path, [BENT]

    def read_and_edit(*arguments):
        lines = layers.read_network_lines(*arguments)
        if edits:
            write_layer(path, edits.pop())
        return lines

    monkeypatch.setattr(loading, "read_network_lines", read_and_edit)
    assert km(project) == 8
    edits += [STRAIGHT, BENT * 4, BENT * 3]
    write_layer(path, BENT * 2)
    with pytest.raises(InputError, match="keeps changing"):
        km(project)
    assert km(project) == 4


def test_the_least_recently_used_entries_go_first(folder, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 30_000)
    for age, key in enumerate("abc"):
        cache.store(key, entry(*range(1000)), Watch())
        os.utime(cache._path(key), (1000 + age,) * 2)
    (folder / "killed.draft").touch()
    os.utime(folder / "killed.draft", (1000, 1000))
    cache.load("a", Watch())
    cache.store("d", entry(*range(1000)), Watch())
    cache.store("too large", entry(*range(4000)), Watch())
    assert set(folder.iterdir()) == set(map(cache._path, "acd"))


def test_writers_and_readers_at_once_see_whole_entries():
    def work(number):
        cache.store("key", cache.Entry(number, [np.full(300_000, number)]), Watch())
        return cache.load("key", Watch())

    with ThreadPoolExecutor(4) as pool:
        found = [found for found in pool.map(work, range(16)) if found]
    assert found and all((arrays[0] == number).all() for number, arrays in found)


def test_cancel_leaves_nothing_behind(folder):
    (watch := Watch()).cancel()
    with pytest.raises(Cancelled):
        cache.store("key", entry(1), watch)
    assert not list(folder.iterdir())


def test_backdrops_come_back_the_same(tmp_path, monkeypatch):
    source = write_layer(tmp_path / "rivers.geojson", [line((0, 0), (1, 1), name="Шуя"), *BENT])
    first = layers.read_backdrop(source, Watch())
    monkeypatch.delattr("lpl_gui.files.shapes.backdrop")
    second = layers.read_backdrop(source, Watch())
    assert (second.title, second.names, second.is_water) == ("rivers", ("Шуя", ""), True)
    assert second.shapes.tolist() == first.shapes.tolist()
