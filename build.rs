//! Lists the files of `assets/vocabulary`, so that a new language needs no Rust.

use std::{env, error::Error, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=assets/vocabulary");
    let mut names = Vec::new();
    for entry in fs::read_dir("assets/vocabulary")? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.retain(|name| Path::new(name).extension().is_some_and(|extension| extension == "txt"));
    names.sort();
    let included = |name| format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/assets/vocabulary/{name}\"))");
    let list = format!("&[{}]", names.iter().map(included).collect::<Vec<_>>().join(", "));
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("languages.rs"), list)?)
}
