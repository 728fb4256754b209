//! The first step of every call: all the links of a model, measured, each with what is wanted of it.

use super::goal::{Entry, Goal};
use super::options::{Options, check_pieces};
use super::report::JointKind;
use crate::continuity::{
    Edge, Figures, Gauge, Joint, Link, Partner, Ribbon, Sample, Target, find_curve_joints, find_inner_joints,
    find_seams, spread,
};
use crate::error::{Result, ensure};
use crate::geometry::{Bounds, Net};
use crate::memory::{List, list};
use crate::progress::Progress;

/// What stays the same through a call.
pub(super) struct Task<'a> {
    pub nets: &'a [&'a Net],
    /// The diagonal of each piece's box.
    pub sizes: List<f64>,
    pub has_knots: bool,
    pub options: &'a Options<'a>,
    pub gauge: Gauge,
    pub progress: Progress<'a>,
}

/// The goals of a model.
pub(super) struct Survey {
    pub goals: List<Goal>,
    /// For each piece, whether each of its sides has a joint.
    pub joined: List<[bool; 4]>,
}

impl<'a> Task<'a> {
    pub fn new(nets: &'a [&'a Net], options: &'a Options<'a>) -> Result<Self> {
        let progress = Progress::new(options.progress).with_time_limit(options.time_limit);
        check_pieces(nets)?;
        options.check(nets).map_err(|error| error.within("options"))?;
        let (mut sizes, mut has_knots) = (List::with_capacity(nets.len()), false);
        let boxes = nets.iter().map(|net| {
            let bounds = Bounds::of(net.points());
            sizes.push(bounds.diagonal());
            has_knots |= net.cell_count() > 1;
            bounds
        });
        let gauge = options.gauge(boxes.reduce(Bounds::union).unwrap_or(Bounds::of([])));
        Ok(Self { nets, sizes, has_knots, options, gauge, progress })
    }

    pub fn has_curves(&self) -> bool {
        self.nets.first().is_none_or(|net| net.is_curve())
    }

    /// The goals of the joints that are listed or found, and of the options' neighbours and mirrors and the kinks.
    pub fn survey(&self, joints: Option<&[Joint]>) -> Result<Survey> {
        let Self { nets, options, gauge, .. } = self;
        let goals = List::with_capacity(joints.map_or(0, <[_]>::len));
        let mut survey = Survey { goals, joined: list![[false; 4]; nets.len()] };
        for (index, joint) in joints.unwrap_or_default().iter().enumerate() {
            let links = joint.links(nets, gauge, options.target);
            for (stretch, link) in
                links.map_err(|error| error.within(format_args!("joints[{index}]")))?.into_iter().enumerate()
            {
                let mut entry = Entry::new(JointKind::Sides, 0);
                entry.continues = stretch > 0;
                survey.add(self.goal(link, Some(entry))?);
            }
        }
        if joints.is_none() {
            let links = self.find()?;
            survey.goals.reserve(links.len());
            for link in links {
                let entry = Entry::new(JointKind::Sides, 0);
                survey.add(self.found(self.goal(link, Some(entry))?));
            }
        }
        for (index, neighbour) in options.neighbours.iter().enumerate() {
            let link = neighbour.link(nets, gauge, options.target);
            let link = link.map_err(|error| error.within(format_args!("options.neighbours[{index}]")))?;
            let entry = Entry::new(JointKind::Neighbour, index);
            survey.add(self.goal(link, Some(entry))?);
        }
        for (index, mirror) in options.mirrors.iter().enumerate() {
            let links = mirror.links(nets, gauge, options.target, |edge| !survey.joined[edge.piece][edge.side]);
            for link in links.map_err(|error| error.within(format_args!("options.mirrors[{index}]")))? {
                let entry = Entry::new(JointKind::Mirror, index);
                let goal = self.goal(link, Some(entry))?;
                survey.add(if mirror.side.is_some() { goal } else { self.found(goal) });
            }
        }
        if self.has_knots {
            self.add_kinks(&mut survey, joints.is_none())?;
        }
        Ok(survey)
    }

    /// Adds what smoothing must not spoil: the joints that a list leaves out, and the far ends.
    pub fn add_kept(&self, survey: &mut Survey, listed: bool) -> Result<()> {
        let target = listed.then(|| self.highest_target(survey));
        if let Some(kept @ Target::G(1..)) = self.options.keep_far_ends {
            for edge in Edge::all(self.nets).filter(|edge| edge.is_far_end(&survey.joined)) {
                let goal = self.goal(self.as_it_is(edge, kept), None)?;
                survey.goals.push(goal.into_kept(&self.gauge));
            }
        }
        if let Some(target) = target
            && survey
                .joined
                .iter()
                .zip(self.nets)
                .any(|(joined, net)| joined[..2 * net.axes()].contains(&false) || !net.is_curve())
        {
            let key = |link: &Link| link.b_edge().map(|b| sorted([(link.a.piece, link.a.side), (b.piece, b.side)]));
            let mut known: List<_> =
                survey.goals.iter().filter(|goal| !goal.link.is_inner()).map(|goal| key(&goal.link)).collect();
            known.sort_unstable();
            let asked = survey.joined.clone();
            for link in self.find()?.into_iter().filter(|link| known.binary_search(&key(link)).is_err()) {
                // Where the caller has joined both sides to others, the list decides how they meet.
                let is_open =
                    link.edges().any(|edge| !asked[edge.piece][edge.side] || !edge.is_whole(self.nets[edge.piece]));
                let link = Link { target: if is_open { target } else { Target::G(0) }, ..link };
                let mut goal = self.goal(link, None)?.into_kept(&self.gauge);
                goal.exact &= is_open;
                survey.goals.push(goal);
            }
        }
        Ok(())
    }

    /// A goal to meet a link's target.
    pub fn goal(&self, link: Link, entry: Option<Entry>) -> Result<Goal> {
        self.progress.tick()?;
        let start = Figures::of(&link, |piece| self.nets[piece], &self.gauge);
        Ok(Goal::smooth(link, entry, start, self.has_curves()))
    }

    fn find(&self) -> Result<List<Link>> {
        let find = if self.has_curves() { find_curve_joints } else { find_seams };
        find(self.nets, &self.gauge, self.options.target, &|| self.progress.tick())
    }

    /// Leaves a found joint a corner if it is sharp. One with no angle at all is reported, not passed over.
    fn found(&self, goal: Goal) -> Goal {
        let angle = goal.start.geometric[1].value;
        if angle > self.options.crease_angle && angle.is_finite() { goal.into_crease() } else { goal }
    }

    fn highest_target(&self, survey: &Survey) -> Target {
        let order = survey.goals.iter().map(|goal| goal.link.order()).max();
        Target::G(order.unwrap_or(0).max(1))
    }

    /// Every knot at which moving control points could open a kink has a goal. Those that are kinks are reported.
    fn add_kinks(&self, survey: &mut Survey, found: bool) -> Result<()> {
        let (asked, is_reported) = (self.options.smooth_kinks, found || self.options.smooth_kinks);
        let target = match self.options.target {
            _ if !is_reported => self.highest_target(survey),
            Target::G(order) => Target::G(order.min(3)),
            parametric => parametric,
        };
        for (piece, net) in self.nets.iter().enumerate() {
            for link in find_inner_joints(piece, net, target) {
                let entry = Entry::new(JointKind::Kink { knot: link.a.at }, 0);
                let mut goal = self.goal(link, None)?;
                let is_kink = !goal.start.meets(&goal.link, &self.gauge);
                goal.entry = (is_kink && is_reported).then_some(entry);
                survey.goals.push(if is_kink && asked { self.found(goal) } else { goal.into_kept(&self.gauge) });
            }
        }
        Ok(())
    }

    /// Above G3 nothing more is solved for, so the order must hold already, or follow from G1.
    pub fn check_high_order(&self, goal: &Goal) -> Result<()> {
        let target = goal.link.target;
        let holds = || self.measure(&goal.link, &goal.start, |piece| self.nets[piece]).g_order == Some(target.order());
        for edge in goal.link.edges().filter(|_| target.order() > 3 && goal.order() > 0 && !holds()) {
            let straight = edge.straight_order(self.nets[edge.piece]);
            ensure!(
                target.order() <= straight,
                "target = {target} needs ends that are straight to that order, but side {} of piece {} is so to order {straight}",
                edge.side,
                edge.piece
            );
        }
        Ok(())
    }

    /// A link that holds an edge to the shape it has now.
    fn as_it_is(&self, a: Edge, target: Target) -> Link {
        let net = self.nets[a.piece];
        let (ribbon, along) = (Ribbon::new(net, a, self.gauge.centre), &net.bases[a.along()]);
        let sample = |fraction: f64| {
            let mut section = ribbon.crossing(a.parameter(fraction), true).section;
            if !net.is_curve() {
                section.terms[1] = section.normal();
            }
            Sample { fraction, section }
        };
        let count = 8 * (along.count() + self.options.max_degree + self.options.max_new_knots.min(32));
        let samples = if net.is_curve() { list![sample(0.0)] } else { spread([0.0, 1.0], count).map(sample).collect() };
        Link::new(a, Partner::Samples(samples), target)
    }
}

impl Survey {
    fn add(&mut self, goal: Goal) {
        goal.link.edges().for_each(|edge| self.joined[edge.piece][edge.side] = true);
        self.goals.push(goal);
    }
}

fn sorted<T: Ord>(mut pair: [T; 2]) -> [T; 2] {
    pair.sort_unstable();
    pair
}
