//! Zebra stripes: surfaces as mirrors in a striped tunnel.
//!
//! The stripes break where a seam is not G1, turn a corner where it is not G2, and otherwise flow.

use nalgebra::Rotation3;
use osculant::{Surface, mesh_surfaces};

use super::{Result, Vec2, Vec3, bounds};

/// Samples a pixel, each way.
const FINENESS: usize = 3;
/// How far, in pixels, the mesh may stray from the surfaces. Stripes magnify what it does to the normals.
const CHORD_TOLERANCE: f64 = 0.02;
/// Dark stripes from one end of the tunnel to the other.
const STRIPES: f64 = 12.0;
/// The colours of the darkest and the lightest of `SHADES`. So few keep the file small.
const COLOURS: [[f64; 3]; 2] = [[14.0, 27.0, 50.0], [255.0; 3]];
const SHADES: usize = 96;

/// A picture of panels side by side, each a view of a model with z up.
pub struct Zebra {
    width: usize,
    height: usize,
    /// For each sample, its height towards the viewer and its brightness.
    samples: Vec<(f64, f64)>,
}

/// Where a model is seen from, and how large it appears.
#[derive(Clone, Copy)]
pub struct View {
    rotation: Rotation3<f64>,
    middle: Vec2,
    scale: f64,
}

/// A corner of a triangle: where it lies in the picture, and its normal as the viewer sees it.
type Vertex = (Vec3, Vec3);

impl View {
    /// Shows `surfaces` as large as fits `size` pixels, from `turn` degrees round them and `rise` degrees above.
    pub fn fitting(surfaces: &[Surface], turn: f64, rise: f64, size: Vec2) -> Result<Self> {
        let rotation =
            Rotation3::new(Vec3::x() * (rise - 90.0).to_radians()) * Rotation3::new(Vec3::z() * turn.to_radians());
        let turned = |surface: &Surface| {
            let points = surface.points().chunks(3).map(|point| rotation * Vec3::from_row_slice(point));
            let points: Vec<f64> = points.flat_map(<[f64; 3]>::from).collect();
            Surface::new(surface.u().clone(), surface.v().clone(), &points, surface.weights())?.bounding_box()
        };
        let boxes = surfaces.iter().map(turned).collect::<osculant::Result<Vec<_>>>()?;
        let (middle, extent) = bounds(boxes.into_iter().flatten().map(|[x, y, _]| Vec2::new(x, y)));
        Ok(Self { rotation, middle, scale: size.component_div(&extent).min() })
    }
}

impl Zebra {
    pub fn new(width: usize, height: usize) -> Self {
        let (width, height) = (width * FINENESS, height * FINENESS);
        Self { width, height, samples: vec![(f64::NEG_INFINITY, 1.0); width * height] }
    }

    /// Draws a model round the pixel `centre`.
    pub fn draw(&mut self, surfaces: &[Surface], view: View, centre: Vec2) -> Result<()> {
        let place = |(point, normal): Vertex| {
            let seen = (view.rotation * point - view.middle.push(0.0)) * view.scale;
            (Vec3::new(centre.x + seen.x, centre.y - seen.y, seen.z) * FINENESS as f64, view.rotation * normal)
        };
        let mesh = mesh_surfaces(surfaces, CHORD_TOLERANCE / view.scale, None)?;
        let vertices = mesh.positions.iter().zip(&mesh.normals).map(|(&point, &normal)| (point.into(), normal.into()));
        let vertices: Vec<Vertex> = vertices.map(place).collect();
        mesh.triangles.iter().for_each(|triangle| self.triangle(triangle.map(|vertex| vertices[vertex as usize])));
        Ok(())
    }

    /// Draws a dark line with round ends between two pixels.
    pub fn stroke(&mut self, from: Vec2, to: Vec2, width: f64) {
        let (from, to, radius) = (from * FINENESS as f64, to * FINENESS as f64, width * FINENESS as f64 / 2.0);
        for (index, at) in self.samples_in(from.inf(&to).add_scalar(-radius), from.sup(&to).add_scalar(radius)) {
            let along = ((at - from).dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0);
            if (at - from.lerp(&to, along)).norm() <= radius {
                self.samples[index] = (f64::INFINITY, 0.05);
            }
        }
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let (width, height, lightest) = (self.width / FINENESS, self.height / FINENESS, (SHADES - 1) as f64);
        let pixel = |index: usize| {
            let first = (index / width * self.width + index % width) * FINENESS;
            let samples = (0..FINENESS).flat_map(|row| &self.samples[first + row * self.width..][..FINENESS]);
            (samples.map(|sample| sample.1).sum::<f64>() / FINENESS.pow(2) as f64 * lightest).round() as u8
        };
        let [dark, light] = COLOURS.map(Vec3::from);
        let colour =
            |shade: usize| <[u8; 3]>::from(dark.lerp(&light, shade as f64 / lightest).map(|value| value as u8));
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette((0..SHADES).flat_map(colour).collect::<Vec<_>>());
        encoder.set_compression(png::Compression::High);
        encoder.set_filter(png::Filter::NoFilter);
        encoder.write_header()?.write_image_data(&(0..width * height).map(pixel).collect::<Vec<_>>())?;
        Ok(bytes)
    }

    fn triangle(&mut self, vertices: [Vertex; 3]) {
        let [a, b, c] = vertices.map(|vertex| vertex.0.xy());
        let area = (b - a).perp(&(c - a));
        for (index, at) in self.samples_in(a.inf(&b).inf(&c), a.sup(&b).sup(&c)) {
            let shares = [(b, c), (c, a), (a, b)].map(|(from, to)| (from - at).perp(&(to - at)) / area);
            let mix = |part: fn(&Vertex) -> Vec3| (0..3).map(|i| part(&vertices[i]) * shares[i]).sum::<Vec3>();
            if shares.iter().all(|share| *share >= 0.0) && mix(|v| v.0).z > self.samples[index].0 {
                self.samples[index] = (mix(|v| v.0).z, brightness(mix(|v| v.1)));
            }
        }
    }

    /// The index and the place of each sample in a box.
    fn samples_in(&self, low: Vec2, high: Vec2) -> impl Iterator<Item = (usize, Vec2)> + use<> {
        let (width, columns) = (self.width, low.x as usize..(high.x as usize + 1).min(self.width));
        let rows = low.y as usize..(high.y as usize + 1).min(self.height);
        rows.flat_map(move |y| columns.clone().map(move |x| (y * width + x, Vec2::new(x as f64, y as f64))))
    }
}

/// What a mirror with this normal shows the viewer, who looks down z. A soft light brings out the form.
fn brightness(normal: Vec3) -> f64 {
    let normal = normal.try_normalize(0.0).unwrap_or(Vec3::z()) * normal.z.signum();
    let reflected = normal * (2.0 * normal.z) - Vec3::z();
    // Slanted stripes cross the seams of both directions.
    let height = reflected.dot(&Vec3::new(0.74, 0.64, 0.2).normalize()).clamp(-1.0, 1.0).asin();
    let stripe = ((2.0 * STRIPES * height).sin() * 12.0 + 0.5).clamp(0.0, 1.0);
    let light = normal.dot(&Vec3::new(-0.4, 0.5, 0.77)).max(0.0);
    (0.16 * light.powi(4)) * (1.0 - stripe) + (0.5 + 0.47 * light) * stripe
}
