"""The comparison with peers runs, and notices a wrong answer."""

from argparse import Namespace

import pytest

from benchmarks import table
from benchmarks.graphs import forest_roads
from benchmarks.runner import AGAIN, PAIR, TABLE, Runner

OPTIONS = Namespace(sites=6, seed=1, rounds=1, patience=1)


def test_lpl_and_scipy_agree_on_a_generated_forest():
    results = table.compare(forest_roads(2500, 1), ["lpl", "scipy"], OPTIONS)
    assert set(results) == {(TABLE, "lpl"), (TABLE, "scipy"), (AGAIN, "lpl"), (PAIR, "lpl")}
    assert 0 < results[TABLE, "scipy"][0].answer.max() < float("inf")


def test_a_peer_that_disagrees_stops_the_benchmark(monkeypatch):
    def on_dearer_roads(name, roads, sites):
        return Runner(name, roads._replace(weights=roads.weights + (name == "scipy")), sites)

    monkeypatch.setattr(table, "Runner", on_dearer_roads)
    with pytest.raises(SystemExit, match="scipy disagrees"):
        table.compare(forest_roads(2500, 1), ["lpl", "scipy"], OPTIONS)
