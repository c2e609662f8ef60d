"""A small invented network, and ways to read a drawn map."""

import numpy as np
from matplotlib.colors import to_rgb

from lpl_gui.charts.scene import Scene
from lpl_gui.model.lines import Lines, plain_traits
from lpl_gui.model.project import Project
from lpl_gui.model.records import Site
from lpl_gui.network.building import build_network
from lpl_gui.network.roads import roads_on
from solvers.arrays import offsets_of
from solvers.watch import Watch

WEST, MIDDLE, EAST, NORTH = (30.0, 62.0), (30.1, 62.0), (30.2, 62.0), (30.1, 62.05)
SITES = (
    Site(name="Block", kind="block", lon=WEST[0], lat=WEST[1]),
    Site(name="Mill", kind="mill", lon=EAST[0], lat=EAST[1]),
)


def sample_scene(lines=((WEST, MIDDLE), (MIDDLE, EAST), (MIDDLE, NORTH)), noded=False, **parts):
    traits = plain_traits(len(lines))
    traits["noded"] = noded
    first = offsets_of(np.array([len(line) for line in lines]))
    layer = Lines(np.concatenate(lines, dtype=float), first, traits, (("paved", ""),))
    project = Project()
    network = build_network(layer, project.settings.network, Watch())
    return Scene(roads_on(network, project, None), **{"sites": SITES, **parts})


def where_is(colour, image):
    """Which pixels have that colour."""
    return (np.abs(image[..., :3] - np.array(to_rgb(colour)) * 255) < 6).all(axis=-1)
