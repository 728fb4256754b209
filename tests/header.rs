//! The committed header is the one that the source gives.

use osculant::ffi::*;

#[test]
fn the_committed_header_is_current() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/osculant.h"));
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/include/osculant.h");
    if std::env::var_os("OSCULANT_UPDATE_HEADER").is_some() {
        std::fs::write(path, generated).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap();
    assert!(committed == generated, "renew it: OSCULANT_UPDATE_HEADER=1 cargo test --test header");
}

#[test]
fn the_version_is_the_crates() {
    let version = osculant_version();
    assert_eq!(format!("{}.{}.{}", version / 10000, version / 100 % 100, version % 100), env!("CARGO_PKG_VERSION"));
}
