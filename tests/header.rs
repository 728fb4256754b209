//! The C++ header covers the C one, and the version is the crate's.

use std::{fs, path::Path};

use osculant::ffi::*;

#[test]
fn the_cpp_header_wraps_every_function() {
    let include = Path::new(env!("CARGO_MANIFEST_DIR")).join("include");
    let parts = fs::read_dir(include.join("osculant")).unwrap();
    let wrapper: String = parts.map(|part| fs::read_to_string(part.unwrap().path()).unwrap()).collect();
    let header = fs::read_to_string(include.join("osculant.h")).unwrap();
    let words = |text| str::split(text, |c: char| !c.is_alphanumeric() && c != '_');
    let functions = words(&header).filter(|word| word.starts_with("osculant_"));
    let missing: Vec<_> = functions.filter(|&name| words(&wrapper).all(|word| word != name)).collect();
    assert!(missing.is_empty(), "include/osculant/ lacks {missing:?}");
}

#[test]
fn the_version_is_the_crates() {
    let version = osculant_version();
    assert_eq!(format!("{}.{}.{}", version / 10000, version / 100 % 100, version % 100), env!("CARGO_PKG_VERSION"));
}
