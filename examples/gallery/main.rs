//! Draws each shape-parameter family: its basis, a sweep of its parameters, and a model joined from it.
//!
//! The pictures go to `target/gallery`, or to the folder given. Those of docs/families.md come from here.

#[path = "../common/mod.rs"]
mod common;
mod families;
mod models;
mod plate;

use std::fs;
use std::path::PathBuf;

use clap::Parser;

use common::zebra::{View, Zebra};
use common::{Result, Vec2};

/// Draws each shape-parameter family.
#[derive(Parser)]
#[command(name = "gallery")]
struct Flags {
    /// Where to write the pictures [default: target/gallery]
    folder: Option<PathBuf>,
}

fn main() -> Result<()> {
    let folder = Flags::parse().folder.unwrap_or_else(|| common::picture_folder("gallery"));
    fs::create_dir_all(&folder)?;
    for (name, contents) in pictures()? {
        fs::write(folder.join(&name), contents)?;
        println!("wrote {}", folder.join(name).display());
    }
    Ok(())
}

fn pictures() -> Result<Vec<(String, Vec<u8>)>> {
    let mut pictures = vec![("bezier-like-vases.png".into(), vases()?)];
    for plate in families::plates()? {
        pictures.push((format!("{}.svg", plate.name), plate.draw()?.into_bytes()));
    }
    Ok(pictures)
}

/// Three vases that differ only in the λ of their rows.
fn vases() -> Result<Vec<u8>> {
    let vases = [models::vase(-1.0)?, models::vase(0.0)?, models::vase(1.0)?];
    let view = View::fitting(&vases[2], 25.0, 22.0, Vec2::new(290.0, 390.0))?;
    let mut zebra = Zebra::new(990, 420);
    for (vase, x) in vases.iter().zip([165.0, 495.0, 825.0]) {
        zebra.draw(vase, view, Vec2::new(x, 210.0))?;
    }
    zebra.png()
}

#[test]
fn every_model_reaches_its_target_and_can_be_drawn() {
    let pictures = pictures().unwrap();
    assert_eq!(pictures.len(), 5);
    assert!(pictures.iter().all(|(_, contents)| !String::from_utf8_lossy(contents).contains("NaN ")));
}
