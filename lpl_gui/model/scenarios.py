"""Edits to the list of a project's scenarios. Names are matched in any letter case."""

from collections.abc import Sequence

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.model.base import folded, suggestion
from lpl_gui.model.project import Case, Project


def scenario_names(project: Project) -> list[str]:
    return [case.scenario_title for case in project.cases]


def in_scenario(project: Project, name: str | None) -> Project:
    """The project with that scenario active. None leaves it as it is."""
    return project if name is None else _of_cases(project, project.cases, _place_of(project, name))


def copy_scenario(project: Project, new_name: str) -> Project:
    """A copy of the active scenario, which is listed last and becomes the active one."""
    # The first one's name is fixed now, or it would change with the language.
    cases = [case.changed(scenario=case.scenario_title) for case in project.cases]
    return _of_cases(project, [*cases, project.active_case.changed(scenario=_typed(new_name))], len(cases))


def rename_scenario(project: Project, new_name: str) -> Project:
    return project.changed(scenario=_typed(new_name))


def delete_scenario(project: Project) -> Project:
    """Delete the active scenario. The one listed before it becomes active."""
    if not project.other_cases:
        raise InputError(_("This is the project's only scenario, so it cannot be deleted."))
    return _of_cases(project, project.other_cases, max(project.active_place - 1, 0))


def set_investment(project: Project, name: str, investment: float) -> Project:
    changed = in_scenario(project, name).changed(investment=investment)
    return in_scenario(changed, project.scenario_title)


def _place_of(project: Project, name: str) -> int:
    names = scenario_names(project)
    for place, known in enumerate(names):
        if folded(known) == folded(name):
            return place
    cause = _("There is no scenario “{name}”.").format(name=name)
    raise InputError(f"{cause} {suggestion(name, names)}")


def _of_cases(project: Project, cases: Sequence[Case], active: int) -> Project:
    others = (*cases[:active], *cases[active + 1 :])
    return project.changed(**dict(cases[active]), other_cases=others, active_place=active)


def _typed(name: str) -> str:
    if not name.strip():
        raise InputError(_("A name cannot be empty. Type one."))
    return " ".join(name.split())
