//! `show_doc`, `show_source -s`, `cd`, the echo of an assignment, and the pager.

use std::os::unix::fs::PermissionsExt;

use crate::terminal::*;

const SHOP: &str = "# frozen_string_literal: true
# A place that sells.
class Shop
  LIMIT = 3
  def initialize = @stock = 2

  # Takes goods from the stock.
  #
  #   sell(1)
  def sell(count = 1, to: nil)
    @stock - count
  end
end

class Kiosk < Shop
  def sell(*) = super + 0
end
";

#[track_caller]
fn answers(home: &Home, input: &str, stdout: &str, stderr: &str) {
    let run = home.piped(&["-r./shop", "--interactive"], input).run();
    let folder = home.folder.0.canonicalize().unwrap();
    let shown = run.stdout.replace(&format!("{}/", folder.display()), "");
    assert_eq!((&shown[..], &run.stderr[..]), (stdout, stderr));
}

#[test]
fn show_doc_gives_the_comment_above_a_definition() {
    let home = Home::with(&[("shop.rb", SHOP)]);
    let sell =
        "Shop#sell(count = 1, to: nil)\nshop.rb:10\n\nTakes goods from the stock.\n\n  sell(1)\n";
    for command in [
        "show_doc Shop#sell",
        "? Shop.new.sell",
        "show-doc -s Kiosk#sell",
    ] {
        answers(&home, command, sell, "");
    }
    answers(
        &home,
        "? Shop",
        "class Shop\nshop.rb:3\n\nA place that sells.\n",
        "",
    );
    answers(
        &home,
        "? Kiosk",
        "class Kiosk < Shop\nshop.rb:15\n\nThere is no comment above it.\n",
        "",
    );
    answers(
        &home,
        "?a\n? nothing",
        "=> \"a\"\n",
        "There is no method `nothing`.\n",
    );
}

#[test]
fn show_doc_gives_a_builtins_signature_and_what_ri_has() {
    let ri = "#!/bin/sh\nfor topic; do :; done\n[ \"$topic\" = 'Array#push' ] && echo \"All about $topic.\"\n";
    let home = Home::with(&[("shop.rb", SHOP), ("bin/ri", ri)]).env("PATH", "bin");
    let absent = "built in\n\nNo installed `ri` has a page on it.\n";
    answers(
        &home,
        "? [].push",
        &format!("Array#push(*objects)\n{absent}"),
        "",
    );
    std::fs::set_permissions(
        home.folder.0.join("bin/ri"),
        PermissionsExt::from_mode(0o755),
    )
    .unwrap();
    answers(
        &home,
        "? [].push",
        "Array#push(*objects)\nbuilt in\n\nAll about Array#push.\n",
        "",
    );
    answers(
        &home,
        "? String#ljust",
        &format!("String#ljust(integer, [string])\n{absent}"),
        "",
    );
}

#[test]
fn show_source_follows_super() {
    let home = Home::with(&[("shop.rb", SHOP)]);
    let sell = "shop.rb:10\n   10    def sell(count = 1, to: nil)\n   11      @stock - count\n   12    end\n";
    for command in ["show_source -s Kiosk#sell", "$ Kiosk.new.sell --super"] {
        answers(&home, command, sell, "");
    }
    answers(
        &home,
        "$ -ss Kiosk#sell",
        "",
        "Shop#sell has no super method.\n",
    );
}

#[test]
fn cd_makes_a_value_self() {
    let home = Home::with(&[("shop.rb", SHOP)]);
    let terminal = home.start(&["-r./shop"]);
    terminal
        .ask("count = 1", "=> 1")
        .ask("cd Shop.new", "(#<Shop>) >>")
        .ask("[@stock, sell(count), LIMIT]", "=> [2, 1, 3]")
        .ask("ls", "instance variables:  @stock")
        .ask("cd @stock", "(#<Integer>) >>")
        .ask("self + 1", "=> 3")
        .ask("cd ..", "(#<Shop>) >>")
        .ask("cd", "\n>>")
        .ask("cd -", "(#<Shop>) >>")
        .ask("cd Shop", "(Shop) >>")
        .ask("def close = :closed", "=> :close")
        .ask("cd ../..", "\n>>")
        .ask("[self, Shop.new.close]", "=> [main, :closed]")
        .ask("cd ..", "No `cd` has been made")
        .ask("cd /tmp", "Dir.chdir")
        .ask("cd BasicObject.new", "(#<BasicObject>) >>")
        .send(CTRL_D)
        .answers("\n>>\n")
        .ask("self", "=> main");
}

#[test]
fn picking_a_frame_ends_a_cd() {
    let input = "cd 'tea'\nsize + n\nup\nself\n";
    let output = Home::new()
        .piped(&["-e", "def stop(n) = debugger; stop(4)"], input)
        .succeeds();
    assert!(
        output.contains("=> 7\n") && output.ends_with("=> main\n"),
        "{output}"
    );
}

#[test]
fn an_assignment_is_echoed_in_one_line() {
    at_prompt(|terminal| {
        terminal
            .ask("list = (1..500).to_a", "=> [1, 2, 3, 4,")
            .shows(" 19, 20, ...\n>>")
            .ask("_.size", "=> 500")
            .ask(
                "1; table ||= {a: 'x' * 50, b: 'y' * 50}",
                "x\", b: \"yyyyyyyyyyy...\n>>",
            )
            .ask(r#"text = "a\n" * 99"#, r#"=> "a\na\na\n"#)
            .ask("a, b = 1, 2", "=> [1, 2]\n>>")
            .ask("list", "=> [1,\n    2,\n");
    });
    let output = Home::new()
        .piped(&["--interactive"], "list = (1..500).to_a")
        .succeeds();
    assert!(output.ends_with("500]\n"), "{output}");
}

/// A prompt in which `show_source long` has paused after its first screen.
fn paging(test: impl FnOnce(&Terminal)) {
    let body: String = (2..100).map(|line| format!("  :line{line}\n")).collect();
    let home = Home::with(&[("long.rb", &format!("def long\n{body}end\n"))]);
    let terminal = home.start(&["-r./long"]);
    terminal
        .enter("show_source long")
        .shows(":line28\n-- 72 more");
    test(&terminal);
}

#[test]
fn long_output_comes_a_screen_at_a_time() {
    paging(|terminal| {
        terminal.send("\r").shows(":line29\n-- 71 more");
        terminal.send(" ").shows(":line58\n-- 42 more");
        terminal
            .send(" ")
            .shows("-- 13 more")
            .send(" ")
            .answers("100  end\n>>");
        for key in ["q", CTRL_C] {
            terminal
                .enter("$ long")
                .shows("-- 72 more")
                .send(key)
                .answers(":line28\n>>\n");
        }
    });
}

#[test]
fn the_pager_leaves_a_paste_or_typing_to_the_prompt() {
    paging(|terminal| {
        terminal
            .paste("quota = 6\nquota * 7")
            .shows("quota * 7")
            .send("\r")
            .answers("=> 42");
        terminal
            .enter("$ long")
            .shows("-- 72 more")
            .send("quota + 1\r")
            .answers("=> 7");
        terminal
            .enter("$ long")
            .shows("-- 72 more")
            .send("8")
            .shows(">> 8")
            .send("1\r")
            .answers("=> 81");
        terminal
            .send("$ long\rquota + 2\r")
            .answers("100  end\n>> quota + 2\n=> 8");
    });
}
