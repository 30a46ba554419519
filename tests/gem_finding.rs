//! Finding gems, on made-up gem folders.

mod support;

use support::{Folder, Invocation};

/// A gem's name, version, further lines of its specification, and files.
type Gem<'a> = (&'a str, &'a str, &'a str, &'a [(&'a str, &'a str)]);

const GEMS: &[Gem] = &[
    ("nail", "1.9.0", "", &[("lib/nail.rb", "puts 'nail 1.9'")]),
    ("nail", "1.10.0", "", &[("lib/nail.rb", "puts 'nail 1.10'")]),
    (
        "nail",
        "2.0.0.rc1",
        "",
        &[("lib/nail.rb", "puts 'nail 2 rc'")],
    ),
    (
        "hammer",
        "3.0.0",
        r#"s.require_paths = ["src".freeze]
           s.bindir = "exe".freeze
           s.executables = ["hammer".freeze]
           s.add_runtime_dependency(%q<nail>.freeze, ["~> 1.9.0".freeze])
           s.add_runtime_dependency(%q<json>.freeze, [">= 2".freeze])
           s.add_development_dependency(%q<absent>.freeze, [">= 0".freeze])"#,
        &[
            ("src/hammer.rb", "require 'nail'"),
            ("exe/hammer", "require 'hammer'; p ARGV"),
        ],
    ),
    (
        "saw",
        "1.0.0",
        r#"s.add_runtime_dependency(%q<blade>, [">= 2"])"#,
        &[("lib/saw.rb", "")],
    ),
    (
        "drill",
        "1.0.0",
        "",
        &[
            ("lib/drill.rb", "require 'drill/motor'"),
            ("lib/drill/motor.so", ""),
        ],
    ),
    (
        "json",
        "9.0.0",
        "",
        &[
            ("lib/json.rb", "puts 'the gem'"),
            ("lib/json/part.rb", "puts 'the gem'"),
        ],
    ),
];

fn gems_in(home: &str, more: &[(&str, &str)]) -> Folder {
    let mut files: Vec<(String, String)> = more
        .iter()
        .map(|(name, text)| (name.to_string(), text.to_string()))
        .collect();
    for (name, version, lines, own) in GEMS {
        let specification = format!(
            "Gem::Specification.new do |s|\n  s.name = {name:?}\n  s.version = {version:?}\n  {lines}\nend\n"
        );
        files.push((
            format!("{home}/specifications/{name}-{version}.gemspec"),
            specification,
        ));
        files.extend(own.iter().map(|(path, text)| {
            (
                format!("{home}/gems/{name}-{version}/{path}"),
                text.to_string(),
            )
        }));
    }
    Folder::with(
        &files
            .iter()
            .map(|(name, text)| (&name[..], text))
            .collect::<Vec<_>>(),
    )
}

fn run(folder: &Folder, arguments: &[&str]) -> Invocation {
    let invocation = folder
        .balas(arguments)
        .env("BALAS_GEMS", "env")
        .env("BUNDLE_GEMFILE", "");
    invocation
        .env("GEM_HOME", folder.0.join("home"))
        .env("GEM_PATH", "")
}

#[track_caller]
fn prints(code: &str, expected: &str) {
    let code =
        format!("begin; {code}; rescue LoadError => error; puts error.class, error.message; end");
    run(&gems_in("home", &[]), &["-e", &code]).prints(expected);
}

#[test]
fn the_newest_release_wins() {
    prints("require 'nail'", "nail 1.10\n");
}

#[test]
fn a_dependency_limits_the_version() {
    prints(
        "require 'hammer'; p Gem.loaded_specs.keys",
        "nail 1.9\n[\"hammer\", \"nail\"]\n",
    );
}

#[test]
fn gem_picks_a_version_once() {
    prints(
        "p gem('nail', '< 1.10'), gem('nail'); require 'nail'",
        "true\nfalse\nnail 1.9\n",
    );
    prints(
        "gem 'nail'; gem 'nail', '1.9.0'",
        "Gem::LoadError\ncan't activate 'nail' (= 1.9.0), already activated nail-1.10.0\n",
    );
}

#[test]
fn a_built_in_library_wins_over_its_gem() {
    prints("gem 'json'; require 'json'; puts [1].to_json", "[1]\n");
    prints("require 'json/part'; puts [1].to_json", "[1]\n");
}

#[test]
fn a_load_error_says_what_is_wrong() {
    prints(
        "require 'absent'",
        "LoadError\ncannot load such file -- absent\n",
    );
    let folder = gems_in("home", &[]);
    for (code, part) in [
        ("require 'absent'", "try `gem install absent`"),
        (
            "gem 'absent'",
            "Could not find 'absent' (>= 0) among 7 total gem(s)",
        ),
        (
            "require 'saw'",
            "saw-1.0.0 has a dependency that is not met: Could not find 'blade' (>= 2)",
        ),
        (
            "require 'drill'",
            "cannot load such file -- drill/motor (the gem drill-1.0.0 has a C extension",
        ),
        (
            "require 'fiddle'",
            "cannot load such file -- fiddle (it is a C extension",
        ),
    ] {
        run(&folder, &["-e", code]).fails(1, part);
    }
}

