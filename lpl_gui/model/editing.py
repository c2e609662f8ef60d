"""Edits: each takes a project and gives a new, checked one, in which whatever refers to a name follows it."""

from collections.abc import Collection, Iterable, Mapping
from itertools import count
from typing import Any

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.model.base import Value, folded
from lpl_gui.model.project import TABLE_TITLES, Project, TableName
from lpl_gui.model.records import KIND_TITLES, Demand, Kind, Shift, Site, Supply

# The way from a project to one of its parts, such as ("supply", 3, "volume_m3") or ("settings", "currency").
Address = tuple[str | int, ...]

CLASSES: Address = ("settings", "classes")
TRUCKS: Address = ("settings", "trucks")
ASSORTMENTS: Address = ("settings", "assortments")

# The table whose rows belong to a kind of site. Its column is named after the kind.
OWNED_TABLES: dict[Kind, TableName] = {"block": "supply", "mill": "demand", "garage": "fleet"}

_DEGREE_DECIMALS = 7  # about a centimetre
_EITHER_AMOUNT = {"volume_m3": "energy_mwh", "energy_mwh": "volume_m3"}


def value_at(whole: Any, address: Address) -> Any:
    for step in address:
        whole = getattr(whole, str(step)) if isinstance(whole, Value) else whole[step]
    return whole


def set_value(project: Project, address: Address, value: Any) -> Project:
    match address:
        case ("sites", int(row), "name"):
            return rename_site(project, project.sites[row].name, value)
        case ("sites", int(row), "kind") if value != project.sites[row].kind:
            _check_owns_no_rows(project, project.sites[row])
        case ("sites", int(row), "lon" | "lat" as axis):
            site = _replaced(project.sites[row], (axis,), value)
            return move_site(project, site.name, site.lon, site.lat)
        case ("demand", int(row), str(field)) if field in _EITHER_AMOUNT and value is not None:
            demand = project.demand[row].model_copy(update={_EITHER_AMOUNT[field]: None})
            return _replaced(project, ("demand", row), _replaced(demand, (field,), value))
    return _replaced(project, address, value)


def unused_name(stem: str, names: Iterable[str]) -> str:
    taken = set(map(folded, names))
    return next(name for number in count(1) if folded(name := f"{stem} {number}") not in taken)


def add_site(project: Project, kind: Kind, lon: float, lat: float) -> Project:
    """The new site is the last one."""
    name = unused_name(_(KIND_TITLES[kind]), (site.name for site in project.sites))
    site = Site.checked({"name": name, "kind": kind, **_position(lon, lat)})
    return project.changed(sites=(*project.sites, site))


def move_site(project: Project, name: str, lon: float, lat: float) -> Project:
    site = project.site(name)
    east, north = lon - site.lon, lat - site.lat
    outline = tuple(tuple((x + east, y + north) for x, y in ring) for ring in site.outline)
    moved = site.changed(outline=outline, **_position(lon, lat))
    return project.changed(sites=tuple(moved if other is site else other for other in project.sites))


def rename_site(project: Project, name: str, new_name: str) -> Project:
    site = project.site(name)
    renamed = site.changed(name=_free_name(new_name, (s.name for s in project.sites if s is not site)))
    changes = {"sites": tuple(renamed if other is site else other for other in project.sites)}
    if table := OWNED_TABLES.get(site.kind):
        changes[table] = _repointed(getattr(project, table), site.kind, site.name, renamed.name)
    return project.changed(**changes)


def delete_sites(project: Project, names: Iterable[str]) -> Project:
    gone = {project.site(name).name for name in names}
    kept = {
        table: tuple(row for row in getattr(project, table) if getattr(row, kind) not in gone)
        for kind, table in OWNED_TABLES.items()
    }
    return project.changed(sites=tuple(site for site in project.sites if site.name not in gone), **kept)


def assortments_of(project: Project) -> list[str]:
    rows: list[Supply | Demand] = [*project.supply, *project.demand]
    return list(dict.fromkeys(row.assortment for row in rows))


def add_row(project: Project, kind: Kind, site: str | None = None) -> Project:
    """A last row in the table of that kind of site: for `site`, or else for the first that has none yet."""
    table, names = OWNED_TABLES[kind], project.names_of(kind)
    if not names:
        message = _("There is no site of the kind “{kind}” yet. Place one on the map first.")
        raise InputError(message.format(kind=_(KIND_TITLES[kind])))
    rows = getattr(project, table)
    if site not in names:
        served = [getattr(row, kind) for row in rows]
        site = next((name for name in names if name not in served), None) or served[-1]
    row: Value
    if kind == "garage":
        truck = unused_name(_("Truck"), (shift.truck for shift in project.fleet))
        row = Shift.checked({"truck": truck, "type": project.truck_name(), "garage": site})
    else:
        known = assortments_of(project) or [_("sawlogs")]
        own = {row.assortment for row in rows if getattr(row, kind) == site}
        assortment = next((name for name in known if name not in own), known[0])
        model = Supply if kind == "block" else Demand
        row = model.checked({kind: site, "assortment": assortment, "volume_m3": 0})
    return project.changed(**{table: (*rows, row)})


