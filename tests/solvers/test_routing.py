"""Searches against SciPy, on graphs with loops, parallel links, zero weights, closed arcs and islands."""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, product

import numpy as np
import pytest
from scipy.sparse import csgraph

from benchmarks.forest import forest
from solvers.routing.fast import Router
from solvers.routing.graph import Graph, Spots
from solvers.routing.hierarchy import build_hierarchy
from solvers.routing.search import Search
from solvers.watch import Cancelled, Watch

SEEDS = range(60)


def random_graph(rng):
    """From scattered scraps to a dense tangle or a lattice. Half have whole weights, so that paths tie."""
    count = int(rng.integers(1, 90))
    ends = rng.integers(count, size=(1 + int(count * rng.choice([0.5, 1, 2, 6])), 2))
    if rng.random() < 0.3:
        grid = np.arange(count := 144).reshape(12, 12)
        ends = np.array([pair for line in (*grid, *grid.T) for pair in pairwise(line)])
    ends = np.concatenate([ends, ends[:3], ends[:3, ::-1], ends[:2, [0, 0]]])
    weights = rng.uniform(0, 9, ends.shape)
    if rng.random() < 0.5:
        weights = weights.round()
    weights[rng.random(ends.shape) < 0.1] = 0
    weights[rng.random(ends.shape) < rng.choice([0, 0.15, 0.4])] = np.inf
    return Graph(count, ends), weights


