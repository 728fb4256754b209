//! What is shown of each family. Sweeps run from red to violet.

use std::f64::consts::PI;

use osculant::{Basis, Family};

use crate::common::Result;
use crate::models;
use crate::plate::Plate;

const CUBIC: &[[f64; 2]] = &[[0.0, 0.0], [0.7, 3.4], [3.1, 3.4], [4.0, 0.0]];
const QUARTIC: &[[f64; 2]] = &[[0.6, 0.0], [0.0, 2.2], [2.0, 3.6], [4.0, 2.2], [3.4, 0.0]];

pub fn plates() -> Result<[Plate; 4]> {
    let sweep = |family, degree, values: [f64; 5], params: fn(f64) -> Vec<f64>| {
        values.iter().map(|&value| Basis::new(family, degree, &params(value))).collect::<osculant::Result<Vec<_>>>()
    };
    Ok([
        Plate {
            name: "q-bezier",
            captions: [
                "The cubic basis at λ1 = λ3 = −3 and 1",
                "λ1 = λ3 from −3 to 1, with λ2 = 0",
                "A letter of quartics, joined G2",
            ],
            sweep: sweep(Family::QBezier, 3, [-3.0, -2.0, -1.0, 0.0, 1.0], |lambda| vec![lambda, 0.0, lambda])?,
            polygon: CUBIC,
            model: models::letter()?,
        },
        Plate {
            name: "bezier-like",
            captions: ["The cubic basis at λ = −1 and 1", "λ from −1 to 1", "A pear of cubics, joined G2"],
            sweep: sweep(Family::BezierLike, 3, [-1.0, -0.5, 0.0, 0.5, 1.0], |lambda| vec![lambda])?,
            polygon: CUBIC,
            model: models::pear()?,
        },
        Plate {
            name: "c-bezier",
            captions: [
                "The cubic basis at α near 0 and 1.75π",
                "All three α from near 0 to 1.75π",
                "A wing whose nose is an exact arc, joined G2",
            ],
            sweep: sweep(Family::CBezier, 3, [1e-9, 0.9, 1.25, 1.5, 1.75], |turns| vec![turns * PI; 3])?,
            polygon: CUBIC,
            model: models::wing()?,
        },
        Plate {
            name: "adjustable",
            captions: [
                "The basis for k = 2, s = 1 at α = 0.2 and 1",
                "α from 0.2 to 1",
                "Curves that touch a polygon, G2 as built",
            ],
            sweep: sweep(Family::Adjustable, 4, [0.2, 0.4, 0.6, 0.8, 1.0], |alpha| vec![2.0, 1.0, alpha])?,
            polygon: QUARTIC,
            model: models::flower()?,
        },
    ])
}
