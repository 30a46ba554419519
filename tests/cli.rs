//! The command line: options, where a program comes from, and exit statuses.

mod support;

use support::{Folder, balas};

#[test]
fn code_comes_from_e_options_a_file_or_stdin() {
    balas(&["-e", "a = 6", "-e", "p [a * 7, ARGV, $0]", "x"]).prints("[42, [\"x\"], \"-e\"]\n");
    balas(&[])
        .input("p [__FILE__, DATA.read]\n__END__\nrest\n")
        .prints("[\"-\", \"rest\\n\"]\n");
    let folder = Folder::with(&[(
        "-odd.rb",
        "#!/usr/bin/env balas\np [ARGV, DATA.gets]\n__END__\nfirst\n",
    )]);
    folder
        .balas(&["--", "-odd.rb", "-e"])
        .prints("[[\"-e\"], \"first\\n\"]\n");
}

#[test]
fn c_checks_without_running() {
    balas(&["-c", "-e", "exit 3"]).prints("Syntax OK\n");
    balas(&["-c", "-e", "def a("]).fails(1, "SyntaxError");
}

#[test]
fn libraries_are_found_through_options_and_the_environment() {
    let folder = Folder::with(&[("one/a.rb", "A = 1"), ("two/b.rb", "B = 2")]);
    folder
        .balas(&["-Ione", "-ra", "-r", "b", "-e", "p A + B"])
        .env("RUBYLIB", "two")
        .prints("3\n");
    folder
        .balas(&["-C", "one", "-e", "p Dir['*']"])
        .prints("[\"a.rb\"]\n");
    folder
        .balas(&["-e", "p A"])
        .env("RUBYOPT", "-Ione -ra")
        .prints("1\n");
}

#[test]
fn warning_levels_set_verbose() {
    for (flag, verbose) in [
        ("-w", "true"),
        ("-W0", "nil"),
        ("-W1", "false"),
        ("-W2", "true"),
        ("-W", "true"),
    ] {
        balas(&[flag, "-e", "p $VERBOSE"]).prints(&format!("{verbose}\n"));
    }
    balas(&["-W:deprecated", "-e", "p Warning[:deprecated]"]).prints("true\n");
    balas(&[])
        .input("#!/usr/bin/ruby -w\np $VERBOSE")
        .prints("true\n");
}

#[test]
fn line_options_loop_over_the_input() {
    let input = "tea:3\ncoffee:4\n";
    balas(&["-ne", "print if /cof/"])
        .input(input)
        .prints("coffee:4\n");
    balas(&["-pe", "sub(/:/, '=')"])
        .input(input)
        .prints("tea=3\ncoffee=4\n");
    balas(&[
        "-F:",
        "-lane",
        "BEGIN { sum = 0 }; sum += $F[1].to_i; END { print sum }",
    ])
    .input(input)
    .prints("7\n");
    let folder = Folder::with(&[("menu.txt", input)]);
    folder
        .balas(&["-i.bak", "-pe", "$_.upcase!", "menu.txt"])
        .prints("");
    assert_eq!(
        (folder.read("menu.txt"), folder.read("menu.txt.bak")),
        (input.to_uppercase(), input.into())
    );
}

#[test]
fn exit_statuses_are_rubys() {
    balas(&["-e", "abort 'no tea'"]).fails(1, "no tea\n");
    balas(&["-e", "at_exit { warn $!.status }; exit 4"]).fails(4, "4\n");
    balas(&["-e", "at_exit { exit 5 }; raise 'first'"]).fails(5, "first");
    balas(&["-e", "at_exit { puts 2 }; at_exit { puts 1 }"]).prints("1\n2\n");
}

#[test]
fn a_wrong_command_gets_one_line() {
    let folder = Folder::with(&[("lib/a.rb", "")]);
    for (arguments, line) in [
        (
            &["nowhere.rb"][..],
            "balas: No such file or directory -- nowhere.rb (LoadError)\n",
        ),
        (&["lib"], "balas: Is a directory -- lib (LoadError)\n"),
        (
            &["--frobnicate"],
            "balas: invalid option --frobnicate (--help lists the options)\n",
        ),
        (&["-e"], "balas: -e needs a value\n"),
    ] {
        assert_eq!(folder.balas(arguments).fails(1, line), line);
    }
}

#[test]
fn help_and_version_name_the_product() {
    assert!(balas(&["--help"]).succeeds().starts_with("Usage: balas"));
    assert!(balas(&["--version"]).succeeds().contains("(ruby 3.4."));
    balas(&["-e", "puts RUBY_ENGINE"]).prints("balas\n");
}
