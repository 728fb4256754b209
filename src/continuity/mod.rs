//! Finding joints, and measuring them.

mod box_tree;
mod edge;
mod find_joints;
mod find_seams;
mod gauge;
mod groups;
mod high_order;
mod joint;
mod link;
mod measure;
mod ribbon;
mod seam;
mod section;
mod target;
mod trace;

pub(crate) use box_tree::BoxTree;
pub(crate) use edge::{Edge, jet_entries};
pub(crate) use find_joints::{find_curve_joints, find_inner_joints};
pub(crate) use find_seams::{Side, find_seams, match_sides};
pub(crate) use gauge::{DEFAULT_GAP, Gauge, angle_between};
pub(crate) use groups::Groups;
pub(crate) use high_order::highest_order;
pub use joint::{Joint, Mirror, Neighbour};
pub(crate) use link::{Link, Partner, Plane, Sample};
pub(crate) use measure::Figures;
pub(crate) use ribbon::Ribbon;
pub(crate) use seam::{Seam, spread};
pub(crate) use section::{Jet, ORDERS, Section, partial, perpendiculars, square_to};
pub use target::Target;
pub(crate) use trace::Trace;
