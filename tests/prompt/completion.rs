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
    completes(&terminal, "spy.launch.fir", "spy.launch.first");
    completes(&terminal, "Lazy.each_sl", "Lazy.each_slice");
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

#[test]
fn tab_cycles_through_a_list_that_then_goes_away() {
    at_prompt(|terminal| {
        let is_chosen = |word| {
            move |screen: &vt100::Screen| cell_of(screen, word).is_some_and(|cell| cell.inverse())
        };
        terminal.ask("shelf_a, shelf_b, shelf_c = 1, 2, 3", "=> [1, 2, 3]");
        terminal
            .send(format!("\x0c[she]{LEFT}\t"))
            .shows(">> [shelf_]\nshelf_a  shelf_b  shelf_c\n");
        terminal
            .send("\t\t")
            .shows(">> [shelf_b]\n")
            .wait("a mark", is_chosen("shelf_b  "));
        terminal.send("\t\t").shows(">> [shelf_]\n");
        terminal.send("\x1b[Z").shows(">> [shelf_c]\n");
        terminal.send("\x07").shows(">> [shelf_]\n\n");
        terminal.send("\t\t\r").answers(">> [shelf_a]\n=> [1]\n");
    });
}

#[test]
fn an_unknown_receiver_gets_the_likely_methods() {
    at_prompt(|terminal| {
        terminal.ask(
            "class Crate; def weigh_all = 1; private def weigh_one = 1; end; def fetch = raise",
            "=> :fetch",
        );
        completes(terminal, "fetch.wei", "fetch.weigh_all");
        completes(terminal, "fetch(1).each_sl", "fetch(1).each_slice");
        completes(terminal, "fetch.strf", "fetch.strftime");
    });
}

#[test]
fn a_block_parameter_is_an_element_of_the_receiver() {
    at_prompt(|terminal| {
        // With any other receiver, `.w` would leave a choice.
        terminal.ask(
            "class Box; def weigh = 1; end; class Bag; def wrap = 1; end; \
             boxes = [Box.new]; by_bag = {Bag.new => Box.new}; pairs = by_bag.to_a; box = Bag.new; 0",
            "=> 0",
        );
        for (typed, rest) in [
            ("boxes.each { |box| box.w", "eigh"),
            ("boxes.map { it.w", "eigh"),
            ("boxes.select { it }.sort_by do _1.w", "eigh"),
            ("boxes.each.with_index(1) { |b, n| b.w", "eigh"),
            ("boxes.inject(0) { |sum, b| sum + b.w", "eigh"),
            ("by_bag.each { |key, value| key.w", "rap"),
            ("by_bag.each { |key, value| value.w", "eigh"),
            ("by_bag.keys.each { |key| boxes.each { |b| key.w", "rap"),
            ("pairs.each { |left, right| right.w", "eigh"),
            ("boxes.each { |box| box }; box.w", "rap"),
            ("last = boxes.last; last.w", "eigh"),
            ("'a b'.split.each { |word| word.sw", "apcase"),
            ("3.times { |round| round.ev", "en?"),
            ("boxes.each { |parcel| parc", "el"),
        ] {
            completes(terminal, typed, &format!("{typed}{rest}"));
        }
    });
}

#[test]
fn keys_complete() {
    let home = Home::new().env("WAREHOUSE", "1");
    let terminal = home.start(&[]);
    terminal.ask(
        "row = {'unit price' => 1, \"it's\" => 2, 'tags' => [{'colour' => 3}], zebra_crossing: 4}; one = {'k' => 1}; 0",
        "=> 0",
    );
    for (typed, rest) in [
        ("row[\"unit p", "rice"),
        ("row.fetch('it", "\\'s"),
        ("row.key? 'ta", "gs"),
        ("row['tags'][0]['c", "olour"),
        ("row.dig('tags', 0, 'c", "olour"),
        ("row['tags'].map { it['", "colour"),
        ("row[:z", "ebra_crossing"),
        ("one[", "\"k\""),
        ("ENV['WAREH", "OUSE"),
    ] {
        completes(&terminal, typed, &format!("{typed}{rest}"));
    }
}

#[test]
fn keywords_of_the_call_complete() {
    at_prompt(|terminal| {
        terminal.ask(
            "class Ship; def initialize(tonnage:) = 1; def sail(to, knots: 1, crew_size: 2) = 1; end; \
             def greet(salutation: 1) = 1",
            "=> :greet",
        );
        for (typed, rest) in [
            ("greet(salu", "tation:"),
            ("greet salu", "tation:"),
            ("Ship.new(", "tonnage:"),
            ("Ship.new(tonnage: 1).sail(:home, kno", "ts:"),
            ("Ship.new.sail [1, 2], knots: greet(), ", "crew_size:"),
        ] {
            completes(terminal, typed, &format!("{typed}{rest}"));
        }
    });
}

#[test]
fn paths_complete_in_any_string() {
    let home = Home::with(&[("data/prices 2026.csv", ""), ("notes.rb", "")]);
    let terminal = home.start(&[]);
    completes(
        &terminal,
        "File.read(\"da\t",
        "File.read(\"data/prices 2026.csv",
    );
    completes(
        &terminal,
        "path = './data/prices 2",
        "path = './data/prices 2026.csv",
    );
    completes(&terminal, "load 'no", "load 'notes.rb");
}
