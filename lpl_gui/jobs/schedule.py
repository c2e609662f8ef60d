"""Each truck's day: a new schedule, or the rest of one again after something has gone wrong."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date, datetime
from threading import Event

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.loading import network_of, notes_of
from lpl_gui.jobs.schedule_audit import schedule_faults
from lpl_gui.jobs.scheduling.board import Board
from lpl_gui.jobs.scheduling.causes import shortfalls_of
from lpl_gui.jobs.scheduling.duties import duties_of
from lpl_gui.jobs.scheduling.slots import Slot, days_of, rest_of, slots_of
from lpl_gui.jobs.scheduling.volumes import volumes_of, with_planned_volumes
from lpl_gui.model.base import suggestion
from lpl_gui.model.plans import Plan
from lpl_gui.model.project import Project
from lpl_gui.model.schedules import Duty, Schedule
from lpl_gui.network.roads import few
from lpl_gui.reports.numbers import shown
from solvers.arrays import Bools
from solvers.scheduling.lone_trips import lone_trips
from solvers.scheduling.solve import Budget, solve
from solvers.watch import Watch


def make_schedule(
    project: Project,
    *,
    first_day: date,
    days: int,
    seconds: float = 30,
    iterations: int | None = None,
    seed: int = 1,
    plan: Plan | None = None,
    stop: Event | None = None,
    watch: Watch | None = None,
) -> Schedule:
    """With `iterations` the clock is ignored, and a seed always gives the same schedule.

    With a `plan` by months, the volumes are those that it hauls in the scheduled month. Setting `stop` ends
    the search and keeps the best so far.
    """
    calendar, budget = days_of(first_day, days), _budget(seconds, iterations, stop)
    slots = slots_of(project, calendar)
    if plan:
        project = with_planned_volumes(project, plan, calendar)
    schedule = _filled(project, calendar, slots, (), budget, seed, watch or Watch())
    if plan:
        note = _("The volumes are those that the plan by months hauls in this month.")
        schedule = replace(schedule, notes=(*schedule.notes, note))
    return _audited(schedule)


def replan(
    schedule: Schedule,
    project: Project,
    *,
    at: datetime,
    broken: Collection[str] = (),
    seconds: float = 30,
    iterations: int | None = None,
    seed: int = 1,
    stop: Event | None = None,
    watch: Watch | None = None,
) -> Schedule:
    """Keep what is done or begun by `at`, and schedule the rest on the roads that `project` has now.

    The `broken` trucks are out from then on. All but the road edits stays as in the schedule's project.
    """
    project = schedule.project.changed(road_changes=project.road_changes, drawn_roads=project.drawn_roads)
    trucks = [shift.truck for shift in project.fleet]
    for name in broken:
        if name not in trucks:
            raise InputError(
                _("There is no truck “{name}”.").format(name=name) + " " + suggestion(name, trucks)
            )
    calendar, at = days_of(schedule.first_day, schedule.days), at.replace(microsecond=0, tzinfo=None)
    slots = slots_of(project, calendar)
    first = schedule.replanned_at or datetime.combine(calendar[0], datetime.min.time())
    last = max(slot.latest for slot in slots)
    if not first <= at < last:
        message = _(
            "Choose a moment from {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M} to plan again from."
        )
        raise InputError(message.format(first=first, last=last))
    out = tuple(dict.fromkeys((*schedule.broken, *broken)))
    kept, slots = rest_of(schedule, slots, at, out)
    budget = _budget(seconds, iterations, stop)
    again = _filled(project, calendar, slots, kept, budget, seed, watch or Watch(), again=True)
    notes = [_("Trips begun before {moment:%Y-%m-%d %H:%M} are kept as they were planned.").format(moment=at)]
    if out:
        note = _("Out of service: {trucks}. A load that such a truck had not delivered is hauled anew.")
        notes.append(note.format(trucks=", ".join(out)))
    if stuck := [duty.shift.truck for duty in again.duties if duty.cut_short and duty.shift.truck not in out]:
        notes.append(
            _("These trucks cannot get home within their shift: {trucks}.").format(trucks=few(stuck))
        )
    return _audited(replace(again, notes=(*again.notes, *notes), replanned_at=at, broken=out))


def _budget(seconds: float, iterations: int | None, stop: Event | None) -> Budget:
    if not 0 <= seconds < 1e7 or (iterations or 0) < 0:
        raise InputError(_("The time limit and the number of iterations must be 0 or more."))
    return Budget(seconds, iterations, stop or Event())


def _filled(
    project: Project,
    days: list[date],
    slots: list[Slot],
    kept: Sequence[Duty],
    budget: Budget,
    seed: int,
    watch: Watch,
    *,
    again: bool = False,
) -> Schedule:
    volumes = volumes_of(project, days)
    network_of(project, watch)
    watch.stage(_("Finding routes"))
    board = Board(project, days, slots, volumes, kept, watch)
    problem = board.problem()
    watch.stage(_("Making a first schedule"))
    fits = lone_trips(problem)
    notes = [*notes_of(project, watch), *board.ways.weight_notes(), *volumes.notes]
    notes += [] if again else _idle_notes(board, fits)

    def tell(delivered_m3: float, cost: float, bound: float) -> None:
        text = _("Best so far: {volume} m³ for {cost} {currency}")
        text = text.format(
            volume=shown(delivered_m3, 0), cost=shown(cost, 0), currency=project.settings.currency
        )
        if 2 * bound > cost:  # an early bound tells nothing
            text += _(", gap {gap:.1%}").format(gap=max(cost / bound - 1, 0))
        watch.retitle(text)

    solution = solve(problem, fits, budget, seed, watch, tell)
    watch.stage(_("Checking the schedule"))
    duties = duties_of(board, problem, solution)
    if any(event.onward for duty in duties for event in duty.events):
        notes.append(
            _("Wood counts as delivered at its station. Its way on is priced apart, and not scheduled.")
        )
    has_stays = any(wood.max_roadside_days is not None for wood in project.settings.assortments.values())
    if has_stays or any(site.priority for site in project.sites):
        notes.append(
            _("Priorities and longest stays count in plans only. Take volumes from a plan to use them.")
        )
    cost = sum(duty.cost for duty in duties)
    # The solver's cost differs from the trucks' by the kept trips and the extra cost. Its gap carries over.
    bound = max(cost - max(solution.cost - solution.lower_bound, 0), 0)
    if solution.lower_bound > solution.cost * (1 + 1e-6) + 1e-3:
        raise ArithmeticError("The schedule costs less than its lower bound.")
    shortfalls = shortfalls_of(board, problem, solution, fits)
    return Schedule(
        project, days[0], len(days), duties, shortfalls, bound, tuple(notes), seed, solution.iterations
    )


def _idle_notes(board: Board, fits: Bools) -> list[str]:
    """Fleet rows that can make no trip. If that is all of them, there is nothing to schedule."""
    able = {slot.shift for slot, lanes in zip(board.slots, fits, strict=True) if lanes.any()}
    if not board.choices:
        return []
    cause = _(
        "Fleet, row {row}: truck “{truck}” can make no trip in {hours:g} h from {start}. "
        "Check its hours, its garage's roads and the sites' opening hours."
    )
    idle = [
        cause.format(row=row, **dict(shift))
        for row, shift in enumerate(board.project.fleet, 1)
        if shift not in able
    ]
    if not able:
        raise InputError(idle[0])
    return idle


def _audited(schedule: Schedule) -> Schedule:
    if faults := schedule_faults(schedule):
        raise ArithmeticError("The schedule failed its own check: " + "; ".join(faults[:3]))
    return schedule
