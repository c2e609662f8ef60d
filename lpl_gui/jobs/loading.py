"""From a project to its network, roads and prices. The latest of each are remembered."""

from datetime import date

from lpl_gui.files.cache import Entry
from lpl_gui.files.cached import cached, stamps_of
from lpl_gui.files.layers import read_network_lines
from lpl_gui.i18n import language
from lpl_gui.jobs.memory import Memory
from lpl_gui.model.project import Project
from lpl_gui.model.routes import SiteJoin
from lpl_gui.network.building import build_network, with_drawn_roads
from lpl_gui.network.hauls import Hauls
from lpl_gui.network.joining import join_sites
from lpl_gui.network.network import Network
from lpl_gui.network.packing import packed, unpacked
from lpl_gui.network.prices import Prices, Rig, weight_band_t
from lpl_gui.network.roads import Roads, roads_on
from solvers.watch import Watch

# These are applied to a finished network, so changing them builds no new one.
_NOT_SHAPING = {"default_class", "reach_m", "use_maxspeed", "use_maxweight"}

_built: Memory[Network] = Memory(1)
_edited: Memory[Network] = Memory(2)
_roads: Memory[Roads] = Memory(4)
_prices: Memory[Prices] = Memory(3)
_joins: Memory[tuple[SiteJoin, ...]] = Memory(2)


def network_of(project: Project, watch: Watch | None = None) -> Network:
    watch = watch or Watch()
    settings = project.settings.network
    sources = (*project.roads, *project.rail)
    recipe = f"network of {len(project.roads)} road layers, {settings.model_dump_json(exclude=_NOT_SHAPING)}"

    def build() -> Network:
        return build_network(
            read_network_lines(project.roads, project.rail, settings, watch), settings, watch
        )

    def load() -> Network:
        return cached(
            recipe, sources, build, lambda made: Entry(*packed(made)), lambda entry: unpacked(*entry), watch
        )

    network = _built.get((recipe, sources, stamps_of(sources)), load, watch)
    if drawn := project.drawn_roads:
        return _edited.get((network, drawn), lambda: with_drawn_roads(network, drawn, watch), watch)
    return network


def roads_of(project: Project, day: date | None = None, watch: Watch | None = None) -> Roads:
    network, settings = network_of(project, watch), project.settings
    closed = tuple(road_class.is_closed(day) for road_class in settings.classes.values())
    spellings = tuple((name, road_class.values) for name, road_class in settings.classes.items())
    key = network, closed, spellings, settings.network.default_class, project.road_changes, language()
    return _roads.get(key, lambda: roads_on(network, project, day), watch or Watch())


def joins_of(project: Project, watch: Watch | None = None) -> tuple[SiteJoin, ...]:
    """Where each site joins the network, in the order of the project's sites."""
    network, reach_m = network_of(project, watch), project.settings.network.reach_m
    key = network, project.sites, reach_m, language()
    return _joins.get(key, lambda: join_sites(network, project.sites, reach_m), watch or Watch())


def hauls_of(project: Project, rig: Rig, day: date | None, watch: Watch) -> Hauls:
    roads, settings = roads_of(project, day, watch), project.settings
    band_t = weight_band_t(roads, settings, rig.loaded_t)
    key = roads, settings.model_dump_json(include={"network", "classes", "rail"}), rig.truck, band_t
    prices = _prices.get(key, lambda: Prices(roads, settings, rig.truck, band_t), watch)
    return Hauls(prices, rig, project.sites, joins_of(project, watch))


def notes_of(project: Project, watch: Watch | None = None) -> list[str]:
    """What was guessed, repaired or left out between the files and the searches."""
    roads = roads_of(project, None, watch)
    joined = [note for join in joins_of(project, watch) for note in join.notes]
    return [*map(str, roads.network.edges.notes), *roads.notes, *joined]
