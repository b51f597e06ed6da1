//! Compiles the dictionaries in `formats/` to static tables, with the code that loads a user's dictionary.

#![allow(dead_code, reason = "the library uses the rest of the shared files")]

extern crate alloc;

#[path = "src/dict/compile.rs"]
mod compile;
#[path = "src/event/productions.rs"]
mod productions;
#[path = "src/dict/schema.rs"]
mod schema;
#[path = "src/dict/tables.rs"]
mod tables;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

/// An enum in `tables.rs` that a dictionary file spells out.
macro_rules! choice {
    ($item:item) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
        #[serde(rename_all = "kebab-case")]
        $item
    };
}
use choice;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=formats");
    // See "Speed or size" in `docs/architecture.md`.
    println!("cargo::rustc-check-cfg=cfg(fast, small)");
    match env::var("OPT_LEVEL")?.as_str() {
        "2" | "3" => println!("cargo::rustc-cfg=fast"),
        "s" | "z" => println!("cargo::rustc-cfg=small"),
        _ => {}
    }
    let mut names = Vec::new();
    for entry in fs::read_dir("formats")? {
        names.extend(entry?.file_name().to_string_lossy().strip_suffix(".toml").map(String::from));
    }
    names.sort();

    let (mut code, mut sources) = (String::new(), String::new());
    for name in &names {
        let path = format!("formats/{name}.toml");
        let source = fs::read_to_string(&path)?;
        let tables = compile::compile(&source, &|nested| names.iter().any(|name| name == nested))
            .map_err(|compile::Fault(at, message)| format!("{path}:{}: {message}", source[..at].split('\n').count()))?;
        if tables.str(tables.profile.name) != name {
            return Err(format!("{path}: `name` must be that of the file").into());
        }
        write_language(&mut code, &name.to_uppercase(), &tables)?;
        write!(sources, "include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/{path}\")),")?;
    }
    let (count, all) = (names.len(), names.join(", ").to_uppercase());
    writeln!(code, "static LANGUAGES: [Dictionary; {count}] = [{all}];")?;
    writeln!(code, "#[cfg(feature = \"dict-files\")]\nstatic SOURCES: [&str; {count}] = [{sources}];")?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("builtin.rs"), code)?)
}

fn write_language(code: &mut String, constant: &str, tables: &tables::Tables) -> std::fmt::Result {
    writeln!(code, "#[doc = {:?}]", tables.str(tables.profile.description))?;
    writeln!(code, "pub const {constant}: Dictionary = Dictionary::from_static(&{constant}_TABLES);")?;
    writeln!(code, "static {constant}_TABLES: Tables = Tables {{")?;
    writeln!(code, "text: Cow::Borrowed({:?}),\nprofile: {:?},", tables.text, tables.profile)?;
    let nested = tables.documents.iter().map(|key| format!("&{}_TABLES", tables.str(key.0).to_uppercase()));
    writeln!(code, "nested: Cow::Borrowed(&[{}]),", nested.collect::<Vec<_>>().join(", "))?;
    for (list, records) in tables.lists() {
        writeln!(code, "{list}: Cow::Borrowed(&{records:?}),")?;
    }
    writeln!(code, "}};")
}
