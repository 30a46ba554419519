//! What users of irb, pry, byebug and debug write to open a prompt, and type to leave it.

use crate::terminal::*;

#[track_caller]
fn output_of(script: &str, input: &str) -> String {
    let run = Home::new().piped(&["-e", script], input).run();
    assert_eq!((&run.stderr[..], run.status), ("", Some(0)), "{script}");
    run.stdout
}

#[test]
fn every_spelling_stops() {
    for call in [
        "binding.b",
        "byebug",
        "require 'byebug'; byebug",
        "require 'debug/prelude'; debugger",
        "require 'pry-byebug'; binding.pry",
        "require 'pry'; pry",
        "require 'pry'; Pry.start(binding)",
    ] {
        let output = output_of(&format!("n = 1; {call}; p n"), "n = 5\ncontinue\n");
        assert!(
            output.contains("=> 1 │ n = 1;") && output.ends_with("=> 5\n5\n"),
            "{output}"
        );
    }
}

#[test]
fn the_source_can_be_left_out() {
    for call in ["binding.irb(show_code: false)", "binding.pry(quiet: true)"] {
        assert_eq!(output_of(&format!("n = 4; {call}"), "n\n"), "=> 4\n");
    }
}

#[test]
fn do_runs_commands_and_goes_on_while_pre_stays() {
    let output = output_of(
        "2.times { |n| binding.break(do: 'n + 10 ;; locals') }; p gets",
        "data\n",
    );
    assert!(
        output.contains(">> n + 10\n=> 10\n")
            && output.contains("n = 1\n")
            && output.ends_with("\"data\\n\"\n"),
        "{output}"
    );
    let home = Home::with(&[("t.rb", "n = 1\ndebugger(pre: 'n += 20')\np n * 2\n")]);
    home.start(&["t.rb"])
        .answers("=> 21")
        .enter("continue")
        .shows("42");
}

#[test]
fn pry_opens_inside_an_object() {
    let class = "require 'pry'; class Shop; def initialize = @stock = 3; end; shop = Shop.new";
    for call in [
        "shop.pry",
        "pry(shop)",
        "Pry.start(shop)",
        "Pry.start(shop, quiet: true)",
    ] {
        let output = output_of(
            &format!("{class}; {call}; p :after"),
            "[self.class, @stock]\nexit\n",
        );
        assert!(output.ends_with("=> [Shop, 3]\n:after\n"), "{output}");
    }
    let home = Home::new();
    home.start(&["-e", &format!("{class}; shop.pry; p :after.upcase")])
        .shows("(#<Shop>) >>")
        .send(CTRL_D)
        .shows(":AFTER");
    home.piped(&["-e", "1.pry"], "").fails(1, "require \"pry\"");
}

#[test]
fn a_console_script_can_set_things_up() {
    let irb = "require 'irb'; require 'irb/completion'; IRB.setup(nil); IRB.conf[:PROMPT][:MINE] = {}; \
        IRB.conf[:USE_AUTOCOMPLETE] = false; n = 4; irb = IRB::Irb.new(IRB::WorkSpace.new(binding)); \
        IRB.conf[:MAIN_CONTEXT] = irb.context; irb.run(IRB.conf)";
    assert_eq!(
        output_of(irb, "[n, IRB.conf[:USE_AUTOCOMPLETE]]\n"),
        "=> [4, false]\n"
    );
    let pry = "require 'pry'; Pry.config.prompt_name = 'shop'; Pry.config.history.file = 'x'; Pry.color = false; \
        2.times { Pry.commands.alias_command 'c', 'continue' }; Pry.start";
    let run = Home::new()
        .piped(&["-e", pry], "Pry.config.prompt_name\n")
        .run();
    assert_eq!(
        (&run.stdout[..], &run.stderr[..]),
        (
            "=> \"shop\"\n",
            "balas: Pry.commands.alias_command has no effect: the prompt is not Pry\n"
        )
    );
}

#[test]
fn the_programs_pry_and_irb_open_the_prompt() {
    let installed = "require 'pry'\nPry::CLI.start(Pry::CLI.parse_options)\n";
    let home = Home::with(&[("lib/shop.rb", "STOCK = 3"), ("pry", installed)]);
    for program in [&["-S", "pry"][..], &["-S", "irb"], &["pry"]] {
        let arguments = [
            program,
            &["-Ilib", "-r", "shop", "--simple-prompt", "-e", "n = 2"],
        ]
        .concat();
        home.piped(&arguments, "STOCK * n\n").prints("=> 6\n");
    }
    home.start(&["-S", "pry"]).ask("6 * 7", "=> 42\n>>");
    let version = home.piped(&["--version"], "").succeeds();
    home.piped(&["-S", "irb", "--version"], "1\n")
        .prints(&version);
    home.piped(&["-S", "pry", "--plugins"], "")
        .fails(1, "--plugins is not supported");
}

const LOOP: &str = "3.times { |n| binding.irb(show_code: false); p n }; exit 4";

#[test]
fn a_breakpoint_in_a_loop_can_be_passed_for_good() {
    for command in ["detach", "disable_irb", "disable-pry"] {
        let run = Home::new()
            .piped(&["-e", LOOP], &format!("{command}\n:unread\n"))
            .run();
        assert_eq!((&run.stdout[..], run.status), ("0\n1\n2\n", Some(4)));
    }
}

#[test]
fn breakpoints_stop_again_for_the_next_entry_of_an_outer_prompt() {
    at_prompt(|terminal| {
        for _ in 0..2 {
            terminal
                .ask("3.times { debugger }", "[0]")
                .ask("disable_irb", "=> 3\n>>");
        }
    });
}

#[test]
fn exit_all_resumes_and_exit_program_ends() {
    let run = Home::new()
        .piped(&["-e", LOOP], "cd 5\nexit-all\nn\nexit-all\n")
        .run();
    assert_eq!((&run.stdout[..], run.status), ("0\n=> 1\n1\n2\n", Some(4)));
    for command in ["exit-program", "!!!"] {
        assert_eq!(output_of(LOOP, &format!("{command}\n")), "");
    }
}

#[test]
fn bt_and_whereami_take_a_count_and_other_commands_give_their_usage() {
    let script = format!(
        "# first\n{}def inner = debugger\ndef outer = inner\nouter\n",
        "\n".repeat(12)
    );
    let home = Home::with(&[("t.rb", &script)]);
    let terminal = home.start(&["t.rb"]);
    terminal.ask("bt 2", "t.rb:15");
    assert!(!terminal.text().contains("t.rb:16"), "{}", terminal.text());
    terminal
        .ask("whereami 20", "# first")
        .ask("bt x", "not a number")
        .ask("locals all", "`locals` takes no argument")
        .ask("locals = 3", "=> 3");
}