#[test]
fn a_report_folds_a_built_in_library_under_its_name() {
    support::balas(&["-rjson", "-e", "JSON.parse('{')"]).fails(1, " in json");
}

#[test]
fn executables_run_by_name_and_through_binstubs() {
    let binstub = "require 'rubygems'\nGem.use_gemdeps\nload Gem.activate_bin_path('hammer', 'hammer', '>= 0.a')";
    let folder = gems_in("home", &[("binstub", binstub)]);
    run(&folder, &["-S", "hammer", "hard"]).prints("nail 1.9\n[\"hard\"]\n");
    run(&folder, &["binstub", "soft"]).prints("nail 1.9\n[\"soft\"]\n");
}

#[test]
fn a_version_managers_gems_and_library_are_found() {
    let library = (
        ".rbenv/versions/3.4.1/lib/ruby/3.4.0/plank.rb",
        "puts 'plank'",
    );
    let folder = gems_in(".rbenv/versions/3.4.1/lib/ruby/gems/3.4.0", &[library]);
    let script = || run(&folder, &["-rnail", "-rplank", "-e", ""]).env("HOME", &folder.0);
    script().env("BALAS_GEMS", "").prints("nail 1.10\nplank\n");
    script().fails(1, "cannot load such file -- nail");
}

#[test]
fn the_search_can_be_switched_off() {
    let folder = gems_in("home", &[]);
    run(&folder, &["-rnail", "-e", ""])
        .env("BALAS_GEMS", "off")
        .fails(1, "cannot load such file -- nail");
}

#[test]
fn an_empty_variable_names_no_folder() {
    let folder = gems_in("gem/ruby/3.1.0", &[]);
    run(&folder, &["-rnail", "-e", ""])
        .env("BALAS_GEMS", "")
        .env("XDG_DATA_HOME", "")
        .fails(1, "cannot load such file -- nail");
}

#[test]
fn an_installed_copy_is_never_loaded_over_a_built_in_library() {
    let library = |file: &str| format!("lib/ruby/3.1.0/{file}.rb");
    let folder = gems_in(
        "home",
        &[
            (&library("shellwords"), "raise"),
            (&library("shellwords/inner"), "raise"),
            (&library("plank"), "require_relative 'shellwords'"),
            (&library("rubygems"), "raise"),
            (&library("rubygems/installer"), "raise"),
            ("home/gems/saw-1.0.0/lib/shellwords/saw.rb", "puts 'saw'"),
            ("own/shellwords.rb", "puts 'own'"),
        ],
    );
    let with = |path: &str, feature: &str, code: &str| {
        run(&folder, &["-I", path, "-r", feature, "-e", code])
    };
    for feature in ["shellwords", "shellwords/inner", "plank"] {
        with("lib/ruby/3.1.0", feature, "p 'a b'.shellsplit").prints("[\"a\", \"b\"]\n");
    }
    with("lib/ruby/3.1.0", "rubygems/installer", "").fails(1, "balas has its own rubygems");
    with("home/gems/saw-1.0.0/lib", "shellwords/saw", "").prints("saw\n");
    with("own", "shellwords", "").prints("own\n");
}

#[test]
fn a_gem_sees_cruby_unless_it_knows_balas() {
    let code = "p [RUBY_ENGINE, RUBY_ENGINE_VERSION == RUBY_VERSION]";
    let folder = gems_in(
        "home",
        &[
            ("home/gems/nail-1.10.0/lib/unaware.rb", code),
            ("home/gems/drill-1.0.0/lib/aware.rb", code),
            (
                "home/gems/drill-1.0.0/lib/drill/engines.rb",
                "ENGINES = %w[ruby balas]",
            ),
        ],
    );
    run(&folder, &["-runaware", "-raware", "-e", code])
        .prints("[\"ruby\", true]\n[\"balas\", false]\n[\"balas\", false]\n");
}

#[test]
fn a_compiled_file_outside_its_gem_is_traced_to_it() {
    let specification = "Gem::Specification.new do |s|\ns.name = 'pump'\ns.version = '1'\ns.extensions = ['x']\nend";
    let folder = gems_in(
        "home",
        &[
            ("home/specifications/pump-1.gemspec", specification),
            (
                "home/gems/pump-1/lib/pump.rb",
                "require 'pump_c' if RUBY_ENGINE == 'ruby'",
            ),
            ("home/extensions/x86_64-linux/3.1.0/pump-1/pump_c.so", ""),
        ],
    );
    run(&folder, &["-rpump", "-e", ""]).fails(1, "pump_c (the gem pump-1 has a C extension");
}

#[test]
fn specifications_and_files_can_be_looked_up() {
    prints(
        "p Gem::Specification.find_by_name('hammer').runtime_dependencies.map(&:name), Gem.find_files('nail').size",
        "[\"nail\", \"json\"]\n3\n",
    );
}