def random_spots(rng, graph, count):
    """At both ends of links and inside them, and often several on one link."""
    links = rng.choice(rng.integers(len(graph.ends), size=count // 2), count)
    return Spots(links, rng.choice([0, 1, 0.5, *rng.random(4)], count))


def scipy_costs(count, ends, weights):
    matrix = np.full((count, count), np.inf)
    np.minimum.at(matrix, (ends.ravel(), ends[:, ::-1].ravel()), weights.ravel())
    return csgraph.dijkstra(csgraph.csgraph_from_dense(matrix, null_value=np.inf))


def place(graph, link, share):
    """A node's number, or the spot itself if it is inside its link."""
    return int(graph.ends[link, int(share)]) if share in (0, 1) else (int(link), float(share))


def scipy_spot_costs(graph, weights, spots):
    """Cut the links at the spots, and search the graph that is left."""
    numbers = {node: node for node in range(graph.node_count)}
    ends, cut_weights = [], []
    for link in range(len(graph.ends)):
        for piece in pairwise(sorted({0.0, 1.0, *spots.share[spots.link == link]})):
            ends.append([numbers.setdefault(place(graph, link, share), len(numbers)) for share in piece])
            cut_weights.append(weights[link] * (piece[1] - piece[0]))
    nodes = [numbers[place(graph, *spot)] for spot in zip(*spots, strict=True)]
    return scipy_costs(len(numbers), np.array(ends), np.array(cut_weights))[np.ix_(nodes, nodes)]


def walk(graph, weights, steps, origin, goal):
    """The cost of steps (link, start, end), which must lead from `origin` to `goal` without a gap."""
    cost, here = 0.0, origin
    for link, start, end in steps:
        assert place(graph, link, start) == here
        here = place(graph, link, end)
        if start != end:
            cost += abs(end - start) * weights[link, int(end < start)]
    assert here == goal
    return cost


def steps_of(arcs):
    return [(arc >> 1, arc & 1, 1 - (arc & 1)) for arc in arcs]


@pytest.mark.parametrize("seed", SEEDS)
def test_fast_tables_and_paths_are_exact(seed):
    rng = np.random.default_rng(seed)
    graph, weights = random_graph(rng)
    measures = rng.random((len(weights), 2))
    spots = random_spots(rng, graph, 46)  # more sources than one batch holds
    sources, targets = spots.take(slice(36)), spots.take(slice(32, None))
    router = Router(build_hierarchy(graph), weights, measures)

    table = router.table(sources, targets)

    np.testing.assert_allclose(table.cost, scipy_spot_costs(graph, weights, spots)[:36, 32:], atol=1e-9)
    for row, column in np.ndindex(table.cost.shape):
        origin, goal = (sources.link[row], sources.share[row]), (targets.link[column], targets.share[column])
        cost, path = router.path(*origin, *goal)
        assert cost == table.cost[row, column]
        if cost == np.inf:
            assert len(path.link) == 0
            continue
        walked = walk(graph, weights, zip(*path, strict=True), place(graph, *origin), place(graph, *goal))
        assert walked == pytest.approx(cost, abs=1e-9)
        assert [path.total(measure) for measure in measures.T] == pytest.approx(table.totals[row, column])


@pytest.mark.parametrize("seed", range(10))
def test_one_hierarchy_serves_any_weights(seed):
    rng = np.random.default_rng(seed)
    graph, weights = random_graph(rng)
    hierarchy, nodes = build_hierarchy(graph), np.unique(graph.ends)
    for season in (weights, rng.permutation(weights), np.full_like(weights, np.inf)):
        table = Router(hierarchy, season).table(graph.spots_at(nodes), graph.spots_at(nodes))
        expected = scipy_costs(graph.node_count, graph.ends, season)
        np.testing.assert_allclose(table.cost, expected[np.ix_(nodes, nodes)], atol=1e-9)


def test_a_tangle_that_needs_far_more_shortcuts_than_links():
    rng = np.random.default_rng(0)
    graph = Graph(900, rng.integers(900, size=(3600, 2)))
    weights, nodes = rng.random((3600, 2)), graph.ends[:20, 0]
    hierarchy = build_hierarchy(graph)
    table = Router(hierarchy, weights).table(graph.spots_at(nodes), graph.spots_at(nodes))
    assert len(hierarchy.upper) > 10 * len(graph.ends)
    np.testing.assert_allclose(table.cost, scipy_costs(900, graph.ends, weights)[np.ix_(nodes, nodes)])


@pytest.mark.parametrize("count", [0, 3])
def test_a_graph_with_no_links_gives_an_empty_table(count):
    graph = Graph(count, np.empty((0, 2), int))
    nowhere = graph.spots_at(np.empty(0, int))
    assert Router(build_hierarchy(graph), np.empty((0, 2))).table(nowhere, nowhere).cost.shape == (0, 0)


@pytest.mark.parametrize("seed", SEEDS)
def test_dijkstra_is_exact(seed):
    rng = np.random.default_rng(seed)
    graph, weights = random_graph(rng)
    search, expected = Search(graph, weights), scipy_costs(graph.node_count, graph.ends, weights)
    for source, target in rng.integers(graph.node_count, size=(10, 2)).tolist():
        whole, short = search.dijkstra(source), search.dijkstra(source, target)
        np.testing.assert_allclose(whole.cost, expected[source], atol=1e-9)
        assert short.cost[target] == whole.cost[target]
        if short.cost[target] < np.inf:
            walked = walk(graph, weights, steps_of(short.arcs_to(target)), source, target)
            assert walked == pytest.approx(expected[source, target])


def test_manhattan_finds_real_routes_and_both_ways_only_helps():
    missed = mended = 0
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        graph, weights = random_graph(rng)
        lonlat = rng.uniform((34, 61), (35, 62), (graph.node_count, 2))
        search, optimum = Search(graph, weights), scipy_costs(graph.node_count, graph.ends, weights)
        for source, target in rng.integers(graph.node_count, size=(10, 2)).tolist():
            one, both = (
                search.manhattan(source, target, lonlat, 2e-4, both_ways=way) for way in (False, True)
            )
            if optimum[source, target] == np.inf:
                assert (one.cost, both.cost, len(one.arcs), len(both.arcs)) == (np.inf, np.inf, 0, 0)
                continue
            assert optimum[source, target] - 1e-9 <= both.cost <= one.cost < np.inf
            for guess in (one, both):
                assert walk(graph, weights, steps_of(guess.arcs), source, target) == pytest.approx(guess.cost)
            missed += one.cost > optimum[source, target] + 1e-9
            mended += both.cost < one.cost - 1e-9
    assert missed > mended > 0


def test_manhattan_heads_for_a_goal_across_the_180th_meridian():
    graph = Graph(4, np.array([[0, 1], [1, 2], [2, 3]]))
    lonlat = np.array([[179.7, 66], [179.8, 66], [179.9, 66], [-179.9, 66]])
    guess = Search(graph, np.ones((3, 2))).manhattan(1, 3, lonlat, 1.0)
    assert guess.visited.tolist() == [False, True, True, True]


def test_cancel_stops_the_preparation():
    watch = Watch()
    watch.cancel()
    with pytest.raises(Cancelled):
        build_hierarchy(random_graph(np.random.default_rng(0))[0], watch)


def test_cancel_stops_a_table_midway_and_leaves_the_router_usable():
    rng = np.random.default_rng(0)
    graph, weights = random_graph(rng)
    router, spots = Router(build_hierarchy(graph), weights), random_spots(rng, graph, 200)
    shares = []
    watch = Watch(lambda stage, share: (shares.append(share), watch.cancel()))
    with pytest.raises(Cancelled):
        router.table(spots, spots, watch)
    assert len(shares) == 1 and shares[0] < 1
    np.testing.assert_allclose(
        router.table(spots, spots).cost, scipy_spot_costs(graph, weights, spots), atol=1e-9
    )


LINE = Graph(3, np.array([[0, 1], [1, 2]]))
ONES = np.ones((2, 2))


@pytest.mark.parametrize("weights", [-ONES, ONES * np.nan, np.ones((3, 2))])
def test_bad_weights_are_refused(weights):
    for solver, graph in ((Search, LINE), (Router, build_hierarchy(LINE))):
        with pytest.raises(ValueError, match="weights"):
            solver(graph, weights)


@pytest.mark.parametrize(("link", "share"), [*product([-1, 2], [0.5]), *product([0], [-0.1, 1.1, np.nan])])
def test_a_spot_off_the_graph_is_refused(link, share):
    router = Router(build_hierarchy(LINE), ONES)
    with pytest.raises(ValueError, match="link"):
        router.path(0, 0.5, link, share)
    with pytest.raises(ValueError, match="link"):
        router.table(Spots(np.array([link]), np.array([share])), LINE.spots_at(np.array([0])))


def test_what_compiled_loops_would_read_out_of_bounds_is_refused():
    search = Search(LINE, ONES)
    with pytest.raises(ValueError, match="measures"):
        Router(build_hierarchy(LINE), ONES, np.ones((1, 2)))
    with pytest.raises(ValueError, match="position"):
        search.manhattan(0, 2, np.zeros((2, 2)), 1.0)
    with pytest.raises(ValueError, match="node"):
        search.manhattan(0, -1, np.zeros((3, 2)), 1.0)
    with pytest.raises(ValueError, match="node"):
        search.dijkstra(0).arcs_to(3)


def assert_paths_add_up(graph, weights, router, spots, table, measures):
    for row, column in zip(*np.nonzero(np.isfinite(table.cost)), strict=True):
        origin, goal = (spots.link[row], spots.share[row]), (spots.link[column], spots.share[column])
        path = router.path(*origin, *goal)[1]
        walked = walk(graph, weights, zip(*path, strict=True), place(graph, *origin), place(graph, *goal))
        assert walked == pytest.approx(table.cost[row, column])
        assert [path.total(measure) for measure in measures.T] == pytest.approx(table.totals[row, column])


@pytest.mark.parametrize("seed", range(4))
def test_threads_that_share_a_router_match_dijkstra_on_a_forest(seed):
    """Large enough for long rows of shortcuts. The threads race to open the same ones."""
    rng, made = np.random.default_rng(seed), forest(8000, seed)
    graph, measures = Graph(8000, made.ends), rng.random((len(made.ends), 3))
    weights = rng.integers(0, [3, 1000][seed % 2], made.ends.shape).astype(float)
    weights[made.oneway, 1] = weights[rng.random(len(weights)) < 0.01] = np.inf
    nodes = rng.choice(8000, 12)
    router, spots = Router(build_hierarchy(graph), weights, measures), graph.spots_at(nodes)

    with ThreadPoolExecutor(4) as pool:
        table, *others = pool.map(router.table, [spots] * 4, [spots] * 4)

    search = Search(graph, weights)
    np.testing.assert_array_equal(table.cost, [search.dijkstra(node).cost[nodes] for node in nodes])
    for other in others:
        np.testing.assert_array_equal(other.totals, table.totals)
    assert_paths_add_up(graph, weights, router, spots, table, measures)


@pytest.mark.parametrize("shape", ["line", "ring", "star"])
def test_long_roads_and_busy_junctions_keep_the_climb_short(shape):
    count = 200_000  # a star's sums of node numbers overflow
    onward = np.arange(1, count + (shape == "ring"))
    graph = Graph(count, np.column_stack((0 * onward if shape == "star" else onward - 1, onward % count)))
    hierarchy, spots = build_hierarchy(graph), graph.spots_at(np.array([7, count - 3]))
    table = Router(hierarchy, np.ones(graph.ends.shape)).table(spots, spots)
    assert table.cost[0, 1] == {"line": count - 10, "ring": 10, "star": 2}[shape]
    assert hierarchy.depth.max() < 40


@pytest.mark.parametrize("seed", SEEDS)
def test_a_router_made_from_a_like_one_answers_as_a_new_one_does(seed):
    rng = np.random.default_rng(seed)
    graph, weights = random_graph(rng)
    hierarchy, spots = build_hierarchy(graph), random_spots(rng, graph, 12)
    measures = rng.random((len(weights), 2))
    old = Router(hierarchy, weights, measures)
    for _edit in range(4):
        before, weights = old.table(spots, spots), weights.copy()
        weights[rng.integers(len(weights), size=3)] = rng.choice([0, 1, 7.5, np.inf], (3, 2))
        router, fresh = Router(hierarchy, weights, measures, like=old), Router(hierarchy, weights, measures)
        table = router.table(spots, spots)
        np.testing.assert_allclose(table.cost, scipy_spot_costs(graph, weights, spots), atol=1e-9)
        np.testing.assert_array_equal(table.totals, fresh.table(spots, spots).totals)
        for start, end in pairwise(zip(*spots, strict=True)):
            np.testing.assert_array_equal(router.path(*start, *end)[1], fresh.path(*start, *end)[1])
        np.testing.assert_array_equal(old.table(spots, spots).totals, before.totals)
        old = router


def test_a_router_that_is_being_asked_keeps_its_prices():
    rng = np.random.default_rng(1)
    graph, weights = random_graph(rng)
    hierarchy, spots = build_hierarchy(graph), random_spots(rng, graph, 80)
    measures = rng.random((len(weights), 2))
    old, made = Router(hierarchy, weights, measures), []
    watch = Watch(lambda *_: made.append(Router(hierarchy, 2 * weights, measures, like=old)))
    expected = scipy_spot_costs(graph, weights, spots)
    np.testing.assert_allclose(old.table(spots, spots, watch).cost, expected, atol=1e-9)
    np.testing.assert_allclose(made[0].table(spots, spots).cost, 2 * expected, atol=1e-9)
