//! Compiles the schema on the build machine, so that the device needs no XSD code.

use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let xsd = "../../samples/charger.xsd";
    println!("cargo::rerun-if-changed={xsd}");
    let schema = binxml::xsd::from_file(xsd, &binxml::Limits::default())?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("charger.bxs"), schema.to_bytes())?;
    if env::var("CARGO_CFG_TARGET_OS")? == "none" {
        // The script of cortex-m-rt, which reads `memory.x`.
        println!("cargo::rustc-link-arg-bins=-Tlink.x");
    }
    Ok(())
}
