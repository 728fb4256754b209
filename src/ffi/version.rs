//! The library's version.

/// The major version of this header.
pub const OSCULANT_VERSION_MAJOR: u32 = 0;
/// The minor version of this header.
pub const OSCULANT_VERSION_MINOR: u32 = 1;
/// The patch version of this header.
pub const OSCULANT_VERSION_PATCH: u32 = 0;
/// The version of this header as one number, which rises with every release.
pub const OSCULANT_VERSION: u32 =
    OSCULANT_VERSION_MAJOR * 10000 + OSCULANT_VERSION_MINOR * 100 + OSCULANT_VERSION_PATCH;

/// The OSCULANT_VERSION of the library that was loaded. The ABI only grows, so a plugin checks as it loads that
/// this is at least the version it was built with.
#[unsafe(no_mangle)]
pub extern "C" fn osculant_version() -> u32 {
    OSCULANT_VERSION
}
