//! The fairest displacement of one face that meets some linear conditions. Each control point moves along the normal
//! there, so it has one unknown.

use super::super::super::objective;
use super::super::super::part::Part;
use super::super::super::settings::HEAVIEST;
use super::super::super::unknowns::Unknowns;
use crate::cholesky::{Block, Cholesky};
use crate::error::Result;
use crate::geometry::Vec3;
use crate::memory::{List, list};

/// A sum of the control points' moves `along` a direction, each times its share, is to come within `tolerance` of
/// `target`.
pub(super) struct Tie {
    pub shares: List<(usize, f64)>,
    pub along: Vec3,
    pub target: f64,
    pub tolerance: f64,
}

impl Tie {
    /// The same along x, y and z.
    pub fn in_all_directions(&self) -> List<Self> {
        [Vec3::x(), Vec3::y(), Vec3::z()]
            .map(|along| Self { shares: self.shares.clone(), along, ..*self })
            .into_iter()
            .collect()
    }
}

/// A block on some columns, each once and rising.
fn block_on(mut columns: List<usize>) -> Block {
    columns.sort_unstable();
    columns.dedup();
    Block::new(columns)
}

fn place(block: &Block, column: usize) -> usize {
    block.columns.partition_point(|&own| own < column)
}

/// The moves of the control points of a part's one member, if there are any. The ties of a station share a list.
pub(super) fn displacement(
    part: &Part,
    unknowns: &Unknowns,
    stations: &[List<Tie>],
    price: f64,
) -> Result<Option<List<Vec3>>> {
    let (member, progress) = (&part.members[0], &part.task.progress);
    // The unknowns of x show which points move together.
    let own = unknowns.columns(&(0..member.net.count() as u32).collect::<List<_>>(), 0..1);
    let rank = |column: u32| own.partition_point(|&other| other < column);
    let terms = |point: usize| unknowns.terms(point as u32, 0).iter().map(|&(column, share)| (rank(column), share));
    let mut directions = list![Vec3::zeros(); own.len()];
    for (point, normal) in member.net.control_normals().iter().enumerate() {
        terms(point).for_each(|(column, share)| directions[column] += normal * share.abs());
    }
    directions.iter_mut().for_each(|own| *own = own.try_normalize(0.0).unwrap_or(Vec3::z()));

    let (mut blocks, mut diagonal) = (List::new(), list![0.0; own.len()]);
    for cell in objective::cells(member, 1.0, &[], &[], progress)? {
        let mut block = block_on(cell.terms(unknowns, 0).map(|term| rank(term.1)).collect());
        let placed = |(point, column, share): (usize, u32, f64)| {
            (point, place(&block, rank(column)), directions[rank(column)] * share)
        };
        let placed: List<_> = cell.terms(unknowns, 0).map(placed).collect();
        for (a, b) in placed.iter().flat_map(|a| placed.iter().map(move |b| (a, b))) {
            block.matrix[a.1 * block.columns.len() + b.1] += cell.entry(a.0, b.0) * a.2.dot(&b.2);
        }
        let entries = block.matrix.iter().step_by(block.columns.len() + 1);
        block.columns.iter().zip(entries).for_each(|(&column, entry)| diagonal[column] += entry);
        blocks.push(block);
    }

    // Each tie as a row of its station's block, scaled so that a unit of it costs a unit of the objective.
    let mut rows = List::new();
    for ties in stations {
        progress.tick()?;
        let points = ties.iter().flat_map(|tie| &tie.shares);
        let block = block_on(points.flat_map(|own| terms(own.0)).map(|term| term.0).collect());
        for tie in ties {
            let mut row = list![0.0; block.columns.len()];
            for &(point, share) in &tie.shares {
                terms(point).for_each(|(column, part)| row[place(&block, column)] += share * part);
            }
            row.iter_mut().zip(&block.columns).for_each(|(entry, &own)| *entry *= tie.along.dot(&directions[own]));
            let squares = row.iter().zip(&block.columns).map(|(entry, &own)| entry * entry / diagonal[own]);
            let scale = squares.sum::<f64>().sqrt().recip();
            row.iter_mut().for_each(|entry| *entry *= scale);
            rows.extend(scale.is_finite().then_some((blocks.len(), row, tie.target * scale, tie.tolerance * scale)));
        }
        blocks.push(block);
    }
    let effort = rows.iter().map(|row| row.2.abs()).fold(0.0, f64::max);
    let mut forces = list![0.0; own.len()];
    for (block, row, target, tolerance) in rows {
        let weight = (price * effort / tolerance).min(HEAVIEST);
        blocks[block].add_square(&row, weight);
        blocks[block].columns.iter().zip(&row).for_each(|(&column, entry)| forces[column] += weight * entry * target);
    }

    let Some(cholesky) = Cholesky::of_blocks(own.len(), &blocks, progress)? else { return Ok(None) };
    cholesky.solve(&mut forces)?;
    let value = |column: usize| directions[column] * forces[column];
    let moves = (0..member.net.count()).map(|point| terms(point).map(|(column, share)| value(column) * share).sum());
    Ok(Some(moves.collect::<List<Vec3>>()).filter(|moves| moves.iter().all(|own| own.sum().is_finite())))
}
