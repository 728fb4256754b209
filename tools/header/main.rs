//! Prints the C header that `src/ffi` gives.

use std::{error::Error, io::stdout, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml"))?;
    let source = folder.join("../../src/ffi/mod.rs");
    cbindgen::Builder::new().with_config(config).with_src(source).generate()?.write(stdout());
    Ok(())
}
