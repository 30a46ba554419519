//! What a panic leaves the user with. No Ruby program causes one, so these tests add a method that does.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::runtime::{Core, Value, Vm, methods};

const ARGUMENTS: &str = "BALAS_TEST_FAULTY";

/// A program owns its process, so each test runs again in a child, where this takes over.
fn faulty_balas(test: &str, arguments: &str, input: &str) -> (Option<i32>, String) {
    if let Ok(arguments) = std::env::var(ARGUMENTS) {
        let fault = || {
            Core::Object.get().define(methods! {
                "fault" => |_: &mut Vm, _: Value| -> Value { panic!("a planted fault") },
            })
        };
        std::process::exit(super::run_extended(arguments.split(' '), fault).into());
    }
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(input.as_bytes()).unwrap();
    drop(writer);
    let output = Command::new(std::env::current_exe().unwrap())
        .args([test, "--nocapture"])
        .env_clear()
        .env(ARGUMENTS, arguments)
        .env("XDG_STATE_HOME", "/dev/null")
        .stdin(Stdio::from(reader))
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code(), text)
}

#[test]
fn a_panic_shows_the_ruby_frames() {
    let script = "def step = fault\nprint 6 * 7, :th\nstep\n";
    let (status, text) = faulty_balas("a_panic_shows_the_ruby_frames", "-", script);
    assert_eq!(status, Some(70), "{text}");
    for part in [
        "42th",
        "a planted fault",
        "from -:1:in 'step'",
        "Please report it",
    ] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn the_prompt_outlives_a_panic() {
    let entries = "kept = 20\nfault\nkept + 1\n";
    let (status, text) = faulty_balas("the_prompt_outlives_a_panic", "--interactive", entries);
    assert_eq!(status, Some(0), "{text}");
    assert!(
        text.contains("a planted fault") && text.contains("=> 21"),
        "{text}"
    );
}
