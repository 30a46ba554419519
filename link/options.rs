//! How the binary is linked on Linux, so that it starts quickly and maps few of its pages.

use std::env;
use std::error::Error;
use std::path::Path;
use std::process::Command;

const ORDER: &str = "link/order.txt";

pub fn choose_options() -> Result<(), Box<dyn Error>> {
    let target = |what: &str| env::var(format!("CARGO_CFG_TARGET_{what}")).unwrap_or_default();
    if target("OS") != "linux" {
        return Ok(());
    }
    // A position-independent binary spends a third of its start-up relocating its tables, and a shared unwinder is
    // one more library to load.
    if target("ENV") == "gnu" && !target("FEATURE").contains("crt-static") {
        println!("cargo::rustc-link-arg-bins=-no-pie");
        println!("cargo::rustc-link-lib=static:-bundle=gcc_eh");
    }
    if env::var("OPT_LEVEL")? == "3" {
        keep_used_functions_together(Path::new(&env::var("OUT_DIR")?))?;
    }
    Ok(())
}

/// Linux maps code 64 kB or more at a time, so functions that are spread out bring most of the binary in with them.
/// A name that no longer exists is passed over, and a function that is not listed stays where it was.
fn keep_used_functions_together(folder: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={ORDER}");
    let functions: String = std::fs::read_to_string(ORDER)?
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|name| format!("*(.text.{name}* .text.unlikely.{name}*)\n"))
        .collect();
    // The embedded Ruby and the large tables come first, which leaves the short texts that every run reads together.
    let constants =
        "*(.rodata.*_FILES4TEXT* .rodata._ZN11encoding_rs*) *(SORT_BY_ALIGNMENT(.rodata..Lanon*))";
    let script = folder.join("order.ld");
    std::fs::write(
        &script,
        format!(
            "SECTIONS {{ .text : {{ {functions} }} }} INSERT BEFORE .fini;
             SECTIONS {{ .rodata : {{ {constants} }} }} INSERT BEFORE .eh_frame_hdr;"
        ),
    )?;
    let option = format!("-T{}", script.display());
    if linker_takes(&option, folder)? {
        println!("cargo::rustc-link-arg-bins={option}");
    }
    Ok(())
}

/// Links an empty program as Cargo would. The user may have chosen mold or gold, which cannot read the script.
fn linker_takes(option: &str, folder: &Path) -> Result<bool, Box<dyn Error>> {
    let source = folder.join("probe.rs");
    std::fs::write(&source, "fn main() {}")?;
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS")?;
    let linker = env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}"));
    let outcome = Command::new(env::var("RUSTC")?)
        .args(["--target", &env::var("TARGET")?])
        .args(flags.split('\x1f').filter(|flag| !flag.is_empty()))
        .args(linker)
        .arg(format!("-Clink-arg={option}"))
        .arg("--out-dir")
        .args([folder, &source])
        .output()?;
    Ok(outcome.status.success())
}
