//! No program kills the interpreter: each of these ends in a result, or in an exception that can be rescued.

mod support;

use support::{Folder, balas};

/// Runs `code` and expects it to print the class of what it raises, or `ok`.
#[track_caller]
fn ends_in(code: &str, outcome: &str) {
    let program = format!("begin\n{code}\nputs :ok\nrescue Exception => e\nputs e.class\nend");
    balas(&[]).input(&program).prints(&format!("{outcome}\n"));
}

#[test]
fn source_that_is_too_deep_is_a_syntax_error() {
    for (opener, closer) in [
        ("(", ")"),
        ("[", "]"),
        ("f { ", " }"),
        ("\"#{", "}\""),
        ("-", ""),
        ("if 1 then ", " end"),
    ] {
        ends_in(
            &format!("eval('{opener}' * 200_000 + 'x' + '{closer}' * 200_000)"),
            "SyntaxError",
        );
    }
    ends_in("eval('1' + ' + 1' * 300_000)", "SyntaxError");
}

#[test]
fn source_within_the_limit_runs() {
    ends_in("raise unless eval('0' + ' + 1' * 9000) == 9000", "ok");
    ends_in(
        "raise unless eval('[' * 3000 + '1' + ']' * 3000).flatten == [1]",
        "ok",
    );
    ends_in(
        "eval('def f(x)' + ';return if x == 0' * 9000 + ';end'); f(1)",
        "ok",
    );
    for code in [
        "'1 in ' + '[' * 9000 + 'x' + ']' * 9000",
        "'class Deep; a, ' + '(b, ' * 9000 + 'c' + ')' * 9000 + ' = 1; end'",
        "'defined?([' + 'puts, ' * 50_000 + '])'",
    ] {
        ends_in(
            &format!("Fiber.new {{ eval({code}, TOPLEVEL_BINDING) }}.resume"),
            "ok",
        );
    }
    let folder = Folder::with(&[(
        "long.rb",
        format!("n = 0\n{}p n\n", "n += 1\n".repeat(50_000)),
    )]);
    folder.balas(&["long.rb"]).prints("50000\n");
}

#[test]
fn endless_recursion_is_a_stack_error() {
    for code in [
        "def f = f; f",
        "def f = [1].each { f }; f",
        "def f(a = f) = a; f",
        "Class.new { def method_missing(*) = nothing }.new.nothing",
        "Class.new { def inspect = [self.class.new].inspect }.new.inspect",
        "Class.new { def hash = [self.class.new].hash }.new.hash",
        "Class.new { def ==(o) = [self.class.new] == [o] }.new == 1",
        "def f = eval('f'); f",
        "def f = f; Fiber.new { f }.resume",
        "def f = f; Enumerator.new { f }.next",
    ] {
        ends_in(code, "SystemStackError");
    }
}

#[test]
fn nine_thousand_calls_deep_work_anywhere() {
    let depth = "def depth(n) = n == 0 ? 0 : depth(n - 1) + 1";
    ends_in(
        &format!(
            "{depth}; depth(9000); Fiber.new {{ depth(9000) }}.resume; Thread.new {{ depth(9000) }}.join"
        ),
        "ok",
    );
}

#[test]
fn deep_data_is_walked_or_refused() {
    for operation in [
        "a.flatten",
        "a.inspect",
        "a.hash",
        "a == b",
        "a <=> b",
        "a.join",
        "Marshal.dump(a)",
    ] {
        let nests = "a, b = Array.new(2) { 100_000.times.inject([]) { |inner, _| [inner] } }";
        ends_in(
            &format!("{nests}; begin; {operation}; rescue SystemStackError; end"),
            "ok",
        );
    }
}

#[test]
fn long_chains_are_freed_without_recursion() {
    ends_in(
        "list = nil; 1_000_000.times { list = [list] }; list = nil",
        "ok",
    );
    ends_in(
        "def wrap(inner) = -> { inner }; chain = nil; 300_000.times { chain = wrap(chain) }; chain = nil; GC.start",
        "ok",
    );
}

#[test]
fn abandoned_enumerators_are_freed() {
    ends_in(
        "100_000.times { numbers = Enumerator.new { |out| loop { out << 1 } }; numbers.next }",
        "ok",
    );
}

