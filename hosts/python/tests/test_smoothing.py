"""Smoothing, its options and its reports."""

import ctypes
import math
import signal
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from operator import methodcaller

import numpy as np
import pytest
from models import LEFT, RIGHT, assert_g2, pair, patches, real_patches, start_frame
from numpy.testing import assert_allclose, assert_array_equal

import osculant
from osculant import Basis, Curve, End, Hold, Joint, Kind, Mirror, Neighbour, Outcome, Pin, Reason, Side, Target


def test_two_curves_are_made_g2():
    result = osculant.smooth(iter(pair()))
    assert_g2(*(curve.points for curve in result.pieces))
    (report,) = result.joints
    assert result.ok
    assert report.joint[:5] == (0, End.END, 1, End.START, Target.G2)
    assert (report.before.g_order, report.after.g_order, report.outcome) == (0, 2, Outcome.REACHED)
    assert report.before.angle == pytest.approx(math.atan(0.05))
    moves = np.concatenate([curve.points for curve in result.pieces]) - (LEFT + RIGHT)
    assert result.max_move == pytest.approx(np.linalg.norm(moves, axis=1).max())


def test_analysis_changes_nothing_and_is_not_ok_with_a_rough_joint():
    result = osculant.analyze(pair())
    assert not result.ok
    assert_array_equal(result.pieces[1].points, RIGHT)


def test_no_joints_is_not_the_same_as_finding_them():
    assert osculant.smooth(pair(), []).joints == []
    assert osculant.smooth([]).pieces == []


def test_a_listed_joint_keeps_its_own_target_and_beta():
    result = osculant.smooth(pair(), [Joint(0, "end", 1, "start", "g1", beta=(2, 0))], target="C2")
    left, right = (curve.points for curve in result.pieces)
    assert_allclose(right[1] - right[0], 2 * (left[3] - left[2]), atol=1e-12)
    assert result.joints[0].joint[4:6] == (Target.G1, (2, 0))


def test_a_target_above_g3_has_a_name():
    curves = osculant.tangent_polygon([[0, 0], [2, 0], [2, 2], [0, 3]], (5, 1, 0.5))
    result = osculant.analyze(curves, target=Target(Target.G0 + 5))
    assert result.ok
    assert str(result.joints[0].joint.target) == "G5"


def test_pins_hold_pieces_and_points():
    left, right = osculant.smooth(pair(), pins=[Pin(0)], hold=Hold.ENDS | Hold.BORDER).pieces
    assert_array_equal(left.points, LEFT)
    assert_g2(left.points, right.points)
    given = patches()
    result = osculant.smooth(given, pins=[(1, (1, 2))], target=Target.G1)
    moved = (result.pieces[1].points != given[1].points).any(axis=-1)
    assert moved[1].tolist() == [True, True, False]


def test_falling_short_is_reported_with_its_reason():
    result = osculant.smooth(pair(), pins=[Pin(0), Pin(1)])
    assert (result.ok, result.unreached, result.joints[0].reason) == (False, 1, Reason.PINNED)
    assert "unreached: pinned" in str(result)
    assert result.joints[0].advice in str(result)


def test_a_curve_meets_a_neighbour_and_a_mirror():
    beside = Neighbour(0, End.END, [3, 1], directions=[1, 0.1], curvatures=[0, 0])
    result = osculant.smooth(
        [Curve(LEFT).raise_degree(5)], neighbours=[beside], mirrors=[Mirror((0, 0), (1, 0.5), 0, End.START)]
    )
    points = result.pieces[0].points
    assert [report.kind for report in result.joints] == [Kind.NEIGHBOUR, Kind.MIRROR]
    assert_g2(points, np.array([[3, 1], [4, 1.1]]))
    assert_allclose(start_frame(points)[0], np.array([2, 1]) / math.sqrt(5))


def test_a_kink_is_smoothed_when_asked():
    spline = Curve(LEFT + RIGHT[1:], Basis("bspline", 3, [0] * 4 + [1] * 3 + [2] * 4))
    assert osculant.smooth([spline]).joints[0].outcome is Outcome.CORNER
    result = osculant.smooth([spline], smooth_kinks=True)
    assert_g2(result.pieces[0].points[:4], result.pieces[0].points[3:])
    assert "0 at knot 1" in str(result)


def test_reshaping_keeps_a_joint():
    smoothed = osculant.smooth(pair()).pieces
    shaped = [Curve(curve.points, Basis("q_bezier", 3, [0, 0, 0])) for curve in smoothed]
    left, right = osculant.reshape(shaped, [osculant.Reshape(1, [0.5, 1, 0])]).pieces
    assert right.basis.params == (0.5, 1, 0)
    assert_g2(left.export()[0].points, right.export()[0].points)
    given = [osculant.Surface(patch.points, Basis("bezier_like", 3, 0)) for patch in osculant.smooth(patches()).pieces]
    result = osculant.reshape(given, [(0, 0.4, "u")])
    assert (result.ok, result.pieces[0].u.params) == (True, (0.4,))