def delete_rows(project: Project, table: TableName, rows: Collection[int]) -> Project:
    if table == "sites":
        return delete_sites(project, [project.sites[row].name for row in rows])
    kept = tuple(record for row, record in enumerate(getattr(project, table)) if row not in rows)
    return project.changed(**{table: kept})


def add_entry(project: Project, address: Address, stem: str, entry: Any) -> Project:
    """Add to a named list of the settings, such as the road classes, under an unused name."""
    entries = value_at(project, address)
    if address == CLASSES:  # a spelling belongs to one class alone
        entry = entry.changed(values=())
    wanted = assortments_of(project) if address == ASSORTMENTS else []
    unlisted = (name for name in wanted if folded(name) not in map(folded, entries))
    return _replaced(project, address, {**entries, next(unlisted, unused_name(stem, entries)): entry})


def rename_entry(project: Project, address: Address, name: str, new_name: str) -> Project:
    entries = value_at(project, address)
    new_name = _free_name(new_name, (other for other in entries if other != name))
    renamed = {new_name if key == name else key: entry for key, entry in entries.items()}
    if address == TRUCKS:
        fleet = _repointed(project.fleet, "type", name, new_name)
        return project.changed(settings=project.settings.changed(trucks=renamed), fleet=fleet)
    if address == CLASSES:
        # The road files still hold the old name.
        if folded(name) != folded(new_name) and project.settings.class_of(name) == name:
            values = dict.fromkeys((*entries[name].values, name))
            renamed[new_name] = entries[name].changed(values=tuple(values))
        (network,) = _repointed([project.settings.network], "default_class", name, new_name)
        trucks = {
            key: truck.changed(classes=tuple(new_name if own == name else own for own in truck.classes))
            for key, truck in project.settings.trucks.items()
        }
        return project.changed(
            settings=project.settings.changed(classes=renamed, network=network, trucks=trucks),
            drawn_roads=_repointed(project.drawn_roads, "road_class", name, new_name),
            road_changes=_repointed(project.road_changes, "road_class", name, new_name),
        )
    return _replaced(project, address, renamed)


def delete_entries(project: Project, address: Address, names: Collection[str]) -> Project:
    """An entry that is in use is refused, since any stand-in would change the costs unseen."""
    kept = {name: entry for name, entry in value_at(project, address).items() if name not in names}
    if not kept and address in (CLASSES, TRUCKS):
        raise InputError(_("This list cannot be empty. Add another row before you remove the last one."))
    for name, message in _uses(project, address).items():
        if name in names:
            raise InputError(message.format(name=name))
    return _replaced(project, address, kept)


def _uses(project: Project, address: Address) -> dict[str, str]:
    if address == TRUCKS:
        message = _("The fleet has trucks of the type “{name}”. Give them another type first.")
        return {shift.type: message for shift in project.fleet}
    if address == CLASSES:
        edited = [road.road_class for road in project.drawn_roads]
        edited += [change.road_class for change in project.road_changes if change.road_class]
        message = _("Roads that you drew or changed have the class “{name}”. Give them another class first.")
        default = _("“{name}” is the class for unknown roads. Choose another in the network settings first.")
        driven = [name for truck in project.settings.trucks.values() for name in truck.classes]
        limit = _("A truck type is limited to the road class “{name}”. Change the truck type first.")
        uses = dict.fromkeys(edited, message) | dict.fromkeys(driven, limit)
        return uses | {project.settings.network.default_class: default}
    return {}


def _replaced(whole: Any, address: Address, value: Any) -> Any:
    if not address:
        return value
    step, part = address[0], value
    if address[1:]:
        part = _replaced(value_at(whole, address[:1]), address[1:], value)
    if isinstance(whole, Mapping):
        return {**whole, step: part}
    if isinstance(step, int):
        return (*whole[:step], part, *whole[step + 1 :])
    try:
        return whole.changed(**{step: part})
    except InputError as error:
        # The planner knows a field by its title, not by its key.
        place, _colon, cause = str(error).partition(": ")
        field = type(whole).model_fields.get(place.partition(".")[0])
        raise InputError(f"{_(field.title)}: {cause}" if field and field.title else str(error)) from None


def _repointed(rows: Iterable[Any], field: str, name: str, new_name: str) -> tuple[Any, ...]:
    return tuple(row.changed(**{field: new_name}) if getattr(row, field) == name else row for row in rows)


def _free_name(name: str | None, others: Iterable[str]) -> str:
    name = (name or "").strip()
    if not name:
        raise InputError(_("A name cannot be empty. Type one."))
    if folded(name) in map(folded, others):
        raise InputError(_("The name “{name}” is taken. Choose another.").format(name=name))
    return name


def _check_owns_no_rows(project: Project, site: Site) -> None:
    table = OWNED_TABLES.get(site.kind)
    if table and any(getattr(row, site.kind) == site.name for row in getattr(project, table)):
        message = _("“{name}” has rows in the table “{table}”. Remove them before you change its kind.")
        raise InputError(message.format(name=site.name, table=_(TABLE_TITLES[table])))


def _position(lon: float, lat: float) -> dict[str, float]:
    return {"lon": round(lon, _DEGREE_DECIMALS), "lat": round(lat, _DEGREE_DECIMALS)}
