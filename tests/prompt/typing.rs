//! Editing an entry: several lines, indentation, colour, hints, and text that arrives all at once.

use vt100::Color;

use crate::terminal::*;

#[test]
fn the_prompt_opens_on_a_terminal_and_closes_on_ctrl_d() {
    at_prompt(|terminal| {
        terminal
            .shows("`help`")
            .send("6 * 7\r")
            .answers(">> 6 * 7\n=> 42\n>>\n")
            .send(CTRL_D);
        assert_eq!(terminal.status().code(), Some(0));
        assert!(terminal.is_in_line_mode());
    });
}

#[test]
fn the_parser_decides_what_is_unfinished() {
    at_prompt(|terminal| {
        terminal.ask("1 +\n2", "=> 3\n");
        terminal.ask("\"a\nb\"", "=> \"a\\nb\"\n");
        terminal.ask("<<TEXT\n end\n\tx\nTEXT", "=> \" end\\n\\tx\\n\"\n");
        terminal.ask("[1,\n2].\nsum \\\n+ 4", "=> 7\n");
        terminal.ask("=begin\nend\n=end\n8", "=> 8\n");
        terminal.ask("1 + )", "SyntaxError");
    });
}

#[test]
fn lines_indent_and_dedent_as_they_are_typed() {
    at_prompt(|terminal| {
        terminal
            .send("def sign(n)\rif n < 0\r")
            .wait("two levels", |screen| screen.cursor_position() == (3, 7));
        terminal
            .send("-1\relse")
            .shows("\n     else\n")
            .send("\rending")
            .shows("\n       ending\n");
        terminal
            .send(" = 1\rend\rend")
            .shows(">> def sign(n)\n     if n < 0\n       -1\n     else\n       ending = 1\n     end\n   end\n");
        terminal.send("\r").answers("=> :sign");
    });
}

#[test]
fn an_earlier_entry_comes_back_whole_and_can_be_edited() {
    at_prompt(|terminal| {
        terminal.ask("def size\n10\nend", "=> :size");
        terminal
            .send([UP, UP, "\x05", "5", "\x1b[B", "\x05\r"].concat())
            .answers("  105\n   end\n=> :size");
        terminal.ask("size", "=> 105");
    });
}

#[test]
fn colours_come_from_the_lexer() {
    at_prompt(|terminal| {
        terminal
            .send("if 'while' then 12 # nil")
            .wait("colours", |screen| {
                let colours = ["if", "while", "then", "12", "nil"]
                    .map(|text| cell_of(screen, text).map(|cell| cell.fgcolor()));
                colours == [5, 2, 5, 4, 8].map(|index| Some(Color::Idx(index)))
            });
    });
}

#[test]
fn the_matching_bracket_is_marked() {
    at_prompt(|terminal| {
        let is_marked =
            |screen: &vt100::Screen, text| cell_of(screen, text).is_some_and(|cell| cell.inverse());
        terminal
            .send("p([1, '(']")
            .wait("the square one", |screen| is_marked(screen, "[1"));
        terminal.send(")").wait("the round one", |screen| {
            is_marked(screen, "([") && !is_marked(screen, "[1")
        });
        terminal
            .send("\r")
            .answers("=> [1")
            .wait("none", |screen| !is_marked(screen, "(["));
    });
}

#[test]
fn history_gives_hints() {
    at_prompt(|terminal| {
        terminal.ask("1000 + 234", "=> 1234");
        terminal
            .send("10")
            .shows("=> 1234\n>> 1000 + 234\n")
            .send("\r")
            .answers(">> 10\n=> 10\n");
        terminal.ask(&format!("100{RIGHT}"), "=> 1234");
    });
}

#[test]
fn ctrl_r_searches_the_history() {
    at_prompt(|terminal| {
        terminal.ask("[:needle,\n2].size", "=> 2").ask("3", "=> 3");
        terminal
            .send("\x12need")
            .shows("reverse-i-search")
            .shows("[:needle,");
        terminal.send("\r").answers("2].size\n=> 2");
    });
}