def test_seam_figures_are_the_angles_between_normals():
    given = patches()
    (report,) = osculant.analyze(given).joints
    assert report.joint[:4] == (0, Side.U_MAX, 1, Side.U_MIN)
    figures = osculant.seam_figures(given, [report.joint], 5)
    a, b = (patch.grid(u, np.linspace(0, 1, 5))[1][0] for patch, u in zip(given, (1, 0)))
    assert_allclose(figures.angles, [np.arccos((a * b).sum(axis=1))], rtol=1e-9)


def test_the_teapot_is_made_g2():
    result = osculant.smooth(real_patches("teapot.bpt"), max_degree=5)
    assert (result.ok, result.reached) == (True, 52)
    assert "... and 12 more" in str(result)

    def along(piece, side):
        t = np.linspace(0.1, 0.9, 9)
        return result.pieces[piece].curvatures(*((side % 2, t) if side < 2 else (t, side % 2)))

    for joint in (report.joint for report in result.joints):
        a, b, order = along(joint.a, joint.a_side), along(joint.b, joint.b_side), -1 if joint.reversed else 1
        assert np.linalg.norm(np.cross(a.normals, b.normals[::order]), axis=1).max() < math.radians(0.05)
        assert abs(abs(a.mean) - abs(b.mean[::order])).max() < 0.01 * abs(a.principal).max()


def test_progress_rises_to_one_on_any_thread():
    fractions = []
    with ThreadPoolExecutor() as pool:
        assert pool.submit(osculant.smooth, patches(), progress=fractions.append).result().ok
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


def test_an_exception_from_progress_cancels():
    fractions = []

    def stop(fraction):
        fractions.append(fraction)
        raise TimeoutError

    with pytest.raises(TimeoutError):
        osculant.smooth(patches(), progress=stop)
    assert len(fractions) == 1


def test_a_call_that_has_no_time_says_so_and_moves_nothing():
    smooth = partial(osculant.smooth, pair(), target="C1", method="bi_objective")
    assert smooth(time_limit=1e9).ok
    assert smooth(time_limit=None).ok
    result = smooth(time_limit=1e-9)
    assert (result.ok, result.joints[0].reason, result.max_move) == (False, Reason.TIME_LIMIT, 0)
    assert "time limit" in str(result).replace("_", " ").lower()


def test_the_default_method_heeds_the_time_limit_too():
    result = osculant.smooth(patches(), time_limit=1e-9)
    assert (result.ok, result.joints[0].reason, result.max_move) == (False, Reason.TIME_LIMIT, 0)


def test_ctrl_c_inside_the_library_cancels(monkeypatch, capfd):
    library, statuses = osculant._library._LIBRARY, []
    smooth_surfaces = library.osculant_smooth_surfaces
    raise_signal = getattr(ctypes.CDLL(None), "raise")

    def interrupted(*arguments):
        # No Python runs between the two C calls, so the signal is still pending when the library first calls back.
        calls = [partial(raise_signal, int(signal.SIGINT)), partial(smooth_surfaces, *arguments)]
        statuses.extend(map(methodcaller("__call__"), calls))
        return statuses[-1]

    monkeypatch.setattr(library, "osculant_smooth_surfaces", interrupted)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            osculant.smooth(patches())
    finally:
        signal.signal(signal.SIGINT, previous)
    assert statuses == [0, osculant._abi.CANCELLED]
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"targt": "G1"}, TypeError, "targt is no option. The options are target, "),
        ({"target": 2}, ValueError, "target = 2 is none of G0, G1"),
        ({"method": Hold.ENDS}, ValueError, "none of LEAST_MOVEMENT"),
        ({"max_degree": -1}, ValueError, "max_degree = -1"),
        ({"crease_angle": "5"}, ValueError, "crease_angle = '5' is not a real number"),
        ({"fairness": -1}, ValueError, "fairness"),
        ({"time_limit": -1}, ValueError, "time_limit = -1"),
        ({"pins": [(0, -1)]}, ValueError, r"pins\[0\].point = -1"),
        ({"pins": [0]}, TypeError, r"pins\[0\] = 0 is neither a Pin"),
        ({"joints": [(0, Side.U_MAX, 1, 0)]}, ValueError, r"joints\[0\].a_side = Side.U_MAX is none of START, END"),
        ({"joints": [(0, 1, 2, 0)]}, ValueError, r"joints\[0\]"),
        ({"neighbours": [Neighbour(0, 1, [3, 1], [[1, 0]] * 2)]}, ValueError, r"directions has shape \(2, 2\)"),
        ({"mirrors": [Mirror((0, 0), (1, 0), piece=0)]}, ValueError, "both or neither"),
        ({"pieces": [Curve(LEFT), *patches()]}, TypeError, r"pieces\[1\] is a Surface, but must be a Curve"),
    ],
)
def test_a_bad_request_is_named(arguments, error, message):
    with pytest.raises(error, match=message):
        osculant.smooth(**{"pieces": pair(), **arguments})
