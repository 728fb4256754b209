//! The command line.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use osculant::{Method, Options, Target};

/// Smooths a model, prints what changed, and draws it before and after.
#[derive(Parser)]
#[command(name = "demo")]
pub struct Flags {
    /// A .bpt or .outlines file [default: a built-in outline and a built-in body]
    pub input: Option<PathBuf>,
    /// The continuity to reach: G0 to G3, or C0 to C3 [default: G2; C2 for the bi-objective method]
    #[arg(long, value_parser = parse_target)]
    target: Option<Target>,
    /// What to keep small
    #[arg(long, value_enum, default_value_t = MethodName::LeastMovement)]
    method: MethodName,
    /// How far degrees may be raised; 0 keeps them [default: 0 for outlines, 5 for patches]
    #[arg(long, value_name = "DEGREE", value_parser = clap::value_parser!(u8).range(0..=32))]
    max_degree: Option<u8>,
    /// How many knots a piece may gain in each direction
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    max_new_knots: usize,
    /// Where to write the result, in the format of the input
    #[arg(short, long, value_name = "FILE", requires = "input")]
    pub output: Option<PathBuf>,
    /// Where to write the pictures [default: target/demo]
    #[arg(long, value_name = "FOLDER")]
    pub pictures: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MethodName {
    /// The moves of the control points
    LeastMovement,
    /// The change of shape
    LeastDeviation,
    /// Li and Liu's weighted moves, for C1 and C2
    BiObjective,
}

impl Flags {
    pub fn target(&self) -> Target {
        self.target.unwrap_or(if self.method == MethodName::BiObjective { Target::C(2) } else { Target::G(2) })
    }

    /// The library's options. `usual_degree` stands in for `--max-degree` with the methods that raise degrees.
    pub fn options<'a>(&self, usual_degree: usize, progress: &'a dyn Fn(f64) -> bool) -> Options<'a> {
        let (method, usual_degree) = match self.method {
            MethodName::LeastMovement => (Method::LeastMovement, usual_degree),
            MethodName::LeastDeviation => (Method::LeastDeviation, usual_degree),
            MethodName::BiObjective => (Method::BiObjective, 0),
        };
        let mut options = Options::default();
        options.target = self.target();
        options.method = method;
        options.max_degree = self.max_degree.map_or(usual_degree, usize::from);
        options.max_new_knots = self.max_new_knots;
        options.progress = Some(progress);
        options
    }
}

fn parse_target(text: &str) -> Result<Target, &'static str> {
    match text.to_ascii_uppercase().as_bytes() {
        [b'G', order @ b'0'..=b'3'] => Ok(Target::G((order - b'0').into())),
        [b'C', order @ b'0'..=b'3'] => Ok(Target::C((order - b'0').into())),
        _ => Err("it must be G0 to G3, or C0 to C3"),
    }
}
