import numpy as np
import pytest

from solvers.arrays import ranges


@pytest.mark.parametrize("groups", [0, 1, 70_000])
def test_ranges_are_laid_end_to_end(groups):
    starts, counts = np.random.default_rng(1).integers((-50, 0), (50, 4), (groups, 2)).T
    expected = [at for start, count in zip(starts, counts, strict=True) for at in range(start, start + count)]
    assert ranges(starts, counts).tolist() == expected
