"""The report of a check."""

from collections import Counter
from collections.abc import Sequence

from lpl_gui.i18n import _, length_text
from lpl_gui.model.problems import PROBLEM_TITLES, Connectivity, Diagnosis, Problem
from lpl_gui.model.report import records_of
from lpl_gui.model.routes import SiteJoin
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.summary import Figure, Report, figure, joins_sheets, titled


def check_report(diagnosis: Diagnosis, joins: Sequence[SiteJoin] = ()) -> Report:
    figures = [Figure(title, _connectivity_text(layer)) for title, layer in _layers(diagnosis)]
    figures += [figure(_(PROBLEM_TITLES[kind]), count) for kind, count in diagnosis.counts.items() if count]
    if diagnosis.bridges:
        figures.append(figure(_("Bridges, left unjoined"), diagnosis.bridges))
    if not diagnosis.problems:
        figures.append(Figure(_("Problems"), _("None found")))
    notes, listed = list(diagnosis.notes), Counter(problem.kind for problem in diagnosis.problems)
    for kind, count in diagnosis.counts.items():
        if count > listed[kind]:
            note = _("{kind}: the list has the worst {listed} of {count}.")
            notes.append(note.format(kind=_(PROBLEM_TITLES[kind]), listed=listed[kind], count=shown(count)))
    sheets = [problems_sheet(diagnosis.problems), *joins_sheets(diagnosis.project, joins)]
    return Report(titled(_("Check"), diagnosis.project), figures, sheets, notes)


def summary_text(diagnosis: Diagnosis) -> str:
    return "   ".join(f"{title}: {_connectivity_text(layer)}." for title, layer in _layers(diagnosis))


def check_record(diagnosis: Diagnosis) -> dict[str, object]:
    """For programs."""
    return {
        "roads": diagnosis.roads and diagnosis.roads._asdict(),
        "rail": diagnosis.rail and diagnosis.rail._asdict(),
        "counts": diagnosis.counts,
        "bridges": diagnosis.bridges,
        "problems": records_of(problems_sheet(diagnosis.problems)),
        "notes": diagnosis.notes,
    }


def problems_sheet(problems: Sequence[Problem]) -> Sheet:
    kinds, urgent = [problem.kind for problem in problems], [problem.affects_sites for problem in problems]
    flags = ["yes" if flag else "no" for flag in urgent]
    columns = (
        Column("kind", _("Problem"), [_(PROBLEM_TITLES[kind]) for kind in kinds], codes=kinds),
        Column("affects_sites", _("Affects sites"), [_("yes") * flag for flag in urgent], codes=flags),
        Column("text", _("What is wrong"), [problem.text for problem in problems]),
        Column("remedy", _("What to do"), [problem.remedy for problem in problems]),
        Column("lat", _("Latitude"), [float(problem.lat) for problem in problems], 5),
        Column("lon", _("Longitude"), [float(problem.lon) for problem in problems], 5),
    )
    return Sheet("problems", _("Problems"), columns)


def _layers(diagnosis: Diagnosis) -> list[tuple[str, Connectivity]]:
    layers = (_("Roads"), diagnosis.roads), (_("Railways"), diagnosis.rail)
    return [(title, layer) for title, layer in layers if layer]


def _connectivity_text(layer: Connectivity) -> str:
    # A network in pieces is never rounded up to 100%.
    percent = shown(min(100 * layer.connected_share, 100 if layer.pieces == 1 else 99.9), 1)
    text = _("{length}, {percent}% connected, pieces: {pieces}")
    return text.format(length=length_text(1000 * layer.km), percent=percent, pieces=shown(layer.pieces))
