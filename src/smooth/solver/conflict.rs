//! Finding the goals that cannot all be met, and letting go of as few as will end the conflict.
//!
//! Left alone, a conflict drives its weights up until every step is too short for the rest of the part.

use super::attempt::GoalState;
use super::contact::Contact;
use super::problem::Problem;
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
        let part = &self.unknowns.part;
        let slots = |contact: &Contact| {
            contact.link.pieces().map(|piece| part.slot(piece)).filter(|&slot| part.members[slot].moves).collect()
        };
        let slots: List<List<usize>> = self.contacts.iter().map(slots).collect();
        let (mut contacts_of, mut presses) =
            (list![List::new(); part.members.len()], list![[false; 2]; part.members.len()]);
        slots.iter().enumerate().for_each(|(index, own)| own.iter().for_each(|&slot| contacts_of[slot].push(index)));
        self.bodies.iter().for_each(|body| presses[body.slot] = body.presses());
        let beside = |index: usize| slots[index].iter().flat_map(|&slot| contacts_of[slot].iter().copied());
        let mut is_relieved = list![false; part.members.len()];
        for suspect in suspects {
            let rivals = beside(suspect).filter(|&index| self.contacts[index].releasable_order().is_some());
            let rank =
                |index: usize| if index == suspect && sign != Sign::Blockage { f64::INFINITY } else { pulls[index] };
            let Some(rival) = rivals.max_by(|&a, &b| rank(a).total_cmp(&rank(b))) else { continue };
            if slots[suspect].iter().chain(&slots[rival]).all(|&slot| !is_relieved[slot]) {
                let [at_limit, at_floor] = [0, 1].map(|k| slots[rival].iter().any(|&slot| presses[slot][k]));
                self.contacts[rival].let_go([at_limit, at_floor || sign == Sign::Blockage], &self.clusters);
                beside(rival).flat_map(|index| &slots[index]).for_each(|&slot| is_relieved[slot] = true);
            }
        }
        let contacts = self.contacts.iter_mut().zip(&slots);
        contacts.filter(|(_, own)| own.iter().any(|&slot| is_relieved[slot])).for_each(|(contact, _)| contact.relax());
        let has_released = is_relieved.contains(&true);
        self.bodies.iter_mut().filter(|body| is_relieved[body.slot]).for_each(|body| body.breaks = 0);
        has_released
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
