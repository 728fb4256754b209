//! Before beside after: curvature combs for outlines, zebra stripes for patches.

use osculant::{Curve, Surface};

use crate::common::plot::{Comb, Frame};
use crate::common::svg::{COOL, FAINT, INK, Svg, WARM};
use crate::common::zebra::{View, Zebra};
use crate::common::{Result, Vec2};

/// Each contour before and after, with combs of one scale, as SVG.
pub fn combs(name: &str, before: &[Vec<Curve>], after: &[Vec<Curve>]) -> Result<String> {
    let (columns, cell) = if before.len() == 1 { (1, 600.0) } else { (before.len().min(3), 260.0) };
    let (width, top) = (2.0 * cell * columns as f64, 70.0);
    let mut svg = Svg::new(width, top + cell * before.len().div_ceil(columns) as f64);
    svg.text(Vec2::new(width / 2.0, 26.0), 15.0, FAINT, &format!("{name}: curvature combs"));
    for (index, (before, after)) in before.iter().zip(after).enumerate() {
        let comb = Comb::suiting(before, 0.11)?;
        let reach = [comb.reach(before)?, comb.reach(after)?].concat();
        let mut frame = Frame::fitting(reach, Vec2::zeros(), Vec2::repeat(0.92 * cell));
        for (side, (curves, colour, label)) in
            [(before, WARM, "before"), (after, COOL, "after")].into_iter().enumerate()
        {
            let (column, row) = ((2 * (index % columns) + side) as f64, (index / columns) as f64);
            frame.centre = Vec2::new((column + 0.5) * cell, top + (row + 0.5) * cell);
            comb.draw(&mut svg, frame, curves, colour)?;
            if index < columns {
                svg.text(Vec2::new(frame.centre.x, 58.0), 22.0, INK, label);
            }
        }
    }
    Ok(svg.finish())
}

/// The patches before and after, from one view, as PNG.
pub fn stripes(before: &[Surface], after: &[Surface]) -> Result<Vec<u8>> {
    let mut zebra = Zebra::new(1400, 840);
    let view = View::fitting(before, 17.0, 20.0, Vec2::new(640.0, 730.0))?;
    for (surfaces, label, x) in [(before, "before", 350.0), (after, "after", 1050.0)] {
        zebra.draw(surfaces, view, Vec2::new(x, 445.0))?;
        caption(&mut zebra, label, Vec2::new(x, 50.0));
    }
    zebra.png()
}

/// Writes a word in lines and arcs, centred on its baseline at `at`. Its small letters are 2 units high.
fn caption(zebra: &mut Zebra, word: &str, at: Vec2) {
    const UNIT: f64 = 7.5;
    let line = |x0, y0, x1, y1| vec![Vec2::new(x0, y0), Vec2::new(x1, y1)];
    let arc = |x: f64, y: f64, from: i32, to: i32| -> Vec<Vec2> {
        let angles = (from..=to).step_by(10).map(|degrees| f64::from(degrees).to_radians());
        angles.map(|angle| Vec2::new(x + angle.cos(), y + angle.sin())).collect()
    };
    let letter = |letter: char| match letter {
        'a' => (2.0, vec![arc(1.0, 1.0, 0, 360), line(2.0, 0.0, 2.0, 2.0)]),
        'b' => (1.9, vec![arc(1.0, 1.0, 0, 360), line(0.0, 0.0, 0.0, 3.1)]),
        'e' => (1.9, vec![arc(1.0, 1.0, 0, 320), line(0.0, 1.0, 2.0, 1.0)]),
        'f' => (1.1, vec![arc(1.4, 2.1, 90, 180), line(0.4, 0.0, 0.4, 2.1), line(0.0, 2.0, 1.2, 2.0)]),
        'r' => (1.0, vec![arc(1.0, 1.0, 80, 180), line(0.0, 0.0, 0.0, 2.0)]),
        't' => (1.1, vec![arc(1.3, 1.0, 180, 260), line(0.3, 1.0, 0.3, 2.7), line(-0.1, 2.0, 1.1, 2.0)]),
        _ => (1.9, vec![arc(1.0, 1.0, 0, 360)]),
    };
    let gap = 0.65;
    let mut left = -word.chars().map(|c| letter(c).0 + gap).sum::<f64>() / 2.0;
    for (width, strokes) in word.chars().map(letter) {
        let place = |point: Vec2| at + Vec2::new(left + point.x, -point.y) * UNIT;
        for pair in strokes.iter().flat_map(|stroke| stroke.windows(2)) {
            zebra.stroke(place(pair[0]), place(pair[1]), 2.2);
        }
        left += width + gap;
    }
}