#[test]
fn absurd_sizes_raise() {
    ends_in("'x' * 10**13", "NoMemoryError");
    ends_in("Array.new(10**13)", "NoMemoryError");
    ends_in("[][10**13] = 1", "NoMemoryError");
    ends_in("''.ljust(10**13)", "NoMemoryError");
    ends_in("[1, 2] * 2**62", "ArgumentError");
    ends_in("a = []; (a << a).flatten(2**62)", "ArgumentError");
    ends_in("2**10**13", "ArgumentError");
    ends_in("10**10**9", "ArgumentError");
}

/// Runs `code` with the address space capped.
#[cfg(target_os = "linux")]
fn with_little_memory(code: &str) -> support::Invocation {
    support::shell("ulimit -v 700000; \"$BALAS\"").input(code)
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_can_be_rescued() {
    for growth in [
        "a << 'x' * 10**6",
        "a.concat(a << 1)",
        "a << (('x' * 10**5 + ',') * 500).split(',')",
        "a.push(*(b ||= [1] * 10**5))",
        "('x' * 10**6).gsub('x', 'y' * 10**5)",
    ] {
        let attempt = format!(
            "a = []; b = nil; begin; loop {{ {growth} }}; rescue NoMemoryError; a = nil; p $!; end"
        );
        with_little_memory(&format!("2.times {{ {attempt}; GC.start }}"))
            .prints(&"#<NoMemoryError: failed to allocate memory>\n".repeat(2));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_survives_when_even_the_reserve_is_spent() {
    let run = with_little_memory(
        "print 1; a = []; loop { begin; a << 'x' * 10**6; rescue NoMemoryError; end }",
    )
    .run();
    assert_eq!(run.stdout, "1");
    assert!(
        run.stderr.contains("failed to allocate memory"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_long_modular_power_can_be_interrupted() {
    ends_in(
        "require 'timeout'; Timeout.timeout(0.05) { (7**20_000).pow(7**20_000, 10**20_000 + 1) }",
        "Timeout::Error",
    );
    ends_in(
        "m = 2**140_000 + 1; raise unless 2.pow(140_000 * 2**230 + 5, -m) == 32 - m",
        "ok",
    );
}

#[test]
fn exponential_backtracking_ends() {
    ends_in("raise if ('a' * 60 + '!').match?(/^(a+)+$/)", "ok");
    ends_in(r"raise if ('a' * 60 + '!').match?(/^(a*)*\1$/)", "ok");
    ends_in(
        r"raise unless ('ab ' * 20 + '! c c') =~ /(\w+\s?)+ \1$/ && $~.begin(0) == 62",
        "ok",
    );
}

#[test]
fn collections_may_change_while_they_are_walked() {
    ends_in(
        "a = [*1..50]; a.each { a.clear }; a = [*1..50]; a.sort_by! { a.pop; -it }",
        "ok",
    );
    ends_in("a = [*1..50]; a.sort { a.clear; [-1, 0, 1].sample }", "ok");
    ends_in("h = { a: 1 }; h.each { h[:b] = 2 }", "RuntimeError");
}

#[test]
fn output_is_flushed_and_in_order() {
    let merged = |code: &str| {
        support::shell(&format!("\"$BALAS\" --trace=ruby -e '{code}' 2>&1"))
            .run()
            .stdout
    };
    assert_eq!(merged("puts 1; warn 2; print 3; abort %(4)"), "1\n2\n34\n");
    assert_eq!(
        merged("print 1; raise %(x)"),
        "1-e:1:in '<main>': x (RuntimeError)\n"
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let run = support::shell("\"$BALAS\" -e 'loop { puts 1 }' | head -1").run();
    assert_eq!((&*run.stdout, &*run.stderr), ("1\n", ""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_raises() {
    ends_in("File.write('/dev/full', 'x')", "Errno::ENOSPC");
    support::shell("\"$BALAS\" -e 'puts 1' > /dev/full").fails(1, "ENOSPC");
}

#[test]
fn endless_chains_are_refused_or_cheap() {
    ends_in(
        "list = [1]; 100.times { list = [list, list] }; list.inspect",
        "NoMemoryError",
    );
    ends_in(
        "last = Object; loop { last = Class.new(last) }",
        "SystemStackError",
    );
    ends_in(
        "last = Object.new; loop { last = last.singleton_class }",
        "SystemStackError",
    );
    // A circle that is too long to be refused is still printed once round.
    ends_in(
        "first = last = RuntimeError.new
         300.times { raise 'next', cause: last rescue last = $! }
         circle = (raise first, cause: last rescue $!)
         raise unless circle.full_message.scan('next').size == 300",
        "ok",
    );
}
