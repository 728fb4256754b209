//! Surfaces as triangles.
//!
//! Each surface is cut along a grid of its own. Stitching then adds its neighbours' vertices to its edges, and a
//! cell that has gained some is drawn as a fan round its middle.

use super::steps::steps;
use crate::error::Result;
use crate::geometry::{Surface, Vec3};
use crate::memory::{List, insist};

/// Triangles over several surfaces.
///
/// Each vertex belongs to one surface, so a crease keeps a normal for each side. Vertices that meet have equal
/// positions, bit for bit.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// For each vertex, its point.
    pub positions: Vec<[f64; 3]>,
    /// For each vertex, its surface's unit normal, as [`Surface::grid`] gives it.
    pub normals: Vec<[f64; 3]>,
    /// For each vertex, its u and v.
    pub parameters: Vec<[f64; 2]>,
    /// For each triangle, its vertices, anticlockwise as seen from the side that the normals point to.
    pub triangles: Vec<[u32; 3]>,
    /// For each triangle, the index of its surface. These never fall.
    pub surfaces: Vec<u32>,
}

impl Mesh {
    /// Adds a vertex at every pair of `u` and `v`, and returns the index of the first.
    pub(super) fn add_vertices(&mut self, surface: &Surface, u: &[f64], v: &[f64]) -> Result<usize> {
        let (first, count) = (self.positions.len(), u.len() * v.len());
        for vectors in [&mut self.positions, &mut self.normals] {
            insist(vectors.try_reserve(count));
            vectors.resize(first + count, [0.0; 3]);
        }
        insist(self.parameters.try_reserve(count));
        self.parameters.extend(u.iter().flat_map(|&u| v.iter().map(move |&v| [u, v])));
        let (positions, normals) = (&mut self.positions[first..], &mut self.normals[first..]);
        surface.grid(u, v, Some(positions.as_flattened_mut()), Some(normals.as_flattened_mut()))?;
        Ok(first)
    }

    /// Adds a triangle, unless two of its corners are one point, as beside a pole.
    fn add_triangle(&mut self, surface: u32, vertices: [usize; 3]) {
        let [a, b, c] = vertices.map(|vertex| self.positions[vertex]);
        if a != b && b != c && c != a {
            insist(self.triangles.try_reserve(1).and(self.surfaces.try_reserve(1)));
            self.triangles.push(vertices.map(|vertex| vertex as u32));
            self.surfaces.push(surface);
        }
    }

    pub(super) fn position(&self, vertex: usize) -> Vec3 {
        self.positions[vertex].into()
    }
}

/// The part of a mesh that lies on one surface.
pub(super) struct Sheet<'a> {
    pub surface: &'a Surface,
    /// The parameters of the grid's lines. One along a possible crease is double, for the normals on its two sides.
    pub lines: [List<f64>; 2],
    /// For each side, the vertices that it has gained from its neighbours, by rising parameter along it.
    pub gained: [List<(f64, usize)>; 4],
    /// The grid's first vertex.
    first: usize,
}

impl<'a> Sheet<'a> {
    pub fn new(surface: &'a Surface, tolerance: f64, first: usize) -> Result<Self> {
        let mut lines = steps(surface.net(), surface.pieces(), tolerance)?;
        for (lines, basis) in lines.iter_mut().zip(&surface.net().bases) {
            let creases = (1..basis.span_count()).filter(|&span| basis.smoothness_before(span) == 0);
            lines.extend(creases.map(|span| basis.breaks()[span].next_down()));
            lines.sort_unstable_by(f64::total_cmp);
        }
        Ok(Self { surface, lines, gained: Default::default(), first })
    }

    pub fn vertex_count(&self) -> usize {
        self.lines[0].len() * self.lines[1].len()
    }

    pub fn vertex(&self, [i, j]: [usize; 2]) -> usize {
        self.first + i * self.lines[1].len() + j
    }

    pub fn add_grid(&self, mesh: &mut Mesh) -> Result<()> {
        mesh.add_vertices(self.surface, &self.lines[0], &self.lines[1])?;
        // The two lines of a crease take the positions of the later.
        let later = |lines: &[f64]| {
            let is_double = |index: usize| lines.get(index + 1) == Some(&lines[index].next_up());
            (0..lines.len()).map(|index| index + usize::from(is_double(index))).collect::<List<_>>()
        };
        let columns = later(&self.lines[1]);
        for (i, row) in later(&self.lines[0]).into_iter().enumerate() {
            for (j, &column) in columns.iter().enumerate() {
                mesh.positions[self.vertex([i, j])] = mesh.positions[self.vertex([row, column])];
            }
        }
        Ok(())
    }

    pub fn add_triangles(&self, index: u32, mesh: &mut Mesh) -> Result<()> {
        let ([u, v], mut ring) = (&self.lines, List::new());
        for (i, j) in (0..u.len() - 1).flat_map(|i| (0..v.len() - 1).map(move |j| (i, j))) {
            let [a, b, c, d] = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(|at| self.vertex(at));
            let gained = |side: usize| self.gained_by([i, j], side).iter().map(|gained| gained.1);
            ring.clear();
            ring.extend([a].into_iter().chain(gained(2)).chain([b]).chain(gained(1)));
            ring.extend([c].into_iter().chain(gained(3).rev()).chain([d]).chain(gained(0).rev()));
            if ring.len() > 4 {
                let middle = mesh.add_vertices(self.surface, &[u[i].midpoint(u[i + 1])], &[v[j].midpoint(v[j + 1])])?;
                ring.push(a);
                ring.windows(2).for_each(|pair| mesh.add_triangle(index, [pair[0], pair[1], middle]));
            } else {
                let length = |from, to| (mesh.position(from) - mesh.position(to)).norm_squared();
                let halves = if length(a, c) <= length(b, d) { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] };
                halves.into_iter().for_each(|triangle| mesh.add_triangle(index, triangle));
            }
        }
        Ok(())
    }

    /// The vertices that a cell has gained on one of the sheet's sides.
    fn gained_by(&self, cell: [usize; 2], side: usize) -> &[(f64, usize)] {
        let (across, along, gained) = (side / 2, 1 - side / 2, &self.gained[side]);
        if cell[across] != side % 2 * (self.lines[across].len() - 2) {
            return &[];
        }
        let before = |line: usize| gained.partition_point(|gained| gained.0 < self.lines[along][line]);
        &gained[before(cell[along])..before(cell[along] + 1)]
    }
}
