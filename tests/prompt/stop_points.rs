//! `break`, `catch`, `watch`, `display`, `delete`, `info` and `list`.

use crate::debugging::*;
use crate::terminal::*;

#[test]
fn a_line_breakpoint_stops_each_time_until_it_is_deleted() {
    run(
        TILL,
        "--break 15",
        "break 10 / c / cost / c / cost / b / delete 2 / c",
    )
    .stops_at(&[15, 10, 10])
    .gives(&["3", "4"])
    .says("Stopped by #2 break t.rb:10")
    .says("#2 break t.rb:10 (hit 2 times)")
    .says("total 17");
}

#[test]
fn a_line_without_a_statement_means_the_nearest_or_is_refused() {
    run(TILL, "--break 14", "b 8 / b 12 / b 99 / b 0 / c / detach")
        .stops_at(&[15, 9])
        .says("#2 break t.rb:9")
        .says("No statement starts at t.rb:12.")
        .says("t.rb ends at line 22.");
    run("p(1,\n  2)\n", "--break 2", "c").stops_at(&[1]);
}

#[test]
fn the_option_refuses_what_it_cannot_use() {
    let refused = run(TILL, "--break t.rb:99", "");
    refused.says("balas: --break t.rb:99: t.rb ends at line 22.");
    assert_eq!((refused.status, &refused.stdout[..]), (Some(1), ""));
    run(TILL, "--break tt.rb:3", "").says("no loaded file had the breakpoint tt.rb:3");
}

#[test]
fn a_condition_and_commands() {
    run(
        TILL,
        "--break 15",
        "b 10 if: price > 3 && count == 1 / c / price / c",
    )
    .stops_at(&[15, 10])
    .gives(&["4"]);
    run(
        TILL,
        "--break 15",
        "b Till#add do: price ;; count / n 7 / c",
    )
    .stops_at(&[15, 9, 9, 21, 9])
    .gives(&["3", "1", "4", "1", "5", "2"]);
    run(TILL, "--break 15", "b 21 pre: seen.size / c / 7 / c").gives(&["4", "7"]);
}

#[test]
fn a_bad_condition_is_told() {
    run(
        TILL,
        "--break 15",
        "b 21 if: 1 + / b 21 if: / b 21 if: nope / c / c",
    )
    .says("The condition is not Ruby")
    .says("`if:` needs a condition")
    .says("Its condition raised #<NameError")
    .stops_at(&[15, 21]);
}

#[test]
fn methods_in_every_spelling() {
    let script = "class A\n  def go = 1\n  def self.make = new\n  def empty; end\n\
                  define_method(:made) { 2 }\nend\nclass B < A\n  def go = super\nend\n\
                  a, b = A.make, B.make\na.go\nb.go\na.empty\na.made\n";
    run(script, "--break A#go", "c / c").stops_at(&[2, 2]);
    run(script, "--break B#go", "c").stops_at(&[8]);
    run(script, "--break go", "c / c / c").stops_at(&[2, 8, 2]);
    run(script, "--break B.make", "self / c").gives(&["B"]);
    run(script, "--break empty", "c").stops_at(&[4]);
    run(
        script,
        "--break 11",
        "break a.go / break A#made / c / c / c",
    )
    .stops_at(&[11, 2, 5]);
    run(
        TILL,
        "--break 15",
        "b Till#total / b Array#push / b Till#nope / c",
    )
    .says("it is an attribute")
    .says("it is built in")
    .says("#2 break Till#nope (not defined yet)");
}

#[test]
fn breakpoints_wait_for_files_that_are_not_loaded() {
    let home = Home::with(&[
        (
            "lib/late.rb",
            "module Shop\n  class Late\n    def run\n      x = 1\n      x + 1\n    end\n  end\nend\n",
        ),
        (
            "t.rb",
            "debugger\nrequire_relative 'lib/late'\nShop::Late.new.run\n",
        ),
    ]);
    for place in [
        "lib/late.rb:4",
        "late.rb:4",
        "Shop::Late#run",
        "Late#run",
        "run",
    ] {
        run_in(&home, "", &format!("break {place} / c / c")).stops_at(&[1, 4]);
        run_in(&home, &format!("--break {place}"), "c / c").stops_at(&[1, 4]);
    }
}

