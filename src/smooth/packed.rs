//! A joint's report while the goals are still held. That of two curve ends is mostly zeros, and packs into a third.

use super::report::{JointKind, JointReport, Measure, Outcome, Reason};
use crate::continuity::{Joint, Target};
use crate::memory::{Boxed, List};

pub(super) enum Packed {
    Ends(Ends),
    Whole(Boxed<JointReport>),
}

/// The report on a G joint between two curve ends.
pub(super) struct Ends {
    pieces: [u32; 2],
    sides: [u8; 2],
    order: u8,
    /// Gap, angle and curvature step, before and after.
    figures: [[f64; 3]; 2],
    /// The G and the C order, before and after.
    orders: [[Option<u8>; 2]; 2],
    outcome: Outcome,
    reason: Option<Reason>,
    point: [f64; 3],
}

impl Packed {
    pub fn new(report: &JointReport) -> Self {
        let (joint, measures) = (&report.joint, [&report.before, &report.after]);
        let ends = Ends {
            pieces: [joint.a as u32, joint.b as u32],
            sides: [joint.a_side as u8, joint.b_side as u8],
            order: joint.target.map_or(0, Target::order) as u8,
            figures: measures.map(|measure| [measure.gap, measure.angle, measure.curvature]),
            orders: measures.map(|measure| [measure.g_order, measure.c_order].map(|order| Some(order? as u8))),
            outcome: report.outcome,
            reason: report.reason,
            point: report.worst_point,
        };
        if ends.unpack() == *report { Self::Ends(ends) } else { Self::Whole(Boxed::new(*report)) }
    }

    pub fn unpack_all(joints: &[Self]) -> Vec<JointReport> {
        let unpack = |packed: &Self| match packed {
            Self::Ends(ends) => ends.unpack(),
            Self::Whole(report) => **report,
        };
        joints.iter().map(unpack).collect::<List<_>>().into()
    }
}

impl Ends {
    #[inline]
    fn unpack(&self) -> JointReport {
        let measure = |k: usize| {
            let ([gap, angle, curvature], [g_order, c_order]) = (self.figures[k], self.orders[k]);
            Measure { gap, angle, curvature, g_order: g_order.map(usize::from), c_order: c_order.map(usize::from) }
        };
        let ([a, b], [a_side, b_side]) = (self.pieces, self.sides);
        let joint = Joint::new(a as usize, a_side.into(), b as usize, b_side.into());
        JointReport {
            joint: Joint { target: Some(Target::G(self.order.into())), ..joint },
            kind: JointKind::Sides,
            a_range: [0.0; 2],
            b_range: [0.0; 2],
            before: measure(0),
            after: measure(1),
            outcome: self.outcome,
            reason: self.reason,
            worst_at: [0.0; 3],
            worst_point: self.point,
            tip: [0.0; 2],
        }
    }
}
