//! A plain evaluator of every family, straight from the definitions: the Cox-de Boor
//! recurrence and the quotient rule. It shares neither code nor method with the library.

use osculant::ffi::{OSCULANT_FAMILY_BEZIER, OSCULANT_FAMILY_BSPLINE};

use super::{Basis, Curve, Point, Surface};

impl Basis {
    /// The first function that acts at `t`, and `[derivative][function]` from that one on. At a knot the span
    /// that starts there counts.
    pub fn functions(&self, t: f64, order: usize) -> (usize, Vec<Vec<f64>>) {
        let degree = self.degree;
        let knots = match self.family {
            OSCULANT_FAMILY_BEZIER => &Self::clamped(degree, &[0.0, 1.0]).params,
            OSCULANT_FAMILY_BSPLINE => &self.params,
            _ => return (0, self.shape_functions(t, order)),
        };
        let spans = || (degree..self.count()).filter(|&i| knots[i] < knots[i + 1]);
        let span = spans().rfind(|&i| knots[i] <= t).or(spans().next()).unwrap();
        let derivative = |k: usize| {
            let mut values = vec![if k > degree { 0.0 } else { 1.0 }];
            for n in 1..=degree {
                let mut next = vec![0.0; n + 1];
                for (i, value) in values.iter().enumerate() {
                    let (low, high) = (knots[span + i + 1 - n], knots[span + i + 1]);
                    let (falling, rising) = if n + k > degree { (-(n as f64), n as f64) } else { (high - t, t - low) };
                    next[i] += value * falling / (high - low);
                    next[i + 1] += value * rising / (high - low);
                }
                values = next;
            }
            values
        };
        (span - degree, (0..=order).map(derivative).collect())
    }
}

impl Curve {
    pub fn point(&self, t: f64) -> Point {
        self.derivatives(t, 0)[0]
    }

    /// The point and its derivatives up to `order`.
    pub fn derivatives(&self, t: f64, order: usize) -> Vec<Point> {
        let control = |i: usize, _| (self.points[i], self.weights.as_ref().map(|weights| weights[i]));
        let constant = [(0, vec![vec![1.0]])];
        blend(self.basis.functions(t, order), &constant, order, control).iter().map(|row| row[0]).collect()
    }
}

impl Surface {
    pub fn point(&self, u: f64, v: f64) -> Point {
        self.derivatives(u, v, 0)[0][0]
    }

    /// `[i][j]` is the derivative taken `i` times along u and `j` times along v, for `i + j <= order`.
    pub fn derivatives(&self, u: f64, v: f64, order: usize) -> Vec<Vec<Point>> {
        let control = |i: usize, j: usize| (self.points[i][j], self.weights.as_ref().map(|weights| weights[i][j]));
        let rows = if self.v.varies_by_row() { self.u.count() } else { 1 };
        let along_v: Vec<_> = (0..rows).map(|row| self.v.in_row(row).functions(v, order)).collect();
        blend(self.u.functions(u, order), &along_v, order, control)
    }

    /// The unit normal, or NaN where the first derivatives give none.
    pub fn normal(&self, u: f64, v: f64) -> Point {
        let derivatives = self.derivatives(u, v, 1);
        derivatives[1][0].normalize().cross(&derivatives[0][1].normalize()).normalize()
    }
}

/// `rows` holds the functions along v: once for all rows, or once for each.
fn blend(
    (first_u, along_u): (usize, Vec<Vec<f64>>),
    rows: &[(usize, Vec<Vec<f64>>)],
    order: usize,
    control: impl Fn(usize, usize) -> (Point, Option<f64>),
) -> Vec<Vec<Point>> {
    let first_v = rows[0].0;
    // Sums are taken from a point nearby, so that a shape far from the origin loses no digits.
    let (origin, rational) = (control(first_u, first_v).0, control(first_u, first_v).1.is_some());
    let mut points = vec![Vec::new(); order + 1];
    let mut weights = vec![Vec::new(); order + 1];
    for (i, functions_u) in along_u.iter().enumerate() {
        for j in 0..rows[0].1.len().min(order - i + 1) {
            let (mut point, mut weight) = (Point::zeros(), 0.0);
            for (a, function_u) in functions_u.iter().enumerate() {
                for (b, function_v) in rows[(first_u + a) % rows.len()].1[j].iter().enumerate() {
                    let (control_point, control_weight) = control(first_u + a, first_v + b);
                    let share = function_u * function_v * control_weight.unwrap_or(1.0);
                    point += (control_point - origin) * share;
                    weight += share;
                }
            }
            weights[i].push(weight);
            if rational {
                for (a, b) in (0..=i).flat_map(|a| (0..=j).map(move |b| (a, b))).skip(1) {
                    point -= points[i - a][j - b] * (binomial(i, a) * binomial(j, b) * weights[a][b]);
                }
                point /= weights[0][0];
            }
            points[i].push(point);
        }
    }
    points[0][0] += origin;
    points
}

pub(super) fn binomial(n: usize, k: usize) -> f64 {
    (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product::<f64>().round()
}
