//! Runs generated programs that mix fibers, threads, Timeout, escaping blocks, `throw`, `break` and redefinition,
//! under collector stress. Each must end, with its locals intact and its `ensure` clauses run.
//!
//! | Variable | Meaning | Default |
//! |---|---|---|
//! | `BALAS_SEED` | The first seed | 0 |
//! | `BALAS_SECONDS` | How long to go on | For 40 seeds |
//! | `BALAS_COMMAND` | The words that run a Ruby file, such as `valgrind -q path/to/balas` | This build |
//!
//! A program that fails is kept, and its path is printed.

mod program;
#[path = "../support/mod.rs"]
mod support;

use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const QUICK_SEEDS: u64 = 40;
/// A program that takes longer has hung, even under valgrind.
const PATIENCE: Duration = Duration::from_secs(120);

fn number(variable: &str) -> Option<u64> {
    let text = std::env::var(variable).ok()?;
    Some(text.parse().expect("the variable holds a whole number"))
}

/// Gives what went wrong, if anything did.
fn run(words: &[String], program: &Path, log: &Path) -> Option<String> {
    let output = File::create(log).unwrap();
    let mut child = Command::new(&words[0])
        .args(&words[1..])
        .arg(program)
        .env("BALAS_GC_STRESS", "1")
        .stdin(Stdio::null())
        .stdout(output.try_clone().unwrap())
        .stderr(output)
        .spawn()
        .unwrap();
    let started = Instant::now();
    while child.try_wait().unwrap().is_none() {
        if started.elapsed() > PATIENCE {
            child.kill().unwrap();
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    let (status, printed) = (child.wait().unwrap(), std::fs::read(log).unwrap());
    (!status.success() || printed != b"sound\n")
        .then(|| format!("{status}\n{}", String::from_utf8_lossy(&printed)))
}

#[test]
fn generated_programs_are_sound() {
    let words: Vec<String> = match std::env::var("BALAS_COMMAND") {
        Ok(command) => command.split_whitespace().map(Into::into).collect(),
        Err(_) => vec![support::BALAS.into()],
    };
    let (first, seconds) = (number("BALAS_SEED").unwrap_or(0), number("BALAS_SECONDS"));
    let started = Instant::now();
    let goes_on = |seed: &u64| match seconds {
        Some(seconds) => started.elapsed().as_secs() < seconds,
        None => seed - first < QUICK_SEEDS,
    };
    let (mut count, mut failures) = (0, 0);
    for seed in (first..).take_while(goes_on) {
        let folder = support::Folder::with(&[("program.rb", program::of_seed(seed))]);
        let path = folder.0.join("program.rb");
        count += 1;
        if let Some(fault) = run(&words, &path, &folder.0.join("log")) {
            println!("Seed {seed}, kept as {}: {fault}", path.display());
            failures += 1;
            std::mem::forget(folder);
        }
    }
    println!("{count} programs from seed {first}, {failures} failed");
    assert_eq!(failures, 0);
}
