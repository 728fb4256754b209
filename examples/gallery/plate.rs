//! One family's picture, in three panels.

use osculant::{Basis, Curve};

use crate::common::plot::{Comb, Frame, control_points};
use crate::common::svg::{COOL, FAINT, INK, Svg};
use crate::common::{Result, Vec2, spaced};

const PANEL: f64 = 330.0;
const COLOURS: [&str; 5] = ["#e2603b", "#e5a330", "#5aa861", "#1b93a3", "#5457b8"];

pub struct Plate {
    /// The name of its file.
    pub name: &'static str,
    /// What stands under the basis, the sweep and the model.
    pub captions: [&'static str; 3],
    /// Five bases of one degree. The first and the last are drawn as functions too.
    pub sweep: Vec<Basis>,
    /// The control points that the sweep's curves share.
    pub polygon: &'static [[f64; 2]],
    pub model: Vec<Curve>,
}

impl Plate {
    pub fn draw(&self) -> Result<String> {
        let mut svg = Svg::new(3.0 * PANEL, PANEL);
        let centre = |panel: usize| Vec2::new((panel as f64 + 0.5) * PANEL, 0.46 * PANEL);
        self.draw_basis(&mut svg, centre(0))?;
        self.draw_sweep(&mut svg, centre(1))?;
        let comb = Comb::suiting(&self.model, 0.09)?;
        let frame = Frame::fitting(comb.reach(&self.model)?, centre(2), Vec2::new(0.92, 0.84) * PANEL);
        comb.draw(&mut svg, frame, &self.model, COOL)?;
        for (panel, caption) in self.captions.iter().enumerate() {
            svg.text(Vec2::new(centre(panel).x, 0.96 * PANEL), 13.0, INK, caption);
        }
        Ok(svg.finish())
    }

    fn draw_basis(&self, svg: &mut Svg, centre: Vec2) -> Result<()> {
        let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]].map(Vec2::from);
        let frame = Frame::fitting(square, centre, Vec2::repeat(0.76 * PANEL));
        svg.lines([square.map(|corner| frame.place(corner))], FAINT, 0.7);
        for end in [0, self.sweep.len() - 1] {
            let (basis, t) = (&self.sweep[end], spaced(&self.sweep[end], 48));
            let mut values = vec![0.0; t.len() * basis.count()];
            basis.eval(&t, 0, &mut values, None)?;
            let graph = |function: usize| -> Vec<Vec2> {
                let heights = values.iter().skip(function).step_by(basis.count());
                t.iter().zip(heights).map(|(&t, &height)| frame.place(Vec2::new(t, height))).collect()
            };
            svg.lines((0..basis.count()).map(graph), COLOURS[end], 1.6);
        }
        Ok(())
    }

    fn draw_sweep(&self, svg: &mut Svg, centre: Vec2) -> Result<()> {
        let curve = |basis: &Basis| Curve::new(basis.clone(), 2, self.polygon.as_flattened(), None);
        let polygon = control_points(&curve(&self.sweep[0])?);
        let frame = Frame::fitting(polygon.iter().copied(), centre, Vec2::new(0.84, 0.76) * PANEL);
        let polygon: Vec<Vec2> = polygon.into_iter().map(|point| frame.place(point)).collect();
        svg.lines([&polygon], FAINT, 0.8);
        for (basis, colour) in self.sweep.iter().zip(COLOURS) {
            svg.lines([frame.trace(&curve(basis)?)?], colour, 1.8);
        }
        polygon.iter().for_each(|&point| svg.dot(point, 3.0, FAINT));
        Ok(())
    }
}
