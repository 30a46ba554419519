//! Runs each `.rb` file under `tests/ruby/` and `examples/` that has `#=>` comments, as a test of its own.
//! The file must exit with 0, and print just the lines that those comments hold, in order.
//!
//! `BALAS_TEST_RUBY=ruby cargo test --test ruby` checks the same expectations against a real Ruby 3.4,
//! leaving out `tests/ruby/balas/`. With `BALAS_GC_STRESS=1`, the collector runs very often.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use libtest_mimic::{Arguments, Failed, Trial};

fn ruby_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        match entry.path() {
            path if path.is_dir() => ruby_files(&path, files),
            path if path.extension().is_some_and(|extension| extension == "rb") => files.push(path),
            _ => {}
        }
    }
}

fn expected_lines(file: &Path) -> Vec<String> {
    let text = String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned();
    let comment = |line: &str| {
        let line = format!(" {line} ");
        line.find(" #=> ")
            .map(|at| line[at + " #=> ".len()..].trim_end().to_owned())
    };
    text.lines().filter_map(comment).collect()
}

fn check(ruby: &str, file: &Path, expected: &[String]) -> Result<(), Failed> {
    let output = Command::new(ruby)
        .arg(file.file_name().unwrap())
        .current_dir(file.parent().unwrap())
        .envs([("TZ", "UTC"), ("LANG", "C.UTF-8")])
        .env_remove("LC_ALL")
        .env_remove("RUBYOPT")
        .stdin(Stdio::null())
        .output()?;
    let (stdout, stderr) = (
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr),
    );
    let printed: Vec<&str> = stdout.lines().map(str::trim_end).collect();
    let differs =
        |&index: &usize| expected.get(index).map(String::as_str) != printed.get(index).copied();
    match (0..expected.len().max(printed.len())).find(differs) {
        Some(index) => {
            let (wanted, got) = (expected.get(index), printed.get(index));
            Err(format!(
                "line {} of the output\nexpected: {wanted:?}\n printed: {got:?}\n{stderr}",
                index + 1
            )
            .into())
        }
        None if output.status.success() => Ok(()),
        None => Err(format!("{}\n{stderr}", output.status).into()),
    }
}

fn main() -> std::process::ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let real_ruby = std::env::var("BALAS_TEST_RUBY").ok();
    let mut files = Vec::new();
    ["tests/ruby", "examples"]
        .iter()
        .for_each(|folder| ruby_files(&root.join(folder), &mut files));
    files.sort();
    let trials = files.into_iter().filter_map(|file| {
        let expected = Some(expected_lines(&file)).filter(|lines| !lines.is_empty())?;
        let name = file.strip_prefix(root).ok()?.display().to_string();
        let only_balas = real_ruby.is_some() && !name.starts_with("tests/ruby/")
            || real_ruby.is_some() && name.contains("/balas/");
        let ruby = real_ruby
            .clone()
            .unwrap_or_else(|| env!("CARGO_BIN_EXE_balas").into());
        Some(
            Trial::test(name, move || check(&ruby, &file, &expected)).with_ignored_flag(only_balas),
        )
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
