"""Triangles over several surfaces."""

from __future__ import annotations

import ctypes
from typing import TYPE_CHECKING, Iterable, NamedTuple

from . import _abi
from ._convert import copied, real
from ._library import call, make
from ._piece import handles
from ._surface import Surface

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from ._convert import Floats


class Mesh(NamedTuple):
    """For each vertex its point, unit normal and (u, v); for each triangle its three vertices and its surface."""

    positions: Floats
    normals: Floats
    parameters: Floats
    triangles: NDArray[np.uint32]
    surfaces: NDArray[np.uint32]


def mesh(surfaces: Iterable[Surface], tolerance: float, *, join_distance: float = 0.0) -> Mesh:
    """A mesh within `tolerance` of the surfaces, with no cracks where their edges lie within `join_distance`."""
    given = list(surfaces)
    distances = real("tolerance", tolerance), real("join_distance", join_distance)
    made = make("mesh", "mesh_surfaces", *handles("surfaces", given, Surface), *distances)
    data = _abi.MeshData(size=ctypes.sizeof(_abi.MeshData))
    call("mesh_data", made, data)
    return Mesh(
        copied(data.positions, data.vertex_count, 3),
        copied(data.normals, data.vertex_count, 3),
        copied(data.parameters, data.vertex_count, 2),
        copied(data.triangles, data.triangle_count, 3),
        copied(data.surfaces, data.triangle_count),
    )
