//! What the prompt prints for an entry.

use vt100::Color;

use crate::terminal::*;

#[test]
fn values_are_coloured() {
    at_prompt(|terminal| {
        terminal.ask(
            "Struct.new(:a, :b).new(6 * 7, 'X'.downcase)",
            "=> #<struct  a=42, b=\"x\">",
        );
        terminal.wait("colours", |screen| {
            ["42", "\"x"].map(|text| cell_of(screen, text).unwrap().fgcolor())
                == [Color::Idx(4), Color::Idx(2)]
        });
    });
}

#[test]
fn values_wrap_to_the_terminal_as_it_is_now() {
    at_prompt(|terminal| {
        terminal.ask(
            "{a: 'x' * 20, b: [:y] * 3}",
            "=> {a: \"xxxxxxxxxxxxxxxxxxxx\", b: [:y, :y, :y]}\n",
        );
        terminal.resize(30, 40);
        terminal.ask(
            "_",
            "=> {a: \"xxxxxxxxxxxxxxxxxxxx\",\n    b: [:y, :y, :y]}\n",
        );
    });
}

#[test]
fn a_huge_value_is_cut_short_without_being_walked() {
    at_prompt(|terminal| {
        terminal.ask(
            "$seen = 0; item = Object.new; def item.inspect = ($seen += 1).to_s; \
             [item] * 1_000_000",
            "cut short",
        );
        terminal
            .shows("=> [1,\n    2,\n")
            .ask("$seen < 100", "=> true");
        terminal
            .ask("'x' * 50_000_000", "cut short")
            .shows("=> \"xxx");
        terminal
            .ask("(1..200).to_a", "`more`")
            .ask("more", " 199,\n 200]\n");
    });
}

#[test]
fn awkward_values_print() {
    at_prompt(|terminal| {
        terminal.ask("a = [1]; a << a", "=> [1, [...]]");
        terminal.ask("BasicObject.new", "=> #<BasicObject");
        terminal
            .ask(
                "odd = Object.new; def odd.inspect = raise('no ' + 'text'); odd",
                "no text",
            )
            .ask("_.equal?(odd)", "=> true");
        terminal.ask("require 'stringio'; $stdout = StringIO.new; 1 + 1", "=> 2");
    });
}

#[test]
fn a_semicolon_hides_the_value_but_not_the_output() {
    at_prompt(|terminal| {
        terminal
            .send("print 6 * 7; :quiet; # note\r")
            .answers("# note\n42\n>>\n")
            .ask("_", "=> :quiet");
        terminal.ask("?;", "=> \";\"");
    });
}

#[test]
fn the_last_value_and_error_have_names() {
    at_prompt(|terminal| {
        terminal
            .ask("20", "=> 20")
            .ask("_ + 1", "=> 21")
            .ask("Integer('x')", "ArgumentError");
        terminal.ask("[_, _ex_.class, $!]", "=> [21, ArgumentError, nil]");
    });
}

#[test]
fn gets_reads_from_the_terminal() {
    at_prompt(|terminal| {
        terminal
            .enter("print 'name? '.upcase; gets")
            .shows("NAME?")
            .send("Ada\r")
            .answers("NAME? Ada\n=> \"Ada\\n\"");
    });
}

#[test]
fn methods_typed_at_the_prompt_are_public() {
    at_prompt(|terminal| {
        terminal
            .ask("def twice = self * 2", "=> :twice")
            .ask("4.twice", "=> 8");
    });
}

#[test]
fn an_error_quotes_the_entry_that_defined_the_method() {
    at_prompt(|terminal| {
        terminal
            .ask("1", "=> 1")
            .ask("def share(total, people)\ntotal / people\nend", "=> :share");
        terminal
            .ask("share(12, 0)", "ZeroDivisionError")
            .shows("total / people")
            .shows("(prompt):3");
        terminal.shows("share(total = 12, people = 0)");
    });
}

#[test]
fn threads_run_while_the_prompt_waits() {
    at_prompt(|terminal| {
        terminal.enter("Thread.new { sleep 0.2; puts :behind.upcase };");
        terminal.shows("BEHIND");
    });
}

#[test]
fn a_program_that_breaks_pp_still_gets_its_values() {
    at_prompt(|terminal| {
        terminal.ask("PP = 1; [PP, 'a']", "=> [1, \"a\"]");
    });
}

#[test]
fn a_long_headline_breaks_between_its_words() {
    at_prompt(|terminal| {
        terminal.resize(30, 40);
        terminal.ask(
            "raise 'parcel ' * 5 + 'lost'",
            "RuntimeError: parcel parcel parcel\nparcel parcel lost\n",
        );
    });
}
