//! Runs the benchmarks in this folder on balas and its peers, checks that their outputs agree, and prints ratios.
//!
//! `cargo bench [-- NAME...]` compares with `ruby`, `ruby --yjit` and `mruby`. Each figure is the least CPU
//! time of three interleaved runs, as a share of `ruby`'s. `cargo bench -- --scaling` instead divides
//! balas's time at each benchmark's size by its time at a tenth of it.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

const BALAS: &str = env!("CARGO_BIN_EXE_balas");
const ROUNDS: usize = 3;

#[derive(Clone)]
struct Run {
    seconds: f64,
    kilobytes: f64,
    output: String,
}

/// `None` if the engine is missing or cannot run the program.
#[allow(unsafe_code, reason = "only `wait4` tells one child's time and memory")]
#[allow(clippy::zombie_processes, reason = "`wait4` reaps the child")]
fn run(engine: &[&str], arguments: &[&str]) -> Option<Run> {
    let mut command = Command::new(engine[0]);
    command
        .args(&engine[1..])
        .args(arguments)
        .env("LANG", "C.UTF-8");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let mut output = String::new();
    child.stdout.take()?.read_to_string(&mut output).ok()?;
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and both pointers are to locals.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    let seconds = [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
        .sum();
    (status == 0).then_some(Run {
        seconds,
        kilobytes: usage.ru_maxrss as f64,
        output,
    })
}

/// The quickest of some interleaved runs of each job.
fn best_of<const N: usize>(rounds: usize, jobs: [(&[&str], &[&str]); N]) -> [Option<Run>; N] {
    let runs: Vec<_> = (0..rounds)
        .map(|_| jobs.map(|(engine, arguments)| run(engine, arguments)))
        .collect();
    std::array::from_fn(|job| {
        runs.iter()
            .filter_map(|round| round[job].clone())
            .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    })
}

fn name_of(file: &Path) -> String {
    file.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

fn compare(files: &[PathBuf]) -> Result<(), String> {
    println!(
        "{:22}{:>8}{:>8}{:>8}{:>8}{:>8}",
        "", "ruby s", "yjit", "mruby", "balas", "memory"
    );
    let mut rows = Vec::new();
    for file in files {
        let (name, path) = (name_of(file), file.to_string_lossy());
        let engines: [&[&str]; 4] = [&["ruby"], &["ruby", "--yjit"], &["mruby"], &[BALAS]];
        let arguments = [&*path];
        let [ruby, yjit, mruby, balas] =
            best_of(ROUNDS, engines.map(|engine| (engine, &arguments[..])));
        let (ruby, balas) = (
            ruby.ok_or(format!("ruby failed on {name}"))?,
            balas.ok_or(format!("balas failed on {name}"))?,
        );
        if balas.output != ruby.output {
            return Err(format!(
                "{name}: ruby printed\n{}and balas\n{}",
                ruby.output, balas.output
            ));
        }
        let share = |peer: Option<Run>| match peer.filter(|peer| peer.output == ruby.output) {
            Some(peer) => format!("{:.2}", peer.seconds / ruby.seconds),
            None => "-".into(),
        };
        let (time, memory) = (
            balas.seconds / ruby.seconds,
            balas.kilobytes / ruby.kilobytes,
        );
        println!(
            "{name:22}{:8.2}{:>8}{:>8}{time:8.2}{memory:8.2}",
            ruby.seconds,
            share(yjit),
            share(mruby)
        );
        rows.push([time, memory]);
    }
    let mean = |column: usize| {
        (rows.iter().map(|row| row[column].ln()).sum::<f64>() / rows.len() as f64).exp()
    };
    println!("{:46}{:8.2}{:8.2}", "geometric mean", mean(0), mean(1));
    let arguments = &["-e", "puts 1"][..];
    if let [Some(mruby), Some(balas)] =
        best_of(200, [(&["mruby"], arguments), (&[BALAS], arguments)])
    {
        println!(
            "start-up: {:.2} of mruby's {:.2} ms",
            balas.seconds / mruby.seconds,
            mruby.seconds * 1e3
        );
    }
    Ok(())
}

fn scaling(files: &[PathBuf]) -> Result<(), String> {
    for file in files {
        let (name, path) = (name_of(file), file.to_string_lossy());
        let text = std::fs::read_to_string(file).map_err(|error| error.to_string())?;
        let size = text
            .split_once("ARGV[0] || ")
            .and_then(|(_, rest)| rest.split_once(')')?.0.replace('_', "").parse::<u64>().ok());
        let tenth = (size.ok_or(format!("{name} states no size"))? / 10).to_string();
        let [Some(small), Some(large)] =
            best_of(ROUNDS, [(&[BALAS], &[&path, &tenth]), (&[BALAS], &[&path])])
        else {
            return Err(format!("balas failed on {name}"));
        };
        println!("{name:22}{:8.1}", large.seconds / small.seconds);
    }
    Ok(())
}

fn main() -> ExitCode {
    let (flags, names): (Vec<String>, Vec<String>) = std::env::args()
        .skip(1)
        .partition(|word| word.starts_with("--"));
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/bench");
    let mut files: Vec<PathBuf> = folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect();
    files.retain(|file| {
        file.extension().is_some_and(|it| it == "rb")
            && (names.is_empty() || names.contains(&name_of(file)))
    });
    files.sort();
    let outcome = if flags.iter().any(|flag| flag == "--scaling") {
        scaling(&files)
    } else {
        compare(&files)
    };
    outcome.map_or_else(
        |message| {
            eprintln!("{message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
