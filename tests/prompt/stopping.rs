//! A breakpoint in a program that has its own uses for standard input, output, signals, timers and processes.

use crate::support::BALAS;
use crate::terminal::*;

const FILTER: &str =
    "$stdin.each_line do |line|\n  debugger if line == \"a\\n\"\n  puts \"got #{line}\"\nend\n";

fn stopped(script: &str) -> (Home, Terminal) {
    let home = Home::with(&[("t.rb", script)]);
    let terminal = home.start(&["t.rb"]);
    (home, terminal)
}

/// Runs a shell command in a terminal, and waits for a prompt.
fn in_shell(script: &str, command: &str) -> (Home, Terminal) {
    let home = Home::with(&[("t.rb", script)]).env("BALAS", BALAS);
    let terminal = home.start(&["-e", "exec 'sh', '-c', ARGV[0]", command]);
    (home, terminal)
}

#[track_caller]
fn resumes(terminal: &mut Terminal, text: &str) {
    terminal.enter("continue").shows(text);
    assert_eq!(terminal.status().code(), Some(0), "{}", terminal.text());
}

#[test]
fn piped_data_stays_the_programs_and_the_prompt_takes_the_terminal() {
    let (_home, mut terminal) = in_shell(FILTER, r"printf 'a\n1+41\nc\n' | $BALAS t.rb");
    terminal
        .ask("line", "=> \"a\\n\"")
        .ask("$stdin.tty?", "=> false");
    resumes(&mut terminal, "got a\ngot 1+41\ngot c\n");
}

#[test]
fn a_filter_keeps_both_its_pipes() {
    let (home, mut terminal) = in_shell(
        FILTER,
        r"printf 'a\nb\n' | $BALAS t.rb | cat > out; echo done",
    );
    terminal.ask("puts line.upcase; 6 * 7", "A\n=> 42");
    resumes(&mut terminal, "done");
    assert_eq!(home.folder.read("out"), "got a\ngot b\n");
}

#[test]
fn a_script_that_is_piped_in_stops_at_the_terminal() {
    let (_home, mut terminal) = in_shell("n = 1\ndebugger\np n * 2\n", "cat t.rb | $BALAS");
    terminal.ask("n = 21", "=> 21");
    resumes(&mut terminal, "42");
}

#[test]
fn with_piped_data_and_no_terminal_the_breakpoint_says_so() {
    let home = Home::with(&[("t.rb", &format!("Process.setsid\n{FILTER}"))]);
    let run = home.piped(&["t.rb"], "a\n1+41\na\n").run();
    assert_eq!(
        (&run.stdout[..], &run.stderr[..], run.status),
        (
            "got a\ngot 1+41\ngot a\n",
            "balas: no prompt at t.rb:3: standard input is the program's, and there is no terminal\n",
            Some(0)
        )
    );
}

