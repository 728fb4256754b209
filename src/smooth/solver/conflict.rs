//! Finding the goals that cannot all be met, and letting go of as few as will end the conflict.
//!
//! Left alone, a conflict drives its weights up until every step is too short for the rest of the part.

use super::attempt::GoalState;
use super::contact::Contact;
use super::problem::Problem;
use crate::continuity::Edge;
use crate::memory::{List, list};

/// Why a conflict is suspected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    /// None yet, unless the last step foresaw a residual that no sensible move removes.
    Forecast,
    /// Heavier weights no longer help.
    Stall,
    /// Every step breaks some piece.
    Blockage,
    /// The last step took a cautious piece too far.
    Wildness,
}

impl Problem<'_> {
    /// Lets go of one order of one goal at each conflict, and says whether there was any to let go of.
    /// After a stall, `measured` holds the goals as they stand.
    pub fn release(&mut self, sign: Sign, measured: &[GoalState]) -> bool {
        // What a full step would leave tells a goal in conflict from one that is only held up.
        let pull = |contact: &Contact| match sign {
            Sign::Blockage => contact.strain,
            _ => self.descent.forecast()[contact.clusters.clone()].iter().sum(),
        };
        let pulls: List<f64> = self.contacts.iter().map(pull).map(rough).collect();
        let mut suspects = self.suspects(sign, &pulls, measured);
        if suspects.is_empty() {
            return false;
        }
        suspects.sort_by(|&a, &b| pulls[b].total_cmp(&pulls[a]));
        let (slots, regions) = self.regions();
        let (mut contacts_of, mut is_relieved) = (list![List::new(); slots.len()], list![false; slots.len()]);
        regions.iter().enumerate().for_each(|(index, own)| own.iter().for_each(|&at| contacts_of[at].push(index)));
        let mut presses = list![[false; 2]; self.unknowns.part.members.len()];
        self.bodies.iter().for_each(|body| presses[body.slot] = body.presses());
        let beside = |index: usize| regions[index].iter().flat_map(|&at| contacts_of[at].iter().copied());
        for suspect in suspects {
            if regions[suspect].iter().any(|&at| is_relieved[at]) {
                continue;
            }
            let rivals = beside(suspect).filter(|&index| self.contacts[index].releasable_order().is_some());
            let rank =
                |index: usize| if index == suspect && sign != Sign::Blockage { f64::INFINITY } else { pulls[index] };
            let Some(rival) = rivals.max_by(|&a, &b| rank(a).total_cmp(&rank(b))) else { continue };
            if regions[rival].iter().all(|&at| !is_relieved[at]) {
                let [at_limit, at_floor] = [0, 1].map(|k| regions[rival].iter().any(|&at| presses[slots[at]][k]));
                self.contacts[rival].let_go([at_limit, at_floor || sign == Sign::Blockage], &self.clusters);
                beside(rival).flat_map(|index| &regions[index]).for_each(|&at| is_relieved[at] = true);
            }
        }
        let contacts = self.contacts.iter_mut().zip(&regions);
        contacts.filter(|(_, own)| own.iter().any(|&at| is_relieved[at])).for_each(|(contact, _)| contact.relax());
        let relieved: List<usize> = (0..slots.len()).filter(|&at| is_relieved[at]).map(|at| slots[at]).collect();
        let bodies = self.bodies.iter_mut();
        bodies.filter(|body| relieved.binary_search(&body.slot).is_ok()).for_each(|body| body.breaks = 0);
        !relieved.is_empty()
    }

    /// The places for which goals compete: patches, and the spans of curves. Returns the slot of each, rising, and
    /// for each contact those that it moves.
    fn regions(&self) -> (List<usize>, List<List<usize>>) {
        let (part, by_span) = (&self.unknowns.part, self.job.task.has_curves());
        let (mut slots, mut firsts) = (List::new(), List::new());
        for (slot, member) in part.members.iter().enumerate() {
            firsts.push(slots.len());
            slots.resize(slots.len() + if by_span { member.net.bases[0].span_count() } else { 1 }, slot);
        }
        let region = |edge: Edge| {
            let (slot, member) = (part.slot(edge.piece), &part.members[part.slot(edge.piece)]);
            member.moves.then(|| firsts[slot] + if by_span { edge.span(&member.net) } else { 0 })
        };
        (slots, self.contacts.iter().map(|contact| contact.link.edges().filter_map(region).collect()).collect())
    }

    /// The contacts that are in a conflict.
    fn suspects(&self, sign: Sign, pulls: &[f64], measured: &[GoalState]) -> List<usize> {
        let all = 0..self.contacts.len();
        let strongest = |share: f64, counts: &dyn Fn(usize) -> bool| {
            let counted = all.clone().filter(|&index| counts(index));
            let most = counted.clone().map(|index| pulls[index]).fold(0.0, f64::max);
            counted.filter(|&index| pulls[index] >= share * most).collect()
        };
        match sign {
            Sign::Forecast => all.filter(|&index| self.contacts[index].is_hopeless(pulls[index])).collect(),
            Sign::Stall => strongest(1e-3, &|index| self.contacts[index].is_defeated(&measured[index].figures)),
            Sign::Wildness => strongest(0.3, &|index| {
                let part = &self.unknowns.part;
                let mut pieces = self.contacts[index].link.pieces();
                pieces.any(|piece| part.members[part.slot(piece)].is_cautious) && self.contacts[index].is_unmet()
            }),
            Sign::Blockage => {
                let most_breaks = self.bodies.iter().map(|body| body.breaks).max().unwrap_or(0);
                let blocking = self.bodies.iter().filter(|body| 2 * body.breaks > most_breaks);
                let pieces: List<usize> = blocking.map(|body| self.unknowns.part.members[body.slot].piece).collect();
                let is_blocking = |piece: usize| pieces.binary_search(&piece).is_ok();
                all.filter(|&index| self.contacts[index].link.pieces().any(is_blocking)).collect()
            }
        }
    }
}

/// A number to about three digits. Twins in a symmetric model then tie, and their order decides, not rounding.
pub(super) fn rough(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & !((1 << 42) - 1))
}
