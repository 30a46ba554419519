//! `--record`: going back, `why`, and what a recording adds to a report.

use crate::debugging::*;
use crate::terminal::*;

const CRASH: &str = "\
def tidy(names, prices)
  names.map!(&:strip)
  prices[:tea] = '3'
  names.clear
  bill(prices[:tea])
end

def bill(price)
  1 + price
end

tidy([' a '], {tea: 3})
";

#[test]
fn step_back_retraces_the_steps() {
    let entries = "step back / cost / step back 2 / cost / @total / up / last / step back / seen";
    run(TILL, "--record --break 22", entries)
        .stops_at(&[22, 11, 9, 21, 21])
        .gives(&["10", "nil", "7", "nil", "[3, :ok, 4, :ok]"])
        .says("The recording begins at t.rb:1, and holds")
        .says("total 17");
}

#[test]
fn next_back_passes_over_calls_and_forward_steps_replay() {
    run(
        TILL,
        "--record --break 22",
        "next back /  /  /  / price / s / n / finish / n 9 / n",
    )
    .stops_at(&[22, 21, 19, 18, 19, 18, 19, 21, 22])
    .gives(&["3"])
    .says("Back in the present.");
    run(
        TILL,
        "--record --break 11",
        "delete / finish back / step reset / c",
    )
    .stops_at(&[11, 18, 11]);
}

#[test]
fn the_prompt_says_where_the_recording_begins() {
    run(
        TILL,
        "--break 21",
        "step back / why last / record on / n / step back 9 / step back / record off / record / c",
    )
    .says("Nothing is recorded. Run with --record")
    .says("Nothing earlier is recorded. The recording begins at t.rb:21, and holds 5 steps.")
    .stops_at(&[21, 22, 21])
    .says("total 17");
}

#[test]
fn a_long_recording_drops_its_oldest_steps() {
    let script = "i = 0\nwhile i < 600_000\n  i += 1\nend\ndebugger\n";
    run(script, "--record", "step back 3 / i")
        .says("begins at t.rb:3")
        .says("older ones have been dropped")
        .gives(&["599997"]);
    let script = "first = 1\n100.times do\n  text = 'x' * 5_000_000\nend\ndebugger\n";
    run(script, "--record", "record").says("older ones have been dropped");
}

#[test]
fn a_recording_gives_up_the_descriptors_that_it_holds() {
    let script =
        "Process.setrlimit(:NOFILE, 40)\n200.times { file = File.open(__FILE__) }\ndebugger\n";
    run(script, "--record", "record").says("older ones have been dropped");
}

#[test]
fn a_crash_can_be_left_backwards() {
    let run = run(
        CRASH,
        "--record --debug",
        "step back / step back 2 / names / step back / prices / step back / names",
    );
    run.stops_at(&[9, 4, 3, 2])
        .gives(&["[\"a\"]", "{tea: 3}", "[\" a \"]"]);
    assert_eq!(run.status, Some(1));
}

#[test]
fn an_error_at_the_prompt_can_be_left_backwards() {
    let entries =
        "record on\ndef f(x)\n  x -= 1\n  1 / x\nend\nf(1)\nstep back 2\nx\ncontinue\n5\n";
    Home::new()
        .piped(&["--interactive"], entries)
        .run()
        .gives(&[":f", "1", "5"]);
}

