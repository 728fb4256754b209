"""The control points that a fit of 2,000 points needs, beside the fewest that SciPy needs. See docs/fitting.md."""

import time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline, splprep
from scipy.spatial import KDTree

import osculant

Points = NDArray[np.float64]

# A degree, a tolerance, and the standard deviation of the noise that is added.
SETTINGS = [(3, 1e-2, 0.0), (3, 1e-3, 0.0), (3, 1e-4, 0.0), (3, 1e-3, 2e-4), (5, 1e-3, 0.0)]


def shapes() -> dict[str, Points]:
    t = np.linspace(0, 1, 2000)
    x = (1 + np.cos(2 * np.pi * t)) / 2
    thickness = 0.6 * (0.2969 * np.sqrt(x) + np.polyval([-0.1015, 0.2843, -0.3516, -0.126, 0], x))
    ring = 2 + np.cos(18 * t)
    columns = {
        "sine": [10 * t, np.sin(10 * t)],
        "chirp": [4 * t, 0.3 * np.sin(25 * t * t)],
        "damped wave": [10 * t, np.exp(-3 * t) * np.cos(20 * t)],
        "bell": [2 * t - 1, 1 / (1 + 25 * (2 * t - 1) ** 2)],
        "ellipse": [3 * np.cos(6 * t), np.sin(6 * t)],
        "aerofoil": [x, thickness * np.sign(0.5 - t) + 0.1 * x * (1 - x)],
        "cam": [(1 + 0.1 * np.sin(40 * t)) * part(6 * t) for part in (np.cos, np.sin)],
        "Lissajous": [np.sin(16.5 * t), np.sin(11 * t + 0.4)],
        "spiral": [(0.2 + t) * part(6 * np.pi * t) for part in (np.cos, np.sin)],
        "helix": [np.cos(8 * np.pi * t), np.sin(8 * np.pi * t), 2 * t],
        "knot": [ring * np.cos(12 * t), ring * np.sin(12 * t), np.sin(18 * t)],
    }
    return {name: np.column_stack(own) for name, own in columns.items()}


def furthest(points: Points, spline: Any) -> float:
    """How far the points lie from a spline over [0, 1] at most, whatever their parameters."""
    steps = np.linspace(0, 1, 20001)
    feet = steps[KDTree(spline(steps)).query(points)[1]]
    for _ in range(3):
        speed = spline(feet, 1)
        feet = np.clip(feet + ((points - spline(feet)) * speed).sum(1) / (speed * speed).sum(1), 0, 1)
    return float(np.linalg.norm(points - spline(feet), axis=1).max())


def fewest_by_scipy(points: Points, degree: int, tolerance: float) -> int:
    """The best of many smoothing factors."""
    counts = []
    for factor in len(points) * tolerance**2 * np.geomspace(1, 0.02, 40):
        (knots, coefficients, _), _ = splprep(points.T, k=degree, s=factor)
        if furthest(points, BSpline(knots, np.transpose(coefficients), degree)) <= tolerance:
            counts.append(len(coefficients[0]))
    return min(counts)


def main() -> None:
    ratios, times = [], []
    print(" " * 12 + "".join(f"{f'{degree}, {tolerance:g}, {noise:g}':>20}" for degree, tolerance, noise in SETTINGS))
    for name, shape in shapes().items():
        row = f"{name:12}"
        for degree, tolerance, noise in SETTINGS:
            points, start = shape + np.random.default_rng(1).normal(0, noise, shape.shape), time.thread_time()
            curve = osculant.fit(points, tolerance, degree=degree)
            times.append(time.thread_time() - start)
            if furthest(points, BSpline(curve.basis.params, curve.points, degree)) > tolerance:
                raise SystemExit(f"The {name} is past the tolerance of {tolerance}.")
            ours, theirs = len(curve.points), fewest_by_scipy(points, degree, tolerance)
            ratios.append(ours / theirs)
            row += f"{f'{ours} of {theirs}' + (' MISSED' if ours > 0.8 * theirs else ''):>20}"
        print(row, flush=True)
    print(f"The ratio is {np.median(ratios):.2f} in the median and {max(ratios):.2f} at most, where 0.8 is the aim.")
    print(f"A fit takes {1e3 * np.median(times):.0f} ms in the median and {1e3 * max(times):.0f} ms at most.")


if __name__ == "__main__":
    main()
