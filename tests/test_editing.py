import pytest

from lpl_gui.errors import InputError
from lpl_gui.model import editing
from lpl_gui.model.editing import CLASSES, TRUCKS
from lpl_gui.model.project import DrawnRoad, Project


@pytest.fixture
def project():
    project = Project(drawn_roads=(DrawnRoad(points=((30, 60), (31, 60)), road_class="spur"),))
    for kind in ("block", "block", "mill", "garage"):
        project = editing.add_row(editing.add_site(project, kind, 30, 60), kind)
    return project


def test_default_names_are_unused_in_any_case(project):
    project = editing.rename_site(project, "Mill 1", "BLOCK 3")
    assert editing.add_site(project, "block", 30, 60).sites[-1].name == "Block 4"


def test_a_new_row_goes_to_the_chosen_site_or_to_one_that_has_none(project):
    assert [row.block for row in project.supply] == ["Block 1", "Block 2"]
    assert editing.add_row(project, "block", "Block 1").supply[-1].block == "Block 1"
    assert project.demand[0].assortment == project.supply[0].assortment


@pytest.mark.parametrize(
    ("name", "table", "field"),
    [("Block 2", "supply", "block"), ("Mill 1", "demand", "mill"), ("Garage 1", "fleet", "garage")],
)
def test_rows_follow_their_site(project, name, table, field):
    renamed = editing.rename_site(project, name, " Ёлки ")
    assert getattr(getattr(renamed, table)[-1], field) == "Ёлки"
    assert getattr(editing.delete_sites(project, [name]), table) == getattr(project, table)[:-1]


@pytest.mark.parametrize("name", ["", "  ", "block  2"])
def test_an_empty_or_taken_name_is_refused(project, name):
    with pytest.raises(InputError, match="name"):
        editing.rename_site(project, "Block 1", name)


def test_an_outline_moves_with_its_site(project):
    project = editing.set_value(project, ("sites", 0, "outline"), (((29, 59), (31, 59), (30, 61)),))
    assert editing.move_site(project, "Block 1", 32, 61).sites[0].outline == (((31, 60), (33, 60), (32, 62)),)


def test_a_site_with_rows_keeps_its_kind(project):
    with pytest.raises(InputError, match="Supply"):
        editing.set_value(project, ("sites", 0, "kind"), "mill")
    project = editing.delete_rows(project, "supply", {0})
    assert editing.set_value(project, ("sites", 0, "kind"), "mill").sites[0].kind == "mill"


def test_an_energy_takes_the_place_of_a_volume(project):
    (demand,) = editing.set_value(project, ("demand", 0, "energy_mwh"), 80).demand
    assert (demand.volume_m3, demand.energy_mwh) == (None, 80)


def test_a_refusal_names_the_field_by_its_title(project):
    with pytest.raises(InputError, match=r"^Payload, m³: .*above 0"):
        editing.set_value(project, (*TRUCKS, "log", "payload_m3"), 0)


def test_a_renamed_class_keeps_its_roads(project):
    project = editing.set_value(project, (*TRUCKS, "log", "classes"), ("paved", "spur"))
    project = editing.rename_entry(project, CLASSES, "gravel", "грунтовка")
    project = editing.rename_entry(project, CLASSES, "spur", "ус")
    assert list(project.settings.classes) == ["paved", "грунтовка", "forest", "ус", "winter"]
    assert project.settings.network.default_class == project.settings.class_of("Gravel") == "грунтовка"
    assert project.drawn_roads[0].road_class == "ус"
    assert project.settings.trucks["log"].classes == ("paved", "ус")


def test_the_fleet_follows_its_truck_type(project):
    assert editing.rename_entry(project, TRUCKS, "log", "crane").fleet[0].type == "crane"


@pytest.mark.parametrize(("entries", "name"), [(CLASSES, "gravel"), (CLASSES, "spur"), (TRUCKS, "log")])
def test_an_entry_in_use_stays(project, entries, name):
    more = editing.add_entry(project, entries, "new", editing.value_at(project, (*entries, name)))
    with pytest.raises(InputError, match=name):
        editing.delete_entries(more, entries, {name})
    assert editing.delete_entries(more, entries, {"new 1"}) == project