#[test]
fn a_paste_waits_for_enter_and_arrives_intact() {
    at_prompt(|terminal| {
        terminal
            .paste("text = <<A\n\tx\n  end\nA\nsum = [1, 2]\n  .map { it * 2 }\n  # add\n  .sum\n")
            .shows("  .sum\n");
        assert!(!terminal.text().contains("=>"));
        terminal
            .send("\r")
            .answers("=> 6")
            .ask("[text, sum]", r#"=> ["\tx\n  end\n", 6]"#);
    });
}

#[test]
fn a_paste_can_be_of_any_size() {
    at_prompt(|terminal| {
        let numbers: String = (1..=70_000).map(|number| format!("{number},\n")).collect();
        terminal
            .paste(&format!("sum = [\n{numbers}]\n  .sum"))
            .shows("70000,\n   ]\n     .sum\n");
        terminal.send("\r").answers("=> 2450035000");
        terminal
            .paste(&format!("'{}'.size", "é".repeat(50_000)))
            .shows("'.size")
            .send("\r")
            .answers("=> 50000")
            .ask(&format!("{UP} + 1"), "=> 50001");
    });
}

#[test]
fn an_unmarked_paste_keeps_its_chains() {
    at_prompt(|terminal| {
        terminal.ask(
            "sum = [1, 2]\n  .map { it * 2 }\n  &.sum\nsum + 1",
            "  &.sum\n=> 6\n>> sum + 1\n=> 7\n",
        );
        let methods: String = (1..=500)
            .map(|number| format!("\tdef m{number}\n\t\t{number}\n\tend\n"))
            .collect();
        terminal.ask(
            &format!(
                "class Long\n{methods}end\nLong.instance_methods(false).sum {{ Long.new.send(it) }}"
            ),
            "=> 125250",
        );
    });
}

#[test]
fn lines_typed_ahead_arrive_in_order() {
    at_prompt(|terminal| {
        terminal
            .enter("seen = []\nseen << gets\nfor gets\nseen << 2\nseen.size + 40")
            .answers("=> 42");
        terminal.ask("seen", r#"=> ["for gets\n", 2]"#);
        // These come while code runs, which goes on until it sees them.
        terminal
            .enter("puts :busy.upcase; STDIN.wait_readable; 0")
            .shows("BUSY");
        terminal.send("a = 20\ra + 3\r").answers("=> 23");
        terminal.send(format!("a + 4\r{CTRL_D}")).shows("=> 24");
        assert_eq!(terminal.status().code(), Some(0));
    });
}

#[test]
fn an_entry_can_grow_taller_than_the_terminal() {
    at_prompt(|terminal| {
        terminal.resize(8, 80);
        terminal.ask("0", "=> 0").send("[\r");
        for number in 101..=112 {
            terminal
                .send(format!("{number},\r"))
                .shows(&format!("  {number},\n"));
        }
        terminal
            .send("].sum\r")
            .answers("     111,\n     112,\n   ].sum\n=> 1278\n");
    });
}

#[test]
fn wide_characters_take_two_columns() {
    at_prompt(|terminal| {
        terminal
            .send(format!("'日本語'{LEFT}{LEFT}"))
            .wait("the cursor", |screen| screen.cursor_position() == (1, 8));
        terminal.send("の\r").answers("=> \"日本の語\"");
    });
}

#[test]
fn what_one_line_opens_is_one_level() {
    at_prompt(|terminal| {
        terminal.ask(
            "Array([1].map do |n|\nn +\n1\nend)",
            "|n|\n     n +\n       1\n   end)\n=> [2]",
        );
    });
}

#[test]
fn a_leading_dot_goes_on_from_the_last_value() {
    at_prompt(|terminal| {
        terminal
            .ask("[1, 2]", "=> [1, 2]")
            .ask(".sum do\nit * 10\nend", "=> 30");
    });
}

#[test]
fn a_cancelled_entry_leaves_no_hint_behind() {
    at_prompt(|terminal| {
        terminal
            .ask("1000 + 234", "=> 1234")
            .send("10")
            .shows("1234\n>> 1000 + 234")
            .send(CTRL_C)
            .answers("\n>> 10\n>>");
    });
}
