//! Runs benchmarks on balas and its peers, checks that their outputs agree, and prints ratios.
//!
//! | `cargo bench -- ...` | Runs |
//! |---|---|
//! | `[NAME...]` | The programs in this folder |
//! | `--gems [NAME...]` | Those in `gems/`, which use installed gems |
//! | `--awfy=CHECKOUT [NAME...]` | Are We Fast Yet, whose programs check their own results |
//! | `--scaling [NAME...]` | balas alone: its time at each program's size, divided by its time at a tenth of that |
//!
//! The peers are `ruby` (or what `BALAS_BENCH_RUBY` names), the same with `--yjit`, and `mruby`. Each figure is the
//! least CPU time of three interleaved runs, as a share of `ruby`'s. Start-up is measured last.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

const BALAS: &str = env!("CARGO_BIN_EXE_balas");
const ROUNDS: usize = 3;

/// The programs of Are We Fast Yet, with their sizes.
const AWFY: [(&str, &str); 14] = [
    ("DeltaBlue", "12000"),
    ("Richards", "10"),
    ("Json", "20"),
    ("CD", "100"),
    ("Havlak", "1"),
    ("Bounce", "300"),
    ("List", "400"),
    ("Mandelbrot", "500"),
    ("NBody", "250000"),
    ("Permute", "200"),
    ("Queens", "300"),
    ("Sieve", "500"),
    ("Storage", "200"),
    ("Towers", "150"),
];

struct Program {
    name: String,
    arguments: Vec<String>,
    /// False if it prints its own timings.
    has_fixed_output: bool,
}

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

fn programs_in(folder: &Path) -> Vec<Program> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|it| it == "rb"));
    files.sort();
    let program = |file: PathBuf| Program {
        name: file
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into(),
        arguments: vec![file.to_string_lossy().into()],
        has_fixed_output: true,
    };
    files.into_iter().map(program).collect()
}

fn are_we_fast_yet(checkout: &str) -> Vec<Program> {
    let harness = format!("{checkout}/benchmarks/Ruby/harness.rb");
    let program = |(name, size): (&str, &str)| Program {
        name: name.into(),
        arguments: [&harness, name, "1", size].map(String::from).into(),
        has_fixed_output: false,
    };
    AWFY.map(program).into()
}

fn compare(programs: &[Program]) -> Result<(), String> {
    let peer = std::env::var("BALAS_BENCH_RUBY").unwrap_or("ruby".into());
    let version = run(&[&peer], &["-v"]).ok_or(format!("{peer} does not run"))?;
    print!("{}", version.output);
    println!(
        "{:22}{:>8}{:>8}{:>8}{:>8}{:>8}",
        "", "ruby s", "yjit", "mruby", "balas", "memory"
    );
    let mut rows = Vec::new();
    for program in programs {
        let name = &program.name;
        let engines: [&[&str]; 4] = [&[&peer], &[&peer, "--yjit"], &["mruby"], &[BALAS]];
        let arguments: Vec<&str> = program.arguments.iter().map(String::as_str).collect();
        let [ruby, yjit, mruby, balas] =
            best_of(ROUNDS, engines.map(|engine| (engine, &arguments[..])));
        let (ruby, balas) = (
            ruby.ok_or(format!("ruby failed on {name}"))?,
            balas.ok_or(format!("balas failed on {name}"))?,
        );
        let agrees = |run: &Run| !program.has_fixed_output || run.output == ruby.output;
        if !agrees(&balas) {
            return Err(format!(
                "{name}: ruby printed\n{}and balas\n{}",
                ruby.output, balas.output
            ));
        }
        let share = |peer: Option<Run>| match peer.filter(agrees) {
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

fn scaling(programs: &[Program]) -> Result<(), String> {
    for program in programs {
        let (name, path) = (&program.name, program.arguments[0].as_str());
        let text = std::fs::read_to_string(path).map_err(|error| error.to_string())?;
        let size = text
            .split_once("ARGV[0] || ")
            .and_then(|(_, rest)| rest.split_once(')')?.0.replace('_', "").parse::<u64>().ok());
        let tenth = (size.ok_or(format!("{name} states no size"))? / 10).to_string();
        let [Some(small), Some(large)] =
            best_of(ROUNDS, [(&[BALAS], &[path, &tenth]), (&[BALAS], &[path])])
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
    let has = |wanted: &str| flags.iter().any(|flag| flag == wanted);
    let mut programs = match flags.iter().find_map(|flag| flag.strip_prefix("--awfy=")) {
        Some(checkout) => are_we_fast_yet(checkout),
        None if has("--gems") => programs_in(&folder.join("gems")),
        None => programs_in(&folder),
    };
    programs.retain(|program| names.is_empty() || names.contains(&program.name));
    let outcome = if has("--scaling") {
        scaling(&programs)
    } else {
        compare(&programs)
    };
    outcome.map_or_else(
        |message| {
            eprintln!("{message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
