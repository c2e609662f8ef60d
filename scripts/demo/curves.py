"""Polylines as (n, 2) arrays of metres."""

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d

Floats = NDArray[np.float64]
STEP_M = 100.0


def from_km(x_km: float, y_km: float) -> Floats:
    return np.array([x_km * 1000.0, y_km * 1000.0])


def distances_m(points: Floats, to: Floats) -> Floats:
    return np.asarray(np.linalg.norm(points - to, axis=-1))


def nearest(points: Floats, to: Floats) -> Floats:
    return np.array(points[distances_m(points, to).argmin()])


def resample(points: Floats, step_m: float = STEP_M) -> Floats:
    along_m = np.r_[0, distances_m(points[1:], points[:-1]).cumsum()]
    stops_m = np.linspace(0, along_m[-1], max(3, round(along_m[-1] / step_m) + 1))
    return np.column_stack([np.interp(stops_m, along_m, axis) for axis in points.T])


def smooth(points: Floats, bend_m: float) -> Floats:
    """Round off corners over about `bend_m`, keeping both ends exactly."""
    even = resample(points)
    pad = int(4 * bend_m / STEP_M) + 1
    # Mirroring through each end keeps the filter from pulling the ends inwards.
    padded = np.pad(even, ((pad, pad), (0, 0)), mode="reflect", reflect_type="odd")
    curve: Floats = gaussian_filter1d(padded, bend_m / STEP_M, axis=0)[pad:-pad]
    curve[[0, -1]] = points[[0, -1]]
    return curve


def normals(points: Floats) -> Floats:
    """Unit vectors pointing to the left of the line."""
    dx, dy = np.gradient(points, axis=0).T
    return np.asarray(np.column_stack([-dy, dx]) / np.hypot(dx, dy)[:, None])


def meander(points: Floats, swing_m: float, bend_m: float, rng: np.random.Generator) -> Floats:
    """Swing a line from side to side at random, keeping both ends."""
    swing = gaussian_filter1d(rng.normal(size=len(points)), bend_m / STEP_M)
    swing *= np.sqrt(2 * np.sqrt(np.pi) * bend_m / STEP_M)  # back to unit variance
    steps = np.arange(len(points))
    taper = np.minimum(1, np.minimum(steps, steps[::-1]) * STEP_M / (3 * bend_m))
    return np.asarray(points + normals(points) * (swing_m * swing * taper)[:, None])


def to_line(points: Floats, tolerance_m: float) -> shapely.LineString:
    return shapely.LineString(points).simplify(tolerance_m)
