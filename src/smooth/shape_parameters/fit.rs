//! The least change of parameters, within their ranges, that fulfils a list of wishes: Gauss-Newton steps under a
//! rising penalty. A family offers no derivatives by its parameters, so they are taken by differences.

use super::wishes::Wish;
use crate::cholesky::{Cholesky, dot};
use crate::error::Result;
use crate::eval::Products;
use crate::geometry::Net;
use crate::memory::{List, list};
use crate::smooth::survey::Task;

/// The weights of the residuals against the change, in turn.
const WEIGHTS: [f64; 5] = [1e2, 1e4, 1e6, 1e8, 1e10];
const STEPS_A_WEIGHT: usize = 12;
/// A difference of a residual, or a change of a parameter, below this is rounding.
const NOISE: f64 = 1e-12;

struct Parameter {
    /// The piece's place in the set.
    slot: usize,
    axis: usize,
    index: usize,
    start: f64,
    range: [f64; 2],
}

/// The parameters at some point of the fit, and what follows from them.
struct State {
    values: List<f64>,
    nets: List<Net>,
    /// For each wish.
    residuals: List<List<f64>>,
}

pub(super) struct Fit<'a> {
    task: &'a Task<'a>,
    pieces: &'a [usize],
    /// By rising slot.
    parameters: List<Parameter>,
    /// Each with the parameters that it can depend on, rising.
    wishes: List<(Wish<'a>, List<usize>)>,
}

