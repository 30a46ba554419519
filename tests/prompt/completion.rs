//! Tab.

use crate::terminal::*;

#[track_caller]
fn completes(terminal: &Terminal, typed: &str, completed: &str) {
    terminal
        .send(format!("{typed}\t"))
        .shows(&format!(">> {completed}\n"))
        .send(CTRL_C)
        .answers("");
}

#[test]
fn names_in_sight_complete() {
    at_prompt(|terminal| {
        terminal.ask(
            "quantity = @shelves = $warehouse = 1; module Depot; OPENING = 9; end",
            "=> 9",
        );
        completes(terminal, "show_s", "show_source");
        completes(terminal, "1 + quan", "1 + quantity");
        completes(terminal, "@she", "@shelves");
        completes(terminal, "$ware", "$warehouse");
        completes(terminal, "Dep", "Depot");
        completes(terminal, "Depot::OP", "Depot::OPENING");
        completes(terminal, "\"#{quan", "\"#{quantity");
        completes(
            terminal,
            "show_source String#swapcase!",
            "show_source String#swapcase!",
        );
        completes(
            terminal,
            "ls Depot.instance_methods.flat_m",
            "ls Depot.instance_methods.flat_map",
        );
    });
}

#[test]
fn methods_are_those_of_the_receiver() {
    at_prompt(|terminal| {
        terminal.ask(
            "class Box; attr_accessor :load; def weigh_all = 1; private def weigh_one = 1; end",
            "=> :weigh_one",
        );
        terminal.ask("box = Box.new; box.load = {tags: ['a']}; 0", "=> 0");
        completes(terminal, "box.wei", "box.weigh_all");
        completes(terminal, "Box.new&.wei", "Box.new&.weigh_all");
        completes(
            terminal,
            "box.load[:tags].first.start_",
            "box.load[:tags].first.start_with?",
        );
        completes(
            terminal,
            "[1, 2].map { it }.each_sl",
            "[1, 2].map { it }.each_slice",
        );
        completes(terminal, "'a b'.split.each_sl", "'a b'.split.each_slice");
        completes(terminal, "%w[a b].each_co", "%w[a b].each_cons");
        completes(terminal, "(1..3).cov", "(1..3).cover?");
        completes(terminal, "Math.hyp", "Math.hypot");
        completes(terminal, "Set.new.supers", "Set.new.superset?");
        terminal.send("1.5.to_\t").shows("to_f").shows("to_i");
    });
}

#[test]
fn library_names_complete() {
    let home = Home::with(&[("lib/inventory/report.rb", ""), ("notes.rb", "")]);
    let terminal = home.start(&["-Ilib"]);
    completes(&terminal, "require 'secur", "require 'securerandom");
    completes(&terminal, "require \"inv\tr", "require \"inventory/report");
    completes(&terminal, "require_relative 'no", "require_relative 'notes");
}

#[test]
fn none_of_the_users_code_runs() {
    let home = Home::with(&[("lazy.rb", "$ran << :autoload; Lazy = 1")]);
    let terminal = home.start(&[]);
    let spy = "class Spy; %i[methods public_methods class inspect respond_to? method_missing launch].each \
               { |name| define_method(name) { |*| $ran << name } }; end";
    terminal.ask(
        &format!("$ran = []; autoload :Lazy, './lazy'; {spy}; spy = Spy.new; 0"),
        "=> 0",
    );
    completes(&terminal, "spy.lau", "spy.launch");
    completes(&terminal, "spy.launch.fir", "spy.launch.fir");
    completes(&terminal, "Lazy.ab", "Lazy.ab");
    terminal.ask("$ran", "=> []");
}

#[test]
fn a_vast_list_is_cut_to_the_screen() {
    at_prompt(|terminal| {
        terminal.ask(
            "vast = Class.new { 70_000.times { attr_reader \"item#{it}\" } }.new; 0",
            "=> 0",
        );
        terminal
            .send("vast.it\t")
            .shows(" more)")
            .send("em69999\r")
            .answers("=> nil");
    });
}
