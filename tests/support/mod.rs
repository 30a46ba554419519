//! Running the real binary from a test.
#![allow(dead_code, reason = "each test program uses a part of this")]

pub mod pty;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

pub const BALAS: &str = env!("CARGO_BIN_EXE_balas");

/// A command that has not run yet.
pub struct Invocation {
    command: Command,
    input: Vec<u8>,
}

pub struct Run {
    pub stdout: String,
    pub stderr: String,
    pub status: Option<i32>,
}

pub fn balas(arguments: &[&str]) -> Invocation {
    Invocation::new(BALAS, arguments)
}

/// A shell command, in which `$BALAS` is the binary.
pub fn shell(script: &str) -> Invocation {
    Invocation::new("sh", &["-c", script]).env("BALAS", BALAS)
}

impl Invocation {
    fn new(program: &str, arguments: &[&str]) -> Self {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .env("LANG", "C.UTF-8")
            .env("TZ", "UTC");
        for name in ["LC_ALL", "RUBYOPT", "RUBYLIB", "BALAS_TRACE"] {
            command.env_remove(name);
        }
        Self {
            command,
            input: Vec::new(),
        }
    }

    pub fn input(self, text: &str) -> Self {
        Self {
            input: text.into(),
            ..self
        }
    }

    pub fn env(mut self, name: &str, value: impl AsRef<std::ffi::OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    pub fn run(mut self) -> Run {
        let mut child = self
            .command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        // A program need not read all its input.
        std::thread::spawn(move || stdin.write_all(&self.input));
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
            status: output.status.code(),
        }
    }

    /// Expects status 0, and gives stdout.
    #[track_caller]
    pub fn succeeds(self) -> String {
        let run = self.run();
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        run.stdout
    }

    #[track_caller]
    pub fn prints(self, expected: &str) {
        assert_eq!(self.succeeds(), expected);
    }

    /// Expects the status, and `part` somewhere in stderr, which it gives.
    #[track_caller]
    pub fn fails(self, status: i32, part: &str) -> String {
        let run = self.run();
        assert!(
            run.status == Some(status) && run.stderr.contains(part),
            "{:?}\n{}",
            run.status,
            run.stderr
        );
        run.stderr
    }
}

/// A scratch folder that is removed when dropped.
pub struct Folder(pub PathBuf);

impl Folder {
    pub fn with(files: &[(&str, impl AsRef<[u8]>)]) -> Self {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        let name = format!(
            "balas-test-{}-{}",
            std::process::id(),
            MADE.fetch_add(1, Ordering::Relaxed)
        );
        let folder = Self(std::env::temp_dir().join(name));
        std::fs::create_dir_all(&folder.0).unwrap();
        for (name, bytes) in files {
            let path = folder.0.join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, bytes).unwrap();
        }
        folder
    }

    /// `balas`, run in this folder.
    pub fn balas(&self, arguments: &[&str]) -> Invocation {
        let mut invocation = balas(arguments);
        invocation.command.current_dir(&self.0);
        invocation
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.join(name)).unwrap()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}
