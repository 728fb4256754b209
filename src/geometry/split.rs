//! Splitting a shape into parts that meet exactly.

use super::{Curve, Direction, Net, Surface};
use crate::error::{Result, ensure};
use crate::limits::{check_numbers, check_piece_count};
use crate::memory::List;

impl Curve {
    /// The parts between the parameters `t`, which rise strictly inside the domain. Each is as [`Self::cut`] makes
    /// it, and starts on the very bits with which the one before ends.
    pub fn split(&self, t: &[f64]) -> Result<Vec<Self>> {
        Ok(split(self.net(), 0, t)?.into_iter().map(Self::from_net).collect::<List<_>>().into())
    }
}

impl Surface {
    /// [`Curve::split`] in one direction.
    pub fn split(&self, direction: Direction, t: &[f64]) -> Result<Vec<Self>> {
        Ok(split(self.net(), direction as usize, t)?.into_iter().map(Self::from_net).collect::<List<_>>().into())
    }
}

fn split(net: &Net, axis: usize, t: &[f64]) -> Result<List<Net>> {
    check_piece_count(t.len() + 1)?;
    check_numbers("t", t)?;
    let [mut previous, end] = net.bases[axis].domain();
    for (index, &t) in t.iter().enumerate() {
        ensure!(previous < t && t < end, "t[{index}] = {t} is outside ({previous}, {end})");
        previous = t;
    }
    let mut parts = List::with_capacity(t.len() + 1);
    add_parts(net.made_refinable(axis)?.cut(axis, net.bases[axis].domain())?, axis, t, &mut parts)?;
    Ok(parts)
}

/// Splits at the middle parameter first, so that many cuts of a long spline do not each read all of it.
fn add_parts(net: Net, axis: usize, t: &[f64], parts: &mut List<Net>) -> Result<()> {
    if t.is_empty() {
        parts.push(net);
        return Ok(());
    }
    let (middle, [start, end]) = (t.len() / 2, net.bases[axis].domain());
    let (low, mut high) = (net.cut(axis, [start, t[middle]])?, net.cut(axis, [t[middle], end])?);
    for line in 0..net.bases[1 - axis].count() {
        let last = low.index(axis, low.bases[axis].count() - 1, line);
        high.set_weighted(high.index(axis, 0, line), (low.point(last), low.weight(last)));
    }
    add_parts(low, axis, &t[..middle], parts)?;
    add_parts(high, axis, &t[middle + 1..], parts)
}