/// Each line is a change. What is printed on the way forward must be printed again on the way back.
#[test]
fn every_kind_of_change_is_undone() {
    let changes = "\
        a << 4; a.push(5, 6); a.pop; a.shift; a.unshift(0); a[1] = 9; a[9] = 1; a.compact!; a.insert(2, :x); \
        a.delete_at(1); a.concat([7, 7]); a.uniq!; a.reverse!; a.rotate!; a.map!(&:to_s); a.sort!; a.fill(0, 1, 1); \
        a.reject! { _1 == 0 }; a[0, 2] = [[1, [2]]]; a.flatten!; a.slice!(0, 1); a.shuffle!; a.replace([*1..70]); \
        a.shift(60); a.select!(&:even?); a.clear; \
        s << 'é'; s.upcase!; s.prepend('>'); s[1] = 'zz'; s.insert(2, '-'); s.sub!('z', 'y'); s.gsub!(/./) { $& * 2 }; \
        s.squeeze!; s.chop!; s.setbyte(0, 32); s.strip!; s.reverse!; s.slice!(0); s.tr!('y', 'x'); s.succ!; \
        s.force_encoding('BINARY'); s.replace('new'); s << 33; s.clear; \
        h[:b] = 2; h[:a] += 1; h['s'] = 1; h.delete(:a); h[:a] = 0; h.shift; h.merge!(c: 1, a: 5); \
        h.transform_values!(&:succ); h.reject! { |k, _| k == :c }; 30.times { h[_1] = 1 }; 29.times { h.delete(_1) }; \
        40.times { h[_1 + 50] = 2 }; h.default = 7; h.keep_if { |k, _| k == 29 }; h.replace({z: 1}); h.clear; \
        o.v = 1; o.bump; o.instance_variable_set(:@w, 2); o.remove_instance_variable(:@w); o.keep(1); o.v = [o.v]; \
        t.x = 5; t[:y] = 6; set << 2; set.delete(1); set.add?(3); set.merge([8]); open.a = 2; open[:b] = 3; \
        io << 'x'; $g = 1; $g += 1; Box.count; x = 1; x, y = 2, 3; [4] => [x]; /(?<y>.)/ =~ 'q'; 2.times { x += 1 }; \
        for y in [7] do end; bump.call; binding.local_variable_set(:x, 0); (raise 'e' rescue y = 1); s.freeze";
    let start = "require 'ostruct'; require 'stringio'\n\
        class Box; attr_accessor :v; @@n = 0; def self.count = (@@n += 1; @m = @@n); def self.all = [@@n, @m]\n\
        def bump = @v += 1; def keep(x) = (@l ||= []; @l << x; @t ||= +''; @t << 'x')\n\
        def inspect = instance_variables.map { instance_variable_get(_1) }.inspect end\n\
        a = [1, 2, 3]; s = +'abc'; h = {a: 1}; o = Box.new; t = Struct.new(:x, :y).new(1, 2); set = Set[1]\n\
        open = OpenStruct.new(a: 1); io = StringIO.new; x = y = nil; n = 0; bump = -> { n += 1 }\n\
        state = -> { p [a, s, s.encoding, s.frozen?, h, h[29], h.size, o, t, set, open, io.string, $g, Box.all, x, y, n] }\n";
    let lines: Vec<_> = changes.split("; ").collect();
    let script = format!(
        "{start}{}\ndebugger\n",
        lines
            .iter()
            .map(|line| format!("state.(); {line}\n"))
            .collect::<String>()
    );
    let entries = "next back / state.(); / ".repeat(lines.len());
    let run = run(&script, "--record", &entries);
    let states: Vec<_> = run
        .stdout
        .lines()
        .filter(|row| row.starts_with("[["))
        .collect();
    assert_eq!(
        states.len(),
        lines.len() * 2,
        "{}{}",
        run.stdout,
        run.stderr
    );
    let (forwards, backwards) = states.split_at(lines.len());
    for ((forth, back), line) in forwards
        .iter()
        .zip(backwards.iter().rev())
        .zip(&lines)
        .rev()
    {
        assert_eq!(forth, back, "before `{line}`");
    }
}

#[test]
fn frames_that_have_ended_are_as_they_were() {
    let script = "def sum(list)\n  total = 0\n  list.each do |item|\n    twice = item * 2\n    total += twice\n  end\n\
                  total\nend\nsum([1, 2])\nsum([5])\ndebugger\n";
    run(
        script,
        "--record",
        "step back 8 / [item, twice, total, list] / step back / twice / bt",
    )
    .gives(&["[2, 4, 2, [1, 2]]", "nil"])
    .says("sum(list = [1, 2])")
    .says("t.rb:9");
}

