import gc
import threading
import time

from lpl_gui.window.run_panel import Task


def endless(_project, watch):
    watch.stage("Counting trees")
    while True:
        watch.progress(0.5)
        time.sleep(0.005)


def start(planner, solve):
    planner.bench.add_task(Task("Trial", "", solve))
    planner.pick(planner.bench.run_panel.chooser, "Trial")
    planner.bench.run_panel.button.click()


def test_progress_shows_and_cancel_stops(demo):
    start(demo, endless)
    status = demo.bench.status
    demo.qtbot.waitUntil(lambda: status.bar.isVisible() and status.bar.value() > 0)
    assert status.stage.text() == "Counting trees"
    assert not gc.isenabled()
    demo.press("Cancel")
    assert not status.bar.isVisible()
    assert demo.session.presentation is None


def test_closing_stops_the_work(demo):
    start(demo, endless)
    assert demo.bench.close()
    assert demo.bench.worker.is_idle


def test_an_unexpected_error_is_shown_and_keeps_the_project(demo):
    before = demo.project
    start(demo, lambda _project, _watch: 1 / 0)
    assert "ZeroDivisionError" in demo.error()
    assert demo.project is before


def test_a_stale_answer_is_dropped(planner):
    answers, gate, worker = [], threading.Event(), planner.bench.worker

    def keep(answer):
        answers.append((answer, threading.current_thread()))
        gate.set()

    worker.start("lane", "", lambda _watch: gate.wait(10) and "old", keep)
    worker.start("lane", "", lambda _watch: "new", keep)
    planner.wait()
    assert answers == [("new", threading.main_thread())]


def test_a_slow_edit_keeps_what_was_done_meanwhile(planner):
    gate = threading.Event()
    planner.bench.edit_slowly(
        "Name", lambda project, _watch: (gate.wait(10) and project.changed(name="A"), ())
    )
    planner.bench.edit("Money", lambda p: p.changed(settings=p.settings.changed(currency="RUB")))
    gate.set()
    planner.wait()
    assert (planner.project.name, planner.project.settings.currency) == ("A", "RUB")
