//! `binding.irb`, `binding.pry` and `debugger`.

use crate::terminal::*;

fn script(feature: &str, call: &str) -> String {
    format!(
        "require '{feature}'\ndef price(net)\n  tax = 2\n  {call}\n  net + tax\nend\n\
         item = :tea\nputs \"#{{item}}: #{{price(10)}}\"\n"
    )
}

#[test]
fn each_kind_stops_and_resumes() {
    for (feature, call, resume) in [
        ("irb", "binding.irb", CTRL_D),
        ("pry", "binding.pry", "exit\r"),
        ("debug", "debugger", "continue\r"),
    ] {
        let home = Home::with(&[("price.rb", &script(feature, call))]);
        let mut terminal = home.start(&["price.rb"]);
        terminal
            .shows(&format!("=> 4 │   {call}"))
            .ask("tax = net * 3", "=> 30")
            .send(resume)
            .shows("tea: 40");
        assert_eq!(terminal.status().code(), Some(0));
    }
}

#[test]
fn the_frame_commands_walk_the_live_stack() {
    let home = Home::with(&[("price.rb", &script("irb", "binding.irb"))]);
    let terminal = home.start(&["price.rb"]);
    terminal
        .ask("bt", "price(net = 10)")
        .shows("price.rb:8")
        .ask("locals", "tax = 2");
    terminal
        .ask("1 / 0", "ZeroDivisionError")
        .ask("up", "[1] <main> >>")
        .ask("item", "=> :tea");
    terminal
        .ask("down", "[0]")
        .ask("$", "def price(net)")
        .enter("continue")
        .shows("tea: 12");
}

#[test]
fn a_breakpoint_in_a_loop_stops_each_time_until_quit() {
    let home = Home::with(&[(
        "loop.rb",
        "[[1, :a], [2, :b], [3, :c]].each { |n, _| debugger; p [n, _] }",
    )]);
    let mut terminal = home.start(&["loop.rb"]);
    terminal
        .ask("n", "=> 1")
        .ask("continue", "[1, :a]")
        .ask("n", "=> 2")
        .enter("quit");
    assert_eq!(terminal.status().code(), Some(0));
    assert!(!terminal.text().contains("[2, :b]"));
}

#[test]
fn a_breakpoint_can_be_met_from_the_prompt_or_in_a_thread() {
    at_prompt(|terminal| {
        terminal.ask("def inner(n) = (binding.irb; n + 1)", "=> :inner");
        terminal
            .ask("Thread.new { inner(1) }.value", "inner >>")
            .ask("n = 5", "=> 5")
            .ask("continue", "=> 6\n>>");
    });
}

#[test]
fn a_projects_console_script_starts_the_prompt() {
    let home = Home::with(&[(
        "console",
        "require 'irb'\nSETTING = 4\nIRB.start(__FILE__)\n",
    )]);
    home.start(&["console"]).ask("SETTING", "=> 4\n>>");
}