#[test]
fn a_crash_does_not_run_piped_data_either() {
    let script = "Process.setsid; gets; raise 'bad'";
    let run = Home::new()
        .piped(&["--debug", "-e", script], "a\nputs 42\n")
        .run();
    assert_eq!((&run.stdout[..], run.status), ("", Some(1)));
    assert!(
        run.stderr.contains("there is no terminal"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_pipe_that_the_program_has_not_read_feeds_every_stop() {
    let input = "n + 10\ncontinue\nn + 20\ncontinue\n";
    let script = "2.times { |n| binding.irb(show_code: false) }";
    Home::new()
        .piped(&["-e", script], input)
        .prints("=> 10\n=> 21\n");
}

#[test]
fn ctrl_c_interrupts_an_entry_and_the_programs_trap_comes_back() {
    for trap in [
        "trap(:INT) { puts :trapped.upcase; exit }",
        "trap(:INT, 'IGNORE')",
    ] {
        let script =
            format!("{trap}\ndebugger\nProcess.kill(:INT, $$)\nsleep 0.2\nputs :ignored.upcase\n");
        let (_home, mut terminal) = stopped(&script);
        terminal
            .enter("puts :busy.upcase; loop {}")
            .shows("BUSY\n")
            .send(CTRL_C)
            .answers("Interrupted");
        resumes(
            &mut terminal,
            if trap.contains("IGNORE") {
                "IGNORED"
            } else {
                "TRAPPED"
            },
        );
    }
}

#[test]
fn ctrl_c_reaches_a_thread_that_is_stopped() {
    let (_home, mut terminal) = stopped("Thread.new { debugger }.join\nputs :after.upcase\n");
    terminal
        .enter("puts :busy.upcase; sleep")
        .shows("BUSY\n")
        .send(CTRL_C)
        .answers("Interrupted");
    resumes(&mut terminal, "AFTER");
}

#[test]
fn results_and_puts_pass_by_a_reopened_stdout() {
    let script = "STDOUT.reopen('log', 'w')\nSTDERR.reopen(STDOUT)\nputs 1\ndebugger\nputs 2\n";
    let (home, mut terminal) = stopped(script);
    terminal
        .ask("puts :a.upcase; warn :b.upcase; 6 * 7", "A\nB\n=> 42")
        .ask("1 / 0", "ZeroDivisionError");
    resumes(&mut terminal, "");
    assert_eq!(home.folder.read("log"), "1\n2\n");
}

#[test]
fn results_and_puts_pass_by_a_captured_stdout() {
    let script = "require 'stringio'\n$stdout = StringIO.new\nputs 1\ndebugger\nputs 2\nSTDOUT.puts $stdout.string.inspect\n";
    let (_home, mut terminal) = stopped(script);
    terminal
        .ask(
            "puts :a.upcase; p 2 + 2; pp [5 + 5]; print 3 * 3;",
            "A\n4\n[10]\n9\n",
        )
        .ask("$stdout.string", "=> \"1\\n\"");
    resumes(&mut terminal, "\"1\\n2\\n\"");
}

#[test]
fn a_timeout_does_not_count_the_time_of_a_stop() {
    let script = "require 'timeout'\nbegin\n  Timeout.timeout(2) do\n    debugger\n    puts :resumed.upcase\n    \
        sleep\n  end\nrescue Timeout::Error\n  puts :expired.upcase\nend\n";
    let (_home, mut terminal) = stopped(script);
    terminal.ask("sleep 2.2; :slept.upcase", "=> :SLEPT").ask(
        "Timeout.timeout(0.01) { sleep } rescue $!.class",
        "=> Timeout::Error",
    );
    resumes(&mut terminal, "RESUMED\nEXPIRED");
}

#[test]
fn what_another_thread_raises_waits_for_the_program_to_resume() {
    let script = "$go = Queue.new\n$watchdog = Thread.new { $go.pop; Thread.main.raise 'late' }\n\
        begin\n  debugger\n  sleep\nrescue => error\n  puts error.message.upcase\nend\n";
    let (_home, mut terminal) = stopped(script);
    terminal.ask("$go << 1; $watchdog.join; 6 * 7", "=> 42");
    resumes(&mut terminal, "LATE");
}

#[test]
fn forks_and_threads_take_turns_at_the_keys() {
    for (start, finish) in [
        ("fork", "Process.waitall"),
        ("Thread.new", "workers.each(&:join)"),
    ] {
        let script = format!(
            "workers = [1, 2].map do |n|\n  {start} do\n    sum = 0\n    binding.irb\n    \
             File.write(\"sum#{{n}}\", sum)\n  end\nend\n{finish}\n"
        );
        let (home, mut terminal) = stopped(&script);
        for is_last in [false, true] {
            for count in 1..=5 {
                terminal.ask("sum += 1", &format!("=> {count}\n"));
            }
            terminal.enter("continue");
            if !is_last {
                terminal.answers("binding.irb");
            }
        }
        assert_eq!(terminal.status().code(), Some(0));
        assert_eq!(
            ["sum1", "sum2"].map(|name| home.folder.read(name)),
            ["5", "5"]
        );
    }
}

#[test]
fn an_entry_can_wait_for_a_child_that_stops() {
    at_prompt(|terminal| {
        terminal
            .ask(
                "Process.wait(fork { code = 1; debugger; exit code }); $?.exitstatus",
                "[0]",
            )
            .ask("code = 7", "=> 7")
            .ask("continue", "=> 7\n>>");
    });
}

#[test]
fn a_raw_terminal_is_cooked_for_the_stop_alone() {
    let (_home, mut terminal) =
        stopped("require 'io/console'\nSTDIN.raw { debugger; p [STDIN.echo?] }\n");
    terminal.ask("STDIN.echo?", "=> true");
    resumes(&mut terminal, "[false]");
}
