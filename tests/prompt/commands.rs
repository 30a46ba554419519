//! The commands, and how they give way to Ruby.

use crate::terminal::*;

const SHOP: &str = "class Shop\n  LIMIT = 3\n  def self.open = new\n  def initialize = @stock = 2\n\n  \
    def sell(count)\n    @stock - count\n  end\nend\n";

#[test]
fn help_lists_the_commands() {
    at_prompt(|terminal| {
        terminal.ask("help", "Ctrl-R");
        for name in [
            "ls",
            "show_source",
            "whereami",
            "history",
            "edit",
            "save",
            "measure",
            "reset",
            "exit",
            "bt",
            "rerun",
        ] {
            terminal.shows(&format!("\n{name} "));
        }
        terminal
            .ask("help $", "Also: show-source, $")
            .ask("help me", "no command `me`");
    });
}

#[test]
fn ls_lists_what_is_here_or_in_a_value() {
    let home = Home::with(&[("shop.rb", SHOP)]);
    let terminal = home.start(&["-r./shop"]);
    terminal.ask("shop = Shop.open; def greet = 1", "=> :greet");
    terminal.ask(
        "ls",
        "Object#methods:  greet\nconstants:  Shop\nlocals:  shop\n",
    );
    terminal.ask(
        "ls shop",
        "Shop#methods:  sell\ninstance variables:  @stock\n",
    );
    terminal.ask(
        "ls Shop",
        "Shop#methods:  sell\nShop.methods:  open\nconstants:  LIMIT\n",
    );
    terminal.ask(
        "ls 'text' -g swap",
        "String#methods:  swapcase  swapcase!\n",
    );
}

#[test]
fn show_source_finds_methods_and_classes() {
    let home = Home::with(&[("shop.rb", SHOP)]);
    let terminal = home.start(&["-r./shop"]);
    terminal.ask("def greet(name)\n\"hi #{name}\"\nend", "=> :greet");
    terminal.ask(
        "show_source greet",
        "(prompt):1\n   1  def greet(name)\n   2    \"hi #{name}\"\n   3  end\n",
    );
    terminal.ask(
        "show-source Shop#sell",
        "shop.rb:6\n   6    def sell(count)\n   7      @stock - count\n   8    end\n>>",
    );
    terminal.ask("$ Shop.open", "   3    def self.open = new\n>>");
    terminal
        .ask("$ Shop", "   1  class Shop\n")
        .shows("   9  end\n");
    terminal
        .ask("$ [].push", "Array#push is built in")
        .ask("$ nothing", "no method `nothing`");
}

#[test]
fn history_lists_and_filters() {
    at_prompt(|terminal| {
        terminal
            .ask("[:apple,\n:pear]", "=> [")
            .ask("2 + 2", "=> 4");
        terminal
            .ask(
                "history",
                "    1  [:apple,\n         :pear]\n    2  2 + 2\n",
            )
            .ask("history pear", ":pear]\n>>");
    });
}

#[test]
fn edit_runs_what_the_editor_leaves() {
    let editor = "sed 's/- count/- 10 * count/; s/40/50/' \"$1\" > edited && cat edited > \"$1\"";
    let home = Home::with(&[
        ("shop.rb", SHOP),
        ("editor", editor),
        ("draft.rb", "40 + 5"),
    ])
    .env("EDITOR", "sh editor");
    let terminal = home.start(&["-r./shop"]);
    terminal
        .ask("total = 40 + 2", "=> 42")
        .ask("edit", "=> 52")
        .ask("total", "=> 52")
        .ask("history 50", "total = 50 + 2");
    terminal
        .ask("edit Shop#sell", "=> :sell")
        .ask("Shop.new.sell(1)", "=> -8");
    terminal.ask("edit draft.rb", "=> 55");
    assert_eq!(home.folder.read("draft.rb").trim(), "50 + 5");
    terminal
        .ask("ENV['EDITOR'] = 'false'", "=> \"false\"")
        .ask("edit", "nothing was run");
}

#[test]
fn save_writes_the_entries_that_worked() {
    let home = Home::with(&[("mine.rb", "precious")]);
    let terminal = home.start(&[]);
    terminal
        .ask("def double(n)\nn * 2\nend", "=> :double")
        .ask("double(nil)", "NoMethodError")
        .ask("ls", "double");
    terminal
        .ask("double(4)", "=> 8")
        .ask("p _ + 1", "=> 9")
        .ask("save try.rb", "Saved 3 entries");
    assert_eq!(
        home.folder.read("try.rb"),
        "def double(n)\n  n * 2\nend\n_ = (double(4))\np _ + 1\n"
    );
    home.piped(&["try.rb"], "").prints("9\n");
    terminal
        .ask("save mine.rb", "mine.rb exists")
        .ask("save no/such.rb", "Cannot write no/such.rb");
    assert_eq!(home.folder.read("mine.rb"), "precious");
    terminal.ask("save -f mine.rb", "Saved");
}

#[test]
fn measure_times_one_entry_or_all() {
    at_prompt(|terminal| {
        terminal
            .ask("measure [1,\n2].sum", "=> 3\ntook ")
            .ask("4", "=> 4\n>>");
        terminal
            .ask("measure", "Every entry")
            .ask("5", "=> 5\ntook ")
            .ask("measure", "not timed")
            .ask("6", "=> 6\n>>");
    });
}

#[test]
fn reset_forgets_what_was_typed() {
    at_prompt(|terminal| {
        terminal
            .ask("a = @b = 1; class C; end; def d = 1", "=> :d")
            .ask("reset", "forgotten");
        terminal.ask(
            "[defined?(a), defined?(@b), defined?(C), defined?(d)]",
            "=> [nil, nil, nil, nil]",
        );
    });
}

#[test]
fn exit_ends_with_its_status() {
    for (entry, status) in [("exit", 0), ("quit", 0), ("exit 3", 3)] {
        at_prompt(|terminal| {
            terminal
                .ask("at_exit { puts :bye.upcase }; 1", "=> 1")
                .enter(entry)
                .shows("BYE");
            assert_eq!(terminal.status().code(), Some(status));
        });
    }
}

#[test]
fn ruby_wins_over_a_command() {
    at_prompt(|terminal| {
        terminal
            .ask("up = 5", "=> 5")
            .ask("up", "=> 5")
            .ask("up + 1", "=> 6")
            .ask("down ||= 7", "=> 7");
        terminal
            .ask("frame, bt = 1, 2", "=> [1, 2]")
            .ask("def ls(path = 0) = [:mine, path]", "=> :ls");
        terminal
            .ask("ls", "=> [:mine, 0]")
            .ask("ls 1", "=> [:mine, 1]")
            .ask("%ls", "locals:");
    });
}