impl<'a> Fit<'a> {
    pub fn new(task: &'a Task<'a>, pieces: &'a [usize], wishes: List<Wish<'a>>) -> Self {
        let mut parameters = List::new();
        for (slot, &piece) in pieces.iter().enumerate() {
            for (axis, basis) in task.nets[piece].bases.iter().enumerate() {
                for (index, &start) in basis.params().iter().enumerate() {
                    parameters.extend(basis.continuous_range(index).map(|range| Parameter {
                        slot,
                        axis,
                        index,
                        start,
                        range,
                    }));
                }
            }
        }
        let with_parameters = |wish: Wish<'a>| {
            let slots = wish.pieces().into_iter().filter_map(|piece| pieces.binary_search(&piece).ok());
            let first_of = |slot: usize| parameters.partition_point(|parameter| parameter.slot < slot);
            let mut own: List<usize> = slots.flat_map(|slot| first_of(slot)..first_of(slot + 1)).collect();
            own.sort_unstable();
            own.dedup();
            (wish, own)
        };
        let wishes = wishes.into_iter().map(with_parameters).filter(|wish| !wish.1.is_empty()).collect();
        Self { task, pieces, parameters, wishes }
    }

    /// The set's nets with the best parameters found.
    pub fn run(&self) -> Result<List<Net>> {
        let inputs = || self.pieces.iter().map(|&piece| self.task.nets[piece].clone()).collect();
        let starts = self.parameters.iter().map(|parameter| parameter.start).collect();
        let Some(mut state) = self.state(starts)?.filter(|_| !self.wishes.is_empty()) else { return Ok(inputs()) };
        // A parameter that no wish depends on still needs its diagonal entry, so each has a block of its own.
        let singles = (0..self.parameters.len()).map(|number| list![number as u32]);
        let of_wishes = self.wishes.iter().map(|wish| wish.1.iter().map(|&number| number as u32).collect());
        let blocks: List<List<u32>> = of_wishes.chain(singles).collect();
        let mut equations =
            Cholesky::new(self.parameters.len(), blocks.iter().map(List::as_slice), &self.task.progress)?;
        // The last steps forget the start, and so remove what is left of the residuals.
        for (weight, pull) in WEIGHTS.map(|weight| (weight, 1.0)).into_iter().chain([(1e10, 0.0)]) {
            for _ in 0..STEPS_A_WEIGHT {
                self.task.progress.advance(0.03)?;
                let Some(next) = self.step(&state, weight, pull, &mut equations)? else { break };
                state = next;
            }
        }
        let settle =
            |(&value, own): (&f64, &Parameter)| if (value - own.start).abs() < NOISE { own.start } else { value };
        let values = state.values.iter().zip(&self.parameters).map(settle).collect();
        Ok(self.state(values)?.map_or_else(inputs, |state| state.nets))
    }

    /// A step that lowers `pull |change|² + weight |residuals|²`, if there is one.
    fn step(&self, state: &State, weight: f64, pull: f64, equations: &mut Cholesky) -> Result<Option<State>> {
        let changes =
            |state: &State| state.values.iter().zip(&self.parameters).map(|(now, own)| now - own.start).collect();
        let merit = |state: &State| {
            let changes: List<f64> = changes(state);
            pull * dot(&changes, &changes) + weight * state.residuals.iter().map(|own| dot(own, own)).sum::<f64>()
        };
        let columns = self.columns(state)?;
        let mut gradient: List<f64> = changes(state);
        gradient.iter_mut().for_each(|change| *change *= pull);
        for (((_, own), columns), residuals) in self.wishes.iter().zip(&columns).zip(&state.residuals) {
            own.iter().zip(columns).for_each(|(&number, column)| gradient[number] += weight * dot(column, residuals));
        }
        let Some(step) = self.bounded_step(state, &columns, &gradient, weight, equations)? else { return Ok(None) };
        if step.iter().all(|change| change.abs() < if pull > 0.0 { 1e-9 } else { 1e-16 }) {
            return Ok(None);
        }
        for length in (0..16).map(|halvings| 0.5f64.powi(halvings)) {
            let moved = state.values.iter().zip(&step).zip(&self.parameters);
            let values = moved.map(|((now, step), own)| (now + length * step).clamp(own.range[0], own.range[1]));
            if let Some(next) = self.state(values.collect())?.filter(|next| merit(next) < merit(state)) {
                return Ok(Some(next));
            }
        }
        Ok(None)
    }

    /// The Gauss-Newton step, without the parameters that it or the gradient would push out of their range.
    fn bounded_step(
        &self,
        state: &State,
        columns: &[List<List<f64>>],
        gradient: &[f64],
        weight: f64,
        equations: &mut Cholesky,
    ) -> Result<Option<List<f64>>> {
        let leaves =
            |number: usize, way: f64| state.values[number] == self.parameters[number].range[usize::from(way > 0.0)];
        let mut is_stopped: List<bool> =
            gradient.iter().enumerate().map(|(number, slope)| leaves(number, -slope)).collect();
        let mut products = Products::new();
        loop {
            let rows_of = |((_, own), columns): (&(Wish, List<usize>), &List<List<f64>>)| {
                let entry =
                    |row: usize, k: usize| if is_stopped[own[k]] { 0.0 } else { weight.sqrt() * columns[k][row] };
                (0..columns[0].len() * own.len()).map(|place| entry(place / own.len(), place % own.len())).collect()
            };
            let rows: List<List<f64>> = self.wishes.iter().zip(columns).map(rows_of).collect();
            let fill = |block: usize, matrix: &mut [f64]| match self.wishes.get(block) {
                Some((_, own)) => products.add_gram(&rows[block], own.len(), matrix),
                None => matrix[0] = 1.0,
            };
            if !equations.factorize(fill)? {
                return Ok(None);
            }
            let downhill = |(slope, &is_stopped): (&f64, &bool)| if is_stopped { 0.0 } else { -slope };
            let mut step: List<f64> = gradient.iter().zip(&is_stopped).map(downhill).collect();
            equations.solve(&mut step)?;
            let leaving: List<usize> = (0..step.len()).filter(|&k| step[k] != 0.0 && leaves(k, step[k])).collect();
            if leaving.is_empty() {
                return Ok(step.iter().all(|change| change.is_finite()).then_some(step));
            }
            leaving.into_iter().for_each(|number| is_stopped[number] = true);
        }
    }

    /// For each wish and each of its parameters, the derivative of the residuals.
    fn columns(&self, state: &State) -> Result<List<List<List<f64>>>> {
        let column = |wish: &Wish, now: &[f64], number: usize| {
            let (own, value) = (&self.parameters[number], state.values[number]);
            let at = |value: f64| {
                let mut params = List::from(state.nets[own.slot].bases[own.axis].params());
                params[own.index] = value;
                let net = state.nets[own.slot].reshaped(own.axis, &params).ok()?;
                let net_of = |piece| if piece == self.pieces[own.slot] { &net } else { self.net(&state.nets, piece) };
                Some(wish.residuals(net_of, &self.task.gauge)).filter(|all| dot(all, all).is_finite())
            };
            // A parameter that acts through its square has no slope at zero, and only a long stride finds its effect.
            let slopes = [1e-6, 0.05].into_iter().filter_map(|stride: f64| {
                let stride = stride * (own.range[1] - own.range[0]).min(10.0);
                let [low, high] = [-stride, stride].map(|way| (value + way).clamp(own.range[0], own.range[1]));
                let slope = |(low, high): (f64, f64)| if (high - low).abs() < NOISE { 0.0 } else { high - low };
                let differences = at(low)?.into_iter().zip(at(high)?).map(slope);
                Some(differences.map(|difference| difference / (high - low)).collect::<List<f64>>())
            });
            let mut slopes = slopes.take(if value == own.start { 2 } else { 1 });
            slopes.find(|column| column.iter().any(|&slope| slope != 0.0)).unwrap_or_else(|| list![0.0; now.len()])
        };
        let of_wish = |((wish, own), now): (&(Wish, List<usize>), &List<f64>)| {
            self.task.progress.tick()?;
            Ok(own.iter().map(|&number| column(wish, now, number)).collect())
        };
        self.wishes.iter().zip(&state.residuals).map(of_wish).collect()
    }

    /// The state at these values, unless a rational piece does not allow them.
    fn state(&self, values: List<f64>) -> Result<Option<State>> {
        self.task.progress.tick()?;
        let mut nets: List<Net> = self.pieces.iter().map(|&piece| self.task.nets[piece].clone()).collect();
        let pairs: List<(&Parameter, f64)> = self.parameters.iter().zip(values.iter().copied()).collect();
        for run in pairs.chunk_by(|a, b| (a.0.slot, a.0.axis) == (b.0.slot, b.0.axis)) {
            let (net, axis) = (&mut nets[run[0].0.slot], run[0].0.axis);
            let mut params = List::from(net.bases[axis].params());
            run.iter().for_each(|(own, value)| params[own.index] = *value);
            if *params != *net.bases[axis].params() {
                let Ok(reshaped) = net.reshaped(axis, &params) else { return Ok(None) };
                *net = reshaped;
            }
        }
        let residuals = |(wish, _): &(Wish, _)| wish.residuals(|piece| self.net(&nets, piece), &self.task.gauge);
        let residuals = self.wishes.iter().map(residuals).collect();
        Ok(Some(State { values, nets, residuals }))
    }

    fn net<'n>(&'n self, nets: &'n [Net], piece: usize) -> &'n Net {
        self.pieces.binary_search(&piece).map_or(self.task.nets[piece], |slot| &nets[slot])
    }
}
