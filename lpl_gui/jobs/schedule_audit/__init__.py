"""Checks a schedule against every rule, from its events and its project alone.

It takes nothing from the code that makes schedules, on purpose: a rule that is misread there is not
misread here as well. Its texts are for developers.
"""

from lpl_gui.jobs.schedule_audit import duties, roads, sites, wood
from lpl_gui.model.schedules import Schedule


def schedule_faults(schedule: Schedule) -> list[str]:
    """Every rule that the schedule breaks. A sound one gives an empty list."""
    if strangers := list(duties.strangers(schedule)):
        return strangers  # the other checks look these names up
    return [fault for part in (duties, roads, sites, wood) for fault in part.faults(schedule)]
