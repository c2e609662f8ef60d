"""Where the chosen pair of sites has no route: mark the narrowest gap, and offer to join it."""

from lpl_gui.charts.scene import Mark, Scene
from lpl_gui.i18n import _, length_text
from lpl_gui.jobs.road_edits import join_gap
from lpl_gui.network.geodesy import along_m
from lpl_gui.window.map_bar import MapBar
from lpl_gui.window.widgets import button
from lpl_gui.window.workbench import Workbench
from solvers.arrays import Floats


def install(bench: Workbench) -> None:
    def gap() -> Floats | None:
        details = bench.stage.details
        return details.gap if details and not bench.session.is_outdated else None

    def zoom() -> None:
        if (link := gap()) is not None:
            bench.map.show_area(link)

    def follow() -> None:
        if (link := gap()) is None:
            bar.hide()
            bench.stage.set_layer("gap", None)
        else:
            width = length_text(along_m(link)[-1])
            bar.tell(_("No route. The narrowest gap is {width}.").format(width=width))
            lon, lat = link.mean(axis=0)
            bench.stage.set_layer(
                "gap", Scene(marks=(Mark(lon, lat, _("Gap: {width}").format(width=width)),))
            )

    bar = MapBar(
        bench.map,
        button(_("Show the gap"), "magnify", zoom),
        button(_("Join the gap"), "link-variant", lambda: join(bench, gap())),
    )
    bench.stage.details_changed.connect(follow)
    bench.session.changed.connect(follow)


def join(bench: Workbench, link: Floats | None) -> None:
    if link is not None:
        bench.edit_slowly(_("Join a gap"), lambda project, watch: (join_gap(project, link, watch), ()))
