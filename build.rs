//! Generates the parser from `grammar/`, and the tables of the Ruby files that the binary embeds.

#[path = "link/options.rs"]
mod link;

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    link::choose_options()?;
    embed("src/builtins/ruby", "core_files.rs")?;
    embed("src/stdlib/ruby", "library_files.rs")?;
    lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .emit_rerun_directives(true)
        .process()
}

/// Writes an `EmbeddedFiles` with each `.rb` file's name within `folder` and its text, sorted by name.
fn embed(folder: &str, table: &str) -> Result<(), Box<dyn Error>> {
    let mut files = Vec::new();
    // With `live-ruby` the table stays empty, and the files are read at run time.
    if std::env::var_os("CARGO_FEATURE_LIVE_RUBY").is_none() {
        println!("cargo::rerun-if-changed={folder}");
        collect(Path::new(folder), &mut files)?;
    }
    let name_of = |file: &PathBuf| {
        Some(
            file.strip_prefix(folder)
                .ok()?
                .to_str()?
                .strip_suffix(".rb")?
                .to_owned(),
        )
    };
    let mut names: Vec<String> = files.iter().filter_map(name_of).collect();
    names.sort();
    let mut text = format!("EmbeddedFiles {{ folder: {folder:?}, files: &[\n");
    for name in names {
        // A static has a name, by which the linker keeps it away from the short texts that every run reads.
        let bytes = format!(
            r#"include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/{folder}/{name}.rb"))"#
        );
        writeln!(
            text,
            r#"("{name}", {{ static TEXT: [u8; {bytes}.len()] = *{bytes}; &TEXT }}),"#
        )?;
    }
    Ok(std::fs::write(
        Path::new(&std::env::var("OUT_DIR")?).join(table),
        text + "] }",
    )?)
}

fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            collect(&path, files)?
        } else {
            files.push(path)
        }
    }
    Ok(())
}
