"""What becomes of splines that are made anew with other points."""

from typing import NamedTuple

from .binding import Unsuitable
from .model import Model
from .net import Net


class Rebuilt(NamedTuple):
    """Each old net and its new one, how far they lie apart at most, and how many joints were lost to rounding."""

    pairs: list[tuple[Net, Net]]
    deviation: float
    short: int
    corners: int = 0


def allowance(nets: list[Net], tolerance: float) -> float:
    """What is left of the tolerance once Blender has rounded the points."""
    rounding = Model(nets, [], 0.0).rounding
    if tolerance <= 2 * rounding:
        name = nets[0].item.name
        raise Unsuitable(
            f"Blender's 32-bit coordinates cannot hold {name} so finely: raise Tolerance above {2 * rounding:.2g}."
        )
    return tolerance - rounding


def alone(net: Net) -> Model:
    """With all its own joints, those of a polygon too."""
    return Model([net], net.joints(0), 0.0)
