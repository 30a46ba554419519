//! `step`, `next`, `finish` and `until`, and what a stop shows.

use crate::debugging::*;
use crate::terminal::*;

#[test]
fn step_goes_into_calls_and_blocks() {
    run(TILL, "--break 15", "step / s / s / s / s / step 3 / s / c")
        .stops_at(&[15, 5, 16, 17, 18, 9, 19, 18])
        .says("total 17");
}

#[test]
fn next_goes_over_calls_and_through_blocks() {
    run(TILL, "--break 15", "next / n / n / n / n / next 2 / n / n")
        .stops_at(&[15, 16, 17, 18, 19, 18, 21, 22])
        .says("total 17");
}

#[test]
fn next_leaves_a_method_for_its_caller_and_passes_over_recursion() {
    let script = "def down(n)\n  down(n - 1) if n > 0\n  n\nend\ndown(2) + down(0)\nputs :end\n";
    run(script, "--break 5", "s / next / n / %n / c")
        .stops_at(&[5, 2, 3, 6])
        .gives(&["2"]);
}

#[test]
fn finish_shows_the_value_and_keeps_it() {
    run(
        TILL,
        "--break 21",
        "s / finish / _ + 1 / cost / n / last / c",
    )
    .stops_at(&[21, 9, 12, 22])
    .gives(&["10", "11", "10", "10"]);
}

#[test]
fn finish_works_on_the_picked_frame_and_again_from_its_stop() {
    let script = "def c = (debugger; 1)\ndef b = c + 1\ndef a = b + 1\ndef top = a + 1\ntop\n";
    run(script, "", "up / finish / finish / cont").gives(&["2", "3"]);
    run(script, "", "finish 3 / cont").gives(&["3"]);
}

#[test]
fn until_runs_past_a_loop_or_to_a_line() {
    let script = "i = 0\nwhile i < 5\n  i += 1\n  j = i\nend\nk = 1\nk = 2\nk = 3\n";
    run(script, "--break 1", "n 3 / until / i / until 8 / k / c")
        .stops_at(&[1, 4, 6, 8])
        .gives(&["5", "2"]);
    run(TILL, "--break 19", "delete / until / c").stops_at(&[19, 21]);
}

#[test]
fn steps_follow_an_error_through_ensure_and_rescue() {
    let script = "def risky\n  raise 'no'\nensure\n  puts :closed\nend\n\
                  begin\n  risky\n  puts :never\nrescue\n  puts :saved\nend\n";
    for command in ["next", "step"] {
        run(script, "--break 2", &format!("{command} / {command} / c")).stops_at(&[2, 4, 10]);
    }
    run(script, "--break 2", "finish / c").stops_at(&[2, 10]);
}

#[test]
fn an_empty_line_repeats_a_step_and_nothing_else() {
    run(TILL, "--break 15", "n /  / 1 + 1 /  / c")
        .stops_at(&[15, 16, 17])
        .gives(&["2"]);
}

#[test]
fn ruby_wins_over_the_short_forms() {
    let script = "n, s, c, b, l, q, list = *1..7\ndebugger\nputs :a\nputs :b\n";
    let entries = "n / s + 1 / c / b / l / q / list / i = 0 / until i > 2 do i += 1 end / i / \
                   catch :out do throw :out, 9 end / %n / next / %c";
    run(script, "", entries)
        .gives(&["1", "3", "3", "4", "5", "6", "7", "0", "nil", "3", "9"])
        .stops_at(&[2, 3, 4]);
    run(TILL, "--break 15", "q").never_says("total 17");
}

#[test]
fn a_stop_shows_what_has_changed() {
    run(TILL, "--break 15", "n / n / n / n / c")
        .says("     till = #<Till @total=0>\n")
        .says("     seen = []\n")
        .says("     seen = [3]\n");
    let run = run(TILL, "--break 10", "delete / n / c");
    run.says("     @total = 3\n").never_says("     cost = 3\n");
}

#[test]
fn a_step_onto_a_debugger_line_stops_there_once() {
    run("debugger\na = 1\ndebugger\nb = 2\n", "", "n / n / n / c").stops_at(&[1, 2, 3, 4]);
}

#[test]
fn steps_pass_over_libraries_unless_asked() {
    let home = Home::with(&[
        ("gems/g/lib/g.rb", "def twice\n  yield\n  yield\nend\n"),
        (
            "t.rb",
            "require './gems/g/lib/g'\ntwice do\n  a = 1\nend\nb = 2\n",
        ),
    ]);
    run_in(&home, "--break 2", "s / s / s / c").stops_at(&[2, 3, 3, 5]);
    run_in(&home, "--break 2", "step library / n / c")
        .stops_at(&[2, 2, 3])
        .says("g.rb:3");
    run_in(&home, "--break 1", "step into twice / c").says("g.rb:2");
}

#[test]
fn steps_stay_in_their_thread() {
    let script = "other = Thread.new do\n  3.times do\n    Thread.pass\n  end\nend\n\
                  other.join\nputs :joined\n";
    run(script, "--break 6", "step / c").stops_at(&[6, 7]);
}

#[test]
fn typed_code_can_be_stepped_through() {
    let entries = "def half(n)\n  h = n / 2\n  h + 0\nend\nstep half(8)\nnext\nh\nnext\nhalf(2)\n\
                   break half\nhalf(6)\nn\ncontinue\n";
    Home::new()
        .piped(&["--interactive"], entries)
        .run()
        .stops_at(&[2, 3, 2])
        .gives(&[":half", "4", "4", "1", "6", "3"]);
}

#[test]
fn where_nothing_runs_a_step_says_so() {
    run("1 / 0", "--debug", "next").says("These frames have ended");
    run("1", "--interactive", "next").says("Nothing is stopped");
    run(TILL, "--break 15", "next x / step 0")
        .says("Usage: next [back] [COUNT]")
        .stops_at(&[15]);
}

#[test]
fn a_trace_point_hears_the_same_lines_under_a_breakpoint() {
    let script = "lines = []\ntrace = TracePoint.new(:line) { lines << _1.lineno }\n\
                  trace.enable\na = 1\nb = 2\ntrace.disable\np lines\n";
    run(script, "--record --break 4", "c").says("[4, 5, 6]");
}

#[test]
fn stepping_in_a_terminal() {
    let home = Home::with(&[("t.rb", TILL)]);
    let mut terminal = home.start(&["--break", "t.rb:21", "t.rb"]);
    terminal
        .shows("=> 21 │ last = till.add(5, 2)")
        .ask("s", "[0] Till#add >>")
        .ask("n", "cost = 10")
        .ask("", "@total = 17")
        .ask("finish", "=> 10")
        .ask("help debug", "An empty line repeats")
        .enter("c")
        .shows("total 17");
    assert_eq!(terminal.status().code(), Some(0));
}
