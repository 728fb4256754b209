//! The `.bpt` and `.outlines` formats, which docs/demo.md describes.

use std::fmt::Write;

use osculant::{Basis, Curve, ExportOptions, Surface, export_surfaces};

use crate::common::Result;
use crate::text::Lines;

const MAX_DEGREE: usize = 32;

pub enum Model {
    /// Closed contours, which may overlap and so are smoothed one at a time.
    Outlines(Vec<Vec<Curve>>),
    Patches(Vec<Surface>),
}

impl Model {
    /// Reads either format. Their second lines tell them apart.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut lines = Lines::new(bytes);
        let count = lines.count("the number of patches or contours")?;
        let (model, pieces) = if lines.next_length() == Some(1) {
            (Self::Outlines((1..=count).map(|i| read_contour(&mut lines, i)).collect::<Result<_>>()?), "contours")
        } else {
            (Self::Patches((1..=count).map(|i| read_patch(&mut lines, i)).collect::<Result<_>>()?), "patches")
        };
        lines.finish(&format!("{count} {pieces}"))?;
        Ok(model)
    }

    /// The model in the format that it was read from. A piece that has gained knots becomes several.
    pub fn write(&self) -> Result<String> {
        let mut form = ExportOptions::new(MAX_DEGREE, 0.0);
        form.bezier_pieces = true;
        let records: Vec<String> = match self {
            Self::Outlines(contours) => {
                contours.iter().map(|curves| write_contour(curves, &form)).collect::<Result<_>>()?
            }
            Self::Patches(patches) => {
                export_surfaces(&patches.iter().collect::<Vec<_>>(), &form)?.0.iter().flat_map(write_patches).collect()
            }
        };
        Ok(format!("{}\n{}", records.len(), records.concat()))
    }
}

fn read_contour(lines: &mut Lines, contour: usize) -> Result<Vec<Curve>> {
    let count = lines.count(&format!("the number of segments of contour {contour}"))?;
    let segment = |segment| {
        let what = format!("segment {segment} of contour {contour}");
        let numbers = lines.any_numbers(&what)?;
        let degree = lines.whole(numbers[0], MAX_DEGREE, &format!("the degree of {what}"))?;
        lines.check_length(&numbers, 2 * degree + 3, &format!("{what}, of degree {degree},"))?;
        Curve::new(Basis::bezier(degree)?, 2, &numbers[1..], None).map_err(|cause| lines.error(cause))
    };
    (1..=count).map(segment).collect()
}

fn read_patch(lines: &mut Lines, patch: usize) -> Result<Surface> {
    let degrees: [f64; 2] = lines.numbers(&format!("the pair of degrees of patch {patch}"))?;
    let [u, v] = degrees.map(|degree| lines.whole(degree, MAX_DEGREE, &format!("a degree of patch {patch}")));
    let (u, v) = (Basis::bezier(u?)?, Basis::bezier(v?)?);
    let point = |point| lines.numbers::<3>(&format!("point {point} of patch {patch}"));
    let points = (1..=u.count() * v.count()).map(point).collect::<Result<Vec<_>>>()?;
    Surface::new(u, v, points.as_flattened(), None).map_err(|cause| lines.error(format!("in patch {patch}, {cause}")))
}

/// The first control point of each Bézier piece.
fn piece_starts(basis: &Basis) -> impl Iterator<Item = usize> + use<> {
    (0..basis.count() - 1).step_by(basis.degree())
}

/// Numbers in the shortest form that reads back to the same bits.
fn spelled(numbers: &[f64]) -> String {
    numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(" ")
}

fn write_contour(curves: &[Curve], form: &ExportOptions) -> Result<String> {
    let mut text = String::new();
    for curve in curves {
        let (curve, _) = curve.export(form)?;
        let degree = curve.basis().degree();
        for start in piece_starts(curve.basis()) {
            writeln!(text, "{degree} {}", spelled(&curve.points()[2 * start..][..2 * (degree + 1)]))?;
        }
    }
    Ok(format!("{}\n{text}", text.lines().count()))
}

fn write_patches(surface: &Surface) -> Vec<String> {
    let (u, v) = (surface.u(), surface.v());
    let patch = |row: usize, column: usize| {
        let indices =
            (row..=row + u.degree()).flat_map(|i| (column..=column + v.degree()).map(move |j| i * v.count() + j));
        let points: String = indices.map(|index| spelled(&surface.points()[3 * index..][..3]) + "\n").collect();
        format!("{} {}\n{points}", u.degree(), v.degree())
    };
    piece_starts(u).flat_map(|row| piece_starts(v).map(move |column| patch(row, column))).collect()
}

#[cfg(test)]
mod tests {
    use osculant::Direction;
    use rand::rngs::ChaCha20Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    const PATCHES: &str = "1\n1 1\n0 0 0\n0 1.5 0\n2 0 -0.25\n2 1.5 1000\n";
    const OUTLINES: &str = "1\n2\n2 0 0 1.5 1000 2 -0.25\n1 2 -0.25 0 0\n";

    fn read_back(bytes: impl AsRef<[u8]>) -> String {
        Model::read(bytes.as_ref()).and_then(|model| model.write()).unwrap_or_else(|cause| cause.to_string())
    }