#[test]
fn nothing_runs_twice_and_nothing_typed_in_the_past_is_kept() {
    let script = "def word = :old\nqueue = Queue.new << 1\nfile = File.open(__FILE__)\nlist = [1]\nputs :once\n\
                  list << 2\ndebugger\np [list, list.frozen?, word, queue.size, file.read(3), $g]\n";
    let entries = "step back 2 / list << 9 / list / list = 0 / list.freeze; / def word = :new / queue.pop / $g = 1 / \
                   file.read / gets / exit! / abort / debugger / step / step / list / continue";
    let run = run(script, "--record", entries);
    run.says("[[1, 2], false, :old, 1, \"def\", nil]")
        .says("closed stream");
    assert_eq!(run.values()[..2], ["[1, 9]", "[1]"]);
    assert_eq!(run.stdout.lines().filter(|row| *row == "once").count(), 1);
    assert_eq!(run.status, Some(0));
}

#[test]
fn going_back_stays_in_its_thread_and_passes_over_what_was_typed() {
    let script = "def noise\n  1\nend\nlist = []\nThread.new do\n  list << 1\nend.join\ndebugger\nlist << 2\n";
    run(
        script,
        "--record",
        "noise / n / step back / step back / list",
    )
    .stops_at(&[8, 9, 8, 5])
    .gives(&["1", "[]"]);
}

#[test]
fn why_finds_the_line_and_its_arguments() {
    let ask = |entries| run(TILL, "--record --break 22", entries);
    ask("why last")
        .says("last = 10\nIt was written by")
        .stops_at(&[22, 21]);
    ask("why till.total / goto / @total / why @total / why price")
        .says("Till#add(price = 5, count = 2)  t.rb:10")
        .gives(&["7"])
        .says("Till#add(price = 4, count = 1)  t.rb:10")
        .says("price = 5\nIt was passed by\n     <main>  t.rb:21");
    ask("why seen[2]").says("(price = 4)  t.rb:18");
    ask("why seen")
        .says("changed in place")
        .stops_at(&[22, 16, 19]);
    ask("why 1 + 1 / why nope.x / goto")
        .says("`why` takes a variable")
        .says("NameError")
        .says("Ask `why` first");
}

#[test]
fn why_knows_keys_members_and_globals() {
    let script = "point = Struct.new(:x, :y).new(1, 2)\ntable = {'a' => 1, old: 0}\ntable['a'] = 2\n\
                  table[:b] = 3\npoint.x = 4\n$g = 5\ntable.delete(:b)\ndebugger\n";
    let entries =
        "why table['a'] / why table[:b] / why point.x / why point[:y] / why $g / why table[:old]";
    run(script, "--record", entries)
        .stops_at(&[8, 3, 7, 5, 1, 6])
        .says("since its collection was made");
}

#[test]
fn why_names_the_assignment_and_not_its_branch_or_its_fiber() {
    let script = "size = if rand < 2\n  :big\nend\nfiber = Fiber.new do\n  Fiber.yield 1\nend\n\
                  got = fiber.resume\ndebugger\n";
    run(script, "--record", "why size / why got").stops_at(&[8, 1, 7]);
}

