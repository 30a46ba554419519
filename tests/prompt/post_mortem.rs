//! The prompt inside an error: after one at the prompt, and under `--debug`.

use crate::terminal::*;

const SCORES: &str = r##"def mean(list)
  sum = list.sum
  sum / list.count(&:negative?)
end

def report(scores, title) = "#{title}: #{mean(scores)}"

at_exit { puts "ended by #{$!.class}" }
report([4, 5, 6], "term")
"##;

#[test]
fn debug_opens_in_the_frame_that_failed() {
    let home = Home::with(&[("scores.rb", SCORES)]);
    let mut terminal = home.start(&["--debug", "scores.rb"]);
    terminal
        .shows("ZeroDivisionError")
        .ask("sum * 1000", "=> 15000")
        .shows("[0] mean >>");
    terminal.ask("locals", "list = [4, 5, 6]").shows("sum = 15");
    terminal
        .ask("whereami", "=> 3 │   sum / list.count")
        .ask("@", "=> 3 ")
        .ask("down", "innermost");
    terminal
        .ask("up", "=> 6 │ def report")
        .ask("note = title.upcase", "=> \"TERM\"");
    terminal
        .ask("titel", "NameError")
        .ask("bt", "ZeroDivisionError")
        .ask("wtf?", "NameError");
    terminal
        .ask("frame 2", "[2] <main> >>")
        .ask("up", "outermost")
        .ask("frame 9", "from 0 to 2");
    terminal
        .ask("down", "[1]")
        .ask("note", "=> \"TERM\"")
        .enter("exit")
        .shows("ended by ZeroDivisionError");
    assert_eq!(terminal.status().code(), Some(1));
    assert!(!terminal.text().contains("divided by 0"));
}

#[test]
fn any_error_at_the_prompt_keeps_its_frames() {
    at_prompt(|terminal| {
        terminal
            .ask("bt", "no frames")
            .ask("def half(n) = (m = n + 1; m / nil)", "=> :half");
        terminal
            .ask("n = :outer; half(4)", "TypeError")
            .ask("locals", "m = 5")
            .ask("n", "=> :outer");
        terminal
            .ask("bt", "half(n = 4)")
            .ask("frame 0", "[0] half >>")
            .ask("[n, m]", "=> [4, 5]");
        terminal.ask("continue", "\n>>").ask("n", "=> :outer");
        terminal
            .ask("down", "[0]")
            .send(CTRL_D)
            .answers("\n>>\n")
            .ask("n", "=> :outer");
    });
}

#[test]
fn cause_moves_along_the_chain() {
    let script = "def parse(text) = Integer(text)\ndef read(key)\n  parse('x1')\nrescue\n  \
                  raise 'bad setting'\nend\nread(:port)\n";
    let home = Home::with(&[("read.rb", script)]);
    let terminal = home.start(&["--debug", "read.rb"]);
    terminal
        .ask("key", "=> :port")
        .ask("cause", "ArgumentError")
        .ask("text", "=> \"x1\"");
    terminal
        .ask("cause", "from 0 to 1")
        .ask("cause 0", "bad setting")
        .ask("key", "=> :port");
}

#[test]
fn rerun_tries_a_fix_with_the_arguments_as_passed() {
    let script = "class Till\n  def add(sum, tip = 1, *rest, tax:, **more)\n    sum = nil\n    sum + tip\n  end\nend\n\
                  Till.new.add(3, 4, 5, tax: 6, fee: 7) { 8 }\n";
    let home = Home::with(&[("till.rb", script)]);
    let terminal = home.start(&["--debug", "till.rb"]);
    terminal.ask("rerun", "NoMethodError").ask("sum", "=> nil");
    terminal.ask(
        "class Till; def add(*all, **named) = [all, named, yield]; end",
        "=> :add",
    );
    terminal.ask("rerun", "=> [[3, 4, 5], {fee: 7, tax: 6}, 8]");
}

#[test]
fn rerun_works_straight_after_an_error_at_the_prompt() {
    at_prompt(|terminal| {
        terminal
            .ask("def total(list) = list.sum { it.prize }", "=> :total")
            .ask("total(%w[ab c])", "NoMethodError");
        terminal
            .ask("def total(list) = list.sum { it.size }", "=> :total")
            .ask("rerun", "=> 3");
    });
}

#[test]
fn a_rescued_error_can_be_entered() {
    at_prompt(|terminal| {
        terminal.ask(
            "def check(age) = raise('young'); error = (check(7) rescue $!)",
            "=> #<RuntimeError",
        );
        terminal
            .ask("postmortem error", "check >>")
            .ask("age", "=> 7");
    });
}

#[test]
fn a_secret_is_hidden_until_it_is_asked_for() {
    let home = Home::with(&[(
        "login.rb",
        "def login(password) = raise('denied')\nlogin('swordfish'.reverse)\n",
    )]);
    let terminal = home.start(&["--debug", "login.rb"]);
    terminal.ask("locals", "[hidden]");
    assert!(!terminal.output().contains("hsifdrows"));
    terminal.ask("password", "=> \"hsifdrows\"");
}

#[test]
fn asking_for_a_frames_variable_too_early_keeps_the_frames() {
    at_prompt(|terminal| {
        terminal.ask("def half(size) = size / 0; half(4)", "`frame` goes inside");
        terminal
            .ask("size", "`frame 0` goes to it")
            .ask("frame 0", "[0] half >>")
            .ask("size", "=> 4");
    });
}

#[test]
fn a_failed_rerun_keeps_the_frames_of_the_crash() {
    let home = Home::with(&[("scores.rb", SCORES)]);
    let terminal = home.start(&["--debug", "scores.rb"]);
    terminal
        .ask("def mean(list) = (tried = 2; raise)", "=> :mean")
        .ask("rerun", "RuntimeError")
        .ask("tried", "=> 2");
    terminal
        .ask("continue", "[0]")
        .ask("up", "[1]")
        .ask("title", "=> \"term\"")
        .ask("next", "These frames have ended");
}
