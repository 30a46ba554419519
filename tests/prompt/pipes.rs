//! `--interactive`, and the prompt with no terminal.

use crate::terminal::*;

#[test]
fn a_pipe_gets_values_and_nothing_else() {
    let input = "def double(n)\n  n * 2\nend\n\n[1, 2]\n  .map { double(it) }\nname = gets\nAda\nputs name;\n_";
    Home::new()
        .piped(&["--interactive"], input)
        .prints("=> :double\n=> [2, 4]\n=> \"Ada\\n\"\nAda\n=> nil\n");
}

#[test]
fn errors_go_to_stderr_and_an_unfinished_entry_is_one() {
    let run = Home::new()
        .piped(&["--interactive"], "1 / 0\n2\ndef open\n")
        .run();
    assert_eq!((&run.stdout[..], run.status), ("=> 2\n", Some(0)));
    assert!(
        run.stderr.contains("ZeroDivisionError") && run.stderr.contains("SyntaxError"),
        "{}",
        run.stderr
    );
}

#[test]
fn without_the_option_a_pipe_is_a_script() {
    Home::new().piped(&[], "1 + 1\nputs 3\n").prints("3\n");
}

#[test]
fn a_scripts_variables_stay_in_reach() {
    let home = Home::with(&[("stock.rb", "stock = {tea: 4}\nexit 5 if ARGV.any?")]);
    home.start(&["--interactive", "stock.rb"])
        .ask("stock[:tea]", "=> 4");
    let run = home
        .piped(&["--interactive", "stock.rb", "early"], "stock\n")
        .run();
    assert_eq!((&run.stdout[..], run.status), ("=> {tea: 4}\n", Some(5)));
}

#[test]
fn debug_reads_plain_lines_and_still_fails() {
    let home = Home::with(&[(
        "bad.rb",
        "def inner(n) = n / 0\ndef outer(word) = inner(3)\nouter('a')\n",
    )]);
    let run = home
        .piped(&["--debug", "bad.rb"], "n * 2\nup\nword\nexit 0\n")
        .run();
    assert!(
        run.stdout.starts_with("=> 6\n") && run.stdout.ends_with("=> \"a\"\n"),
        "{}",
        run.stdout
    );
    assert_eq!(
        (run.stderr.matches("divided by 0").count(), run.status),
        (1, Some(1))
    );
    assert!(!home.folder.0.join(HISTORY).exists());
}

#[test]
fn debug_stays_out_of_the_way_without_frames_to_enter() {
    let home = Home::new();
    home.piped(&["--debug", "-e", "puts 1"], "2\n")
        .prints("1\n");
    let run = home.piped(&["--debug", "-e", "def )"], "2\n").run();
    assert_eq!((&run.stdout[..], run.status), ("", Some(1)));
}

#[test]
fn a_breakpoint_with_no_input_resumes() {
    let output = Home::new()
        .piped(&["-e", "binding.irb; puts :after"], "")
        .succeeds();
    assert!(output.ends_with("\nafter\n"), "{output}");
}

#[test]
fn a_script_that_crashes_leaves_its_variables_and_frames() {
    let home = Home::with(&[("bad.rb", "def half(n) = n / 0\ncount = 3\nhalf(8)")]);
    let run = home
        .piped(
            &["--interactive", "bad.rb"],
            "count\nwhereami\nframe 0\nn\n",
        )
        .run();
    assert!(
        run.stdout.starts_with("=> 3\nAt the top level.\n") && run.stdout.ends_with("=> 8\n"),
        "{}",
        run.stdout
    );
    assert_eq!(run.status, Some(1));
}