#[test]
fn a_recorded_report_has_the_arguments_of_the_call_and_the_write() {
    run(CRASH, "", "")
        .says("tidy(names = [], prices = {tea: \"3\"})")
        .never_says("written here");
    run(CRASH, "--record", "")
        .says("tidy(names = [\" a \"], prices = {tea: 3})")
        .says("names = [], prices = {tea: \"3\"}")
        .says(" 3 │ ")
        .says("prices[:tea] was written here");
    run(CRASH, "--record --trace=json", "")
        .says(r#""writes":[{"name":"prices[:tea]","path":"t.rb","line":3,"#)
        .says(r#"{"name":"prices","value":"{tea: 3}"}"#);
    let script = "def find = nil\nitem = find\nother = 1\nitem.size\n";
    run(script, "--record", "").says("item was written here");
}

#[test]
fn the_past_in_a_terminal() {
    let home = Home::with(&[("t.rb", TILL)]);
    let mut terminal = home.start(&["--record", "--break", "22", "t.rb"]);
    terminal
        .ask("step back", "[0] Till#add (past) >>")
        .ask("", "@total = 7")
        .ask("@total = 100", "=> 100")
        .ask("up", "[1] <main> (past) >>")
        .enter("puts :busy.upcase; loop {}")
        .shows("BUSY\n")
        .send(CTRL_C)
        .answers("Interrupted")
        .ask("till.total", "=> 7")
        .ask("step reset", "Back in the present")
        .enter("c")
        .shows("total 17");
    assert_eq!(terminal.status().code(), Some(0));
}

#[test]
fn steps_stay_in_the_thread_that_goto_has_entered() {
    let script =
        "def f\n  $x = 1\nend\nt = Thread.new do\n  v = 1\n  v = 2\n  f\nend\nt.join\ndebugger\n";
    run(
        script,
        "--record",
        "why $x / goto / up / next back / v / next back / next back / next / step 2",
    )
    .stops_at(&[10, 2, 2, 7, 6, 5, 6, 2])
    .gives(&["1"])
    .says("Nothing earlier is recorded in this thread.");
    run(
        script,
        "--record",
        "why $x / goto / finish back / finish back",
    )
    .stops_at(&[10, 2, 2, 7])
    .says("This frame has no caller in your code.");
}

#[test]
fn finish_back_needs_a_recorded_caller() {
    let script = "def f\n  1\n  2\nend\nf\nx = 1\ndebugger\n";
    run(
        script,
        "--record",
        "step back / finish back / step back / finish back 3",
    )
    .stops_at(&[7, 6, 3, 5])
    .says("This frame has no caller in your code.");
    run(
        script,
        "--break 2",
        "record on / next / finish back / detach",
    )
    .stops_at(&[2, 3])
    .says("The call of this frame is not recorded.");
}

#[test]
fn why_sees_into_the_containers_that_an_object_keeps() {
    let script = "\
require 'ostruct'
class Bag; def initialize = (@all = []; @kinds = Set.new); attr_reader :all, :kinds; end
seen, open, bag, other = Set.new, OpenStruct.new, Bag.new, Bag.new
seen << 1
open.size = 2
bag.all << 3
other.kinds << 4
debugger
";
    run(
        script,
        "--record",
        "why seen / why open / why bag / why other",
    )
    .stops_at(&[8, 3, 4, 3, 5, 3, 6, 3, 7])
    .says("It was last changed in place by");
}

#[test]
fn the_past_has_its_own_last_match() {
    let script = "'12' =~ /(\\d+)/\nnum = $1\n'z' =~ /(z)/\ndebugger\n";
    run(
        script,
        "--record",
        "next back 2 / $1 / next back / $~ / step reset / $1",
    )
    .gives(&["\"12\"", "nil", "\"z\""]);
    let script = "\
'm' =~ /m/
Thread.new do
  't' =~ /t/
  $x = 1
  'u' =~ /u/
end.join
Thread.new { debugger }.join
debugger
";
    let entries = "why $x / goto / $& / step back / $& / c";
    run(script, "--record", &[entries, entries].join(" / "))
        .gives(&["\"t\"", "nil", "\"t\"", "nil"]);
}

#[test]
fn the_last_value_in_the_past_is_read_again_or_refused() {
    let script = "a = (1..3000).to_a\na << :late\ndebugger\n";
    run(script, "--record", "step back / a / more")
        .says("the same entry after `more`")
        .says(" 3000]");
    run(script, "--record", "step back / a; / more a.last(2)").says("[2999, 3000]");
    run(
        script,
        "--record",
        "step back / a; / nope / _.size / _ / more / [1].map { |_| 2 }",
    )
    .gives(&["3000", "[2]"])
    .says("Write `_.size` for `_`");
}
