// Small solids for the tests, each with one kind of seam.
#pragma once

#include <Geom_Curve.hxx>
#include <TopoDS_Face.hxx>
#include <functional>
#include <gp_Pnt2d.hxx>
#include <vector>

using Height = std::function<double(double x, double y)>;
using Outline = std::vector<gp_Pnt2d>;

// The graph of a cubic over a polygon. Its parameters are turned by `degrees` against x and y, and just cover the
// polygon: so an upright rectangle has borders at 0 degrees, and trims at any other angle.
TopoDS_Face roof(const Height &height, const Outline &outline, double degrees);

Outline rectangle(double x0, double x1, double y0 = 0, double y1 = 10);

// The solid between z = 0 and the roofs, which cover -10 <= x <= 10, 0 <= y <= 10. Its walls are planes.
TopoDS_Shape house(const std::vector<TopoDS_Face> &roofs);

Handle(Geom_Curve) bezier(const std::vector<gp_Pnt> &poles);
Handle(Geom_Curve) segment(const gp_Pnt &from, const gp_Pnt &to);
Handle(Geom_Curve) arc(const gp_Pnt &from, const gp_Vec &tangent, const gp_Pnt &to);

// A sketch in z = 0, swept along z. Straight lines through `corners` close it.
TopoDS_Shape pad(const std::vector<Handle(Geom_Curve)> &curves, const std::vector<gp_Pnt> &corners);

// The face that a curve sweeps out about z: a cylinder, cone, sphere or torus if it can be, or else a revolution.
TopoDS_Face turned(const Handle(Geom_Curve) & profile);

// The solid within round faces, whose open ends are closed by planes.
TopoDS_Shape vase(const TopoDS_Face &belly, const TopoDS_Face &neck);

// With a fillet on every edge.
TopoDS_Shape rounded(const TopoDS_Shape &solid, double radius);

// 10 by 8 by 6, with fillets of radius 2.
TopoDS_Shape rounded_box();