#[test]
fn catch_stops_at_an_error_that_will_be_rescued() {
    let script = "def fetch(key)\n  {}.fetch(key)\nrescue KeyError\n  :none\nend\n\
                  debugger\nInteger('x') rescue 0\np fetch(:tea)\n";
    run(
        script,
        "",
        "catch IndexError / nope / c / key / _ex_.key / n / c",
    )
    .stops_at(&[6, 2, 4])
    .says("Stopped by #1 catch IndexError: #<KeyError")
    .gives(&[":tea", ":tea"])
    .says(":none");
    run(
        script,
        "",
        "catch StandardError if: defined?(key) / nope / catch String / c / c",
    )
    .stops_at(&[6, 2])
    .says("String is not a class of errors.");
}

#[test]
fn watch_stops_on_the_line_that_made_the_change() {
    run(
        TILL,
        "--break 9",
        "delete / watch @total / c / c / delete / c",
    )
    .stops_at(&[9, 10, 10])
    .says("Stopped by #2 watch @total: 0 -> 3")
    .says("3 -> 7");
    run(
        TILL,
        "--break 17",
        "watch seen if: seen.size > 2 / seen << 0 / c / detach",
    )
    .stops_at(&[17, 19])
    .says("[0, 3] -> [0, 3, :ok]");
    run(
        TILL,
        "--break 21",
        "s / up / watch last / watch nope / c / c",
    )
    .says("watch last: nil -> 10")
    .says("There is no local `nope` here.");
}

#[test]
fn displays_are_shown_at_every_stop() {
    run(
        TILL,
        "--break 17",
        "display till.total * 2 / display price / n / n / undisplay 1 / n / c",
    )
    .says("  1: till.total * 2 = 6\n  2: price = 3\n")
    .says("  2: price = (NameError)")
    .says("  2: price = 4")
    .never_says("= 14");
}

#[test]
fn info_and_list() {
    run(TILL, "--break 10", "info / info b / info x / detach")
        .says("     cost = 3\n     @total = 0\n")
        .says("#1 break t.rb:10 (hit once)")
        .says("Usage: info");
    run(TILL, "--break 5", "l / list /  / l / list 13-14 / c")
        .says(" 1 │ class Till")
        .says("20 │ end\n   21 │ last")
        .says("There are no more lines.")
        .says("   13 │ end\n   14 │\ntotal");
}

#[test]
fn printing_a_value_meets_no_breakpoint() {
    let script = "class A\n  def inspect\n    'an A'\n  end\nend\na = A.new\ndebugger\n";
    run(script, "--break 3", "a / locals / c")
        .stops_at(&[7])
        .gives(&["an A"]);
}

#[test]
fn a_condition_needs_no_colon_and_a_place_must_read_as_one() {
    run(
        TILL,
        "--break 15",
        "break 10 if price > 3 / c / price / detach",
    )
    .says("#2 break t.rb:10 if: price > 3")
    .gives(&["4"]);
    for place in [
        "4 unless n > 1",
        "4 unless n.nil?",
        "4 5",
        "4:5",
        "Till#add 3",
        "t.rb:4:7",
    ] {
        run(TILL, "--break 15", &format!("break {place} / c"))
            .says("is not FILE:LINE")
            .never_says("#2");
    }
    run(TILL, "--break 15", "b later.rb 3 / b Rakefile:2 / c").says("#3 break Rakefile:2");
}

#[test]
fn a_line_that_continues_a_statement_means_that_statement() {
    let script =
        "t = [\n  # first\n  1,\n].map { it }\nif t.empty? ||\n  t.nil?\n  0\nelse\n  1\nend\n";
    for (line, stop) in [(2, 1), (3, 1), (4, 4), (6, 5), (8, 9)] {
        run(script, &format!("--break {line}"), "c").stops_at(&[stop]);
    }
}

#[test]
fn the_spellings_of_other_debuggers_work_or_point_the_way() {
    run(
        TILL,
        "--break 9",
        "where / f 1 / catch /foo/ / continue 21 / detach",
    )
    .stops_at(&[9, 18])
    .says("Array#each on [3, 4]")
    .says("`catch` takes a class, not a pattern.")
    .says("`until 21` runs to that line")
    .never_says("undefined");
}

#[test]
fn a_stop_inside_a_default_does_not_fix_the_later_arguments() {
    let script = "def one\n  1\nend\ndef f(a, b = one, c = 2, d: 3)\n  a\nend\nf(0)\n";
    run(
        script,
        "--break 2 --break 5",
        "up / b / %c / c = 9 / whereami / %c",
    )
    .says("f(a = 0, b = 1, c = 2, d: 3)")
    .never_says("c = 9,");
}