    #[test]
    fn files_read_the_same_however_they_were_saved() {
        for plain in [PATCHES, OUTLINES] {
            let marked = format!("\u{feff}{plain}");
            let spellings = [
                plain.trim_end().to_owned(),
                marked.clone(),
                plain.replace('\n', "\r\n"),
                plain.replace('\n', "\r"),
                plain.replace(' ', "\t"),
                plain.replace(' ', ","),
                plain.replace(' ', " ; "),
                plain.replace('\n', ",,\n \n"),
                plain.replace('\n', " # 3 more\n// 4\n"),
                format!("Théière, 1975\n{plain}"),
                plain.replace("1000", "1.0E+03").replace("1.5", "+15D-1").replace("-0.25", "\u{2212}.25"),
            ];
            spellings.iter().for_each(|text| assert_eq!(read_back(text), plain, "{text:?}"));
            for text in [plain, &marked] {
                for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                    assert_eq!(read_back(text.encode_utf16().flat_map(unit).collect::<Vec<_>>()), plain);
                }
            }
            assert_eq!(read_back([b"# Th\xe9i\xe8re\n", plain.as_bytes()].concat()), plain);
        }
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        let cases = [
            (String::new(), "no line holds only numbers"),
            (PATCHES.replace("2 1.5 1000\n", ""), "ends after line 5, but point 4 of patch 1 should follow"),
            (PATCHES.replace(" 1000", ""), "line 6: point 4 of patch 1 needs 3 numbers, not 2"),
            (PATCHES.replace('.', ","), "line 4: point 2 of patch 1 needs 3 numbers, not 4 (commas separate"),
            (PATCHES.replace("1000", "NaN"), "line 6: \"NaN\" in point 4"),
            (PATCHES.replace("1 1\n", "1 33\n"), "line 2: a degree of patch 1 is 33"),
            (format!("{PATCHES}\n1 1\n"), "line 8: more follows the 1 patches"),
            (OUTLINES.replace("2 0 0", "3 0 0"), "line 3: segment 1 of contour 1, of degree 3, needs 9 numbers, not 7"),
            (OUTLINES.replacen('1', "1e300", 1), "line 1: the number of patches or contours is"),
            (OUTLINES.replacen('1', "9999999", 1), "ends after line 4"),
        ];
        cases.iter().for_each(|(text, words)| assert!(read_back(text).contains(words), "{}", read_back(text)));
    }

    #[test]
    fn a_file_that_is_cut_inside_a_character_is_refused() {
        let bytes: Vec<u8> = PATCHES.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert!(read_back(&bytes[..bytes.len() - 5]).starts_with("line 6: \"10\u{fffd}\" in point 4"));
    }

    /// The file after a few random edits.
    fn mangled(seed: u64, file: &str) -> Vec<u8> {
        const WORDS: [&str; 16] = [
            "\n", "\r", " ", ",", "#", "-", ".", "0", "1", "33", "e308", "e-324", "9999999", "nan", "\u{feff}",
            "\u{2212}",
        ];
        let mut random = ChaCha20Rng::seed_from_u64(seed);
        let mut bytes = file.as_bytes().to_vec();
        for _ in 0..random.random_range(1..5) {
            let start = random.random_range(0..=bytes.len());
            let end = (start + random.random_range(0..3)).min(bytes.len());
            let (range, new) = match random.random_range(0..12) {
                0 => (start..bytes.len(), Vec::new()),
                1 => (start..start, bytes[start..].to_vec()),
                2 => (0..bytes.len(), bytes.iter().flat_map(|&byte| [byte, 0]).collect()),
                3 | 4 => (start..end, vec![random.random()]),
                _ => (start..end, WORDS[random.random_range(0..WORDS.len())].into()),
            };
            bytes.splice(range, new);
        }
        bytes
    }

    #[test]
    fn a_mangled_file_is_read_or_else_refused_with_a_line() {
        const FILES_A_SEED: u64 = 500;
        let seeds = std::env::var("OSCULANT_FUZZ_SEEDS").unwrap_or("0..10".into());
        let [first, end] = <[_; 2]>::from(seeds.split_once("..").unwrap()).map(|seed| seed.parse::<u64>().unwrap());
        let mut read = 0;
        for number in first * FILES_A_SEED..end * FILES_A_SEED {
            let bytes = mangled(number, [PATCHES, OUTLINES][number as usize % 2]);
            match Model::read(&bytes) {
                Ok(model) => {
                    let written = model.write().unwrap();
                    assert_eq!(read_back(&written), written, "file {number}");
                    read += 1;
                }
                Err(cause) => {
                    let message = cause.to_string();
                    assert!(message.contains("line") && message.len() < 300, "file {number}: {message}");
                }
            }
        }
        println!("{} files, of which {read} were read", (end - first) * FILES_A_SEED);
        assert!(read > 0, "no file is close enough to a good one");
    }

    #[test]
    fn pieces_with_knots_are_written_as_several() {
        let Ok(Model::Patches(patches)) = Model::read(PATCHES.as_bytes()) else { panic!() };
        let split = Model::Patches(vec![patches[0].insert_knots(Direction::V, &[0.5]).unwrap()]);
        let halves =
            "2\n1 1\n0 0 0\n0 0.75 0\n2 0 -0.25\n2 0.75 499.875\n1 1\n0 0.75 0\n0 1.5 0\n2 0.75 499.875\n2 1.5 1000\n";
        assert_eq!(split.write().unwrap(), halves);
        let arch = Curve::new(Basis::bezier(2).unwrap(), 2, &[0.0, 0.0, 2.0, 4.0, 4.0, 0.0], None).unwrap();
        let split = Model::Outlines(vec![vec![arch.insert_knots(&[0.5]).unwrap()]]);
        assert_eq!(split.write().unwrap(), "1\n2\n2 0 0 1 2 2 2\n2 2 2 3 2 4 0\n");
    }
}
