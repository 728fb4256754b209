"""Judges splines by the vertices that Blender evaluates. It knows nothing of knots, or of the add-on."""

import math

import bpy
import numpy as np
from numpy.polynomial import polynomial


def _mesh(item):
    """The vertices in the world, and the edges."""
    if item.type != "CURVES":
        evaluated = item.evaluated_get(bpy.context.evaluated_depsgraph_get())
        mesh = evaluated.to_mesh()
        vertices = np.empty((len(mesh.vertices), 3), np.float32)
        mesh.vertices.foreach_get("co", vertices.ravel())
        edges, matrix = {tuple(edge.vertices) for edge in mesh.edges}, np.array(item.matrix_world)
        evaluated.to_mesh_clear()
        return vertices @ matrix[:3, :3].T + matrix[:3, 3], edges

    tree = bpy.data.node_groups.new("Wire", "GeometryNodeTree")
    if hasattr(tree, "interface"):
        tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    else:
        tree.outputs.new("NodeSocketGeometry", "Geometry")
    source, wire, out = map(tree.nodes.new, ("GeometryNodeObjectInfo", "GeometryNodeCurveToMesh", "NodeGroupOutput"))
    source.inputs["Object"].default_value = item
    tree.links.new(source.outputs["Geometry"], wire.inputs[0])
    tree.links.new(wire.outputs[0], out.inputs[0])
    holder = bpy.data.objects.new("Wire", bpy.data.meshes.new("Wire"))
    holder.modifiers.new("Wire", "NODES").node_group = tree
    bpy.context.collection.objects.link(holder)
    vertices, edges = _mesh(holder)
    bpy.data.objects.remove(holder)
    matrix = np.array(item.matrix_world)
    return vertices @ matrix[:3, :3].T + matrix[:3, 3], edges


def lines(item):
    """The vertices of each curve."""
    vertices, edges = _mesh(item)
    starts = [index for index in range(1, len(vertices)) if not {(index - 1, index), (index, index - 1)} & edges]
    return np.split(vertices, starts)


def grids(item):
    """The vertices of each surface, as `[u, v, 3]`."""
    vertices, _ = _mesh(item)
    shapes = [(s.point_count_u * s.resolution_u, s.point_count_v * s.resolution_v, 3) for s in item.data.splines]
    parts = np.split(vertices, np.cumsum([u * v for u, v, _ in shapes])[:-1])
    return [part.reshape(shape) for part, shape in zip(parts, shapes)]


def strays(points, line):
    """How far the points lie from a line of vertices."""
    start, step, furthest = line[:-1], np.diff(line, axis=0), 0
    for point in points:
        shares = np.clip(np.sum((point - start) * step, axis=1) / np.maximum(np.sum(step**2, axis=1), 1e-30), 0, 1)
        furthest = max(furthest, np.linalg.norm(start + shares[:, None] * step - point, axis=1).min())
    return furthest


def _derivatives(values, at, degree=5):
    """The value and two derivatives at one index, of a polynomial through evenly spaced values."""
    steps = (np.arange(len(values)) - at) / len(values)
    terms = polynomial.polyfit(steps, values.reshape(len(values), -1), degree)[:3]
    return (terms * [[1], [1], [2]]).reshape(3, *values.shape[1:])


def _figures(ends, size):
    (a, back, before), (b, ahead, after) = ends
    angle = math.degrees(math.atan2(np.linalg.norm(np.cross(back, ahead)), -back @ ahead))
    scale = max(np.linalg.norm(before), np.linalg.norm(after), 1 / size)
    return np.array([np.linalg.norm(a - b), angle, np.linalg.norm(before - after) / scale])


def _size(*parts):
    return np.linalg.norm(np.ptp(np.concatenate([part.reshape(-1, 3) for part in parts]), axis=0))


def joint(a, b, reach=None):
    """The gap, the angle in degrees and the relative step in curvature, where line `a` ends and `b` starts.

    They are read from `reach` vertices on either side, or else a sixth of the line. These must lie within one span.
    """
    ends = []
    for line in (a[::-1], b):
        _, first, second = _derivatives(line[: reach or len(line) // 6], 0, 7)
        tangent = first / np.linalg.norm(first)
        ends.append((line[0], tangent, (second - (second @ tangent) * tangent) / (first @ first)))
    return _figures(ends, _size(a, b))


def seam(a, b, reach=16):
    """The worst of the same, where grid `a`'s last row meets `b`'s first."""
    worst = np.zeros(3)
    for column in np.linspace(0, a.shape[1] - 1, 17, dtype=int):
        start, ends = min(max(column - 5, 0), a.shape[1] - 11), []
        for grid in (a[::-1], b):
            across = _derivatives(grid[:reach, start : start + 11], 0)
            (_, su, suu), (sv, suv, _), (svv, _, _) = _derivatives(across.swapaxes(0, 1), column - start)
            # The direction square to the seam is su + slide * sv.
            slide = -(su @ sv) / (sv @ sv)
            square, normal = su + slide * sv, np.cross(su, sv) / np.linalg.norm(np.cross(su, sv))
            bend = (suu + 2 * slide * suv + slide**2 * svv) @ normal / (square @ square)
            ends.append((grid[0, column], square / np.linalg.norm(square), bend * normal))
        worst = np.maximum(worst, _figures(ends, _size(a, b)))
    return worst


def order(figures):
    """By the library's default tolerances, and a gap that 32 bits can close. -1 is a gap."""
    gap, angle, step = figures
    return -1 if gap > 1e-5 else 0 if angle > 0.05 else 1 if step > 0.01 else 2
