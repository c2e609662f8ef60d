"""Everything that the window offers. To add a feature, write a module with `install(bench)` and list it here.

It may call `bench.add_task`, `add_tool`, `add_panel` and `add_action`. It changes the project with
`bench.edit`, follows `bench.session`, and gives slow work to `bench.worker`.
"""

from collections.abc import Callable

from lpl_gui.window import (
    algorithm_task,
    appearance,
    autosave,
    catchment_task,
    drops,
    edit_actions,
    export_actions,
    file_actions,
    gap_bar,
    help_actions,
    layout,
    live_route,
    month_bar,
    plan_task,
    problems_panel,
    record_panels,
    refresh,
    results_panel,
    road_tools,
    road_use_task,
    route_tasks,
    run_actions,
    scenario_bar,
    scenario_task,
    schedule_task,
    settings_panel,
    site_search,
    site_tools,
    start_page,
    summary_panel,
    view_actions,
)
from lpl_gui.window.workbench import Workbench

# This is also the order of the toolbar, the menus, the tasks and the tabs.
FEATURES: tuple[Callable[[Workbench], None], ...] = (
    file_actions.install,
    edit_actions.install,
    site_tools.install,
    road_tools.install,
    view_actions.install,
    live_route.install,
    run_actions.install,
    scenario_bar.install,
    plan_task.install,
    route_tasks.install,
    plan_task.install_fleet,
    schedule_task.install,
    scenario_task.install,
    catchment_task.install,
    road_use_task.install,
    algorithm_task.install,
    month_bar.install,
    record_panels.install,
    settings_panel.install,
    problems_panel.install,
    results_panel.install,
    gap_bar.install,
    summary_panel.install,
    export_actions.install,
    refresh.install,
    site_search.install,
    appearance.install,
    layout.install,
    drops.install,
    autosave.install,
    start_page.install,
    file_actions.install_quit,
    help_actions.install,
)
