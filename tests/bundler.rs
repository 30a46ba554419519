//! Bundles, on made-up projects and gem folders. No Ruby is needed.

mod support;

use support::{Folder, Invocation};

fn specification(name: &str, version: &str, more: &str) -> String {
    format!(
        "Gem::Specification.new do |s|\n  s.name = {name:?}\n  s.version = {version:?}\n  {more}\nend\n"
    )
}

/// A project with these files, beside a gem home. Requiring a gem prints its name and version.
fn project(files: &[(&str, &str)]) -> Folder {
    let installed = [
        ("home", "nail", "1.0", "s.executables = ['nail']"),
        ("home", "nail", "2.0", "s.executables = ['nail']"),
        ("home", "hammer", "1.0", "s.add_dependency 'nail', '< 2'"),
        ("home", "glue", "1.0", ""),
        ("home", "drill", "1.0", "s.extensions = ['extconf.rb']"),
        ("vendor/bundle/ruby/3.1.0", "screw", "1.0", ""),
    ];
    let mut all = Vec::new();
    for (home, name, version, more) in installed {
        let folder = format!("{home}/gems/{name}-{version}");
        all.extend([
            (
                format!("{home}/specifications/{name}-{version}.gemspec"),
                specification(name, version, more),
            ),
            (format!("{folder}/lib/{name}.rb"), format!("puts '{name} {version}'")),
            (
                format!("{folder}/bin/{name}"),
                format!("#!/usr/bin/env ruby\nputs \"{version} on #{{RUBY_DESCRIPTION[/\\w+/]}} #{{ARGV}}\""),
            ),
        ]);
    }
    let all = all.iter().map(|(name, text)| (&name[..], &text[..]));
    Folder::with(&all.chain(files.iter().copied()).collect::<Vec<_>>())
}

fn run(folder: &Folder, arguments: &[&str]) -> Invocation {
    folder
        .balas(arguments)
        .env("BALAS_GEMS", "env")
        .env("BUNDLE_GEMFILE", "")
        .env("GEM_HOME", folder.0.join("home"))
        .env("GEM_PATH", "")
        .env("HOME", &folder.0)
        .env("XDG_CACHE_HOME", "")
}

fn bundled(folder: &Folder, code: &str) -> Invocation {
    run(folder, &["-rbundler/setup", "-e", code])
}

const OLD_NAIL: [(&str, &str); 2] = [
    ("Gemfile", "source 'https://gems.example'\ngem 'nail'"),
    ("Gemfile.lock", "GEM\n  specs:\n    nail (1.0)\n"),
];

#[test]
fn the_locked_version_is_used_and_other_gems_are_hidden() {
    let folder = project(&OLD_NAIL);
    bundled(&folder, "Bundler.require; p Gem.loaded_specs.keys")
        .prints("nail 1.0\n[\"nail\", \"bundler\"]\n");
    bundled(&folder, "require 'glue'").fails(1, "add `gem \"glue\"` to the Gemfile");
    bundled(&folder, "gem 'glue'").fails(1, "glue is not part of the bundle");
    bundled(&folder, "p Gem::Specification.find_all_by_name('glue')").prints("[]\n");
}

#[test]
fn a_missing_gem_is_named() {
    let folder = project(&[
        OLD_NAIL[0],
        ("Gemfile.lock", "GEM\n  specs:\n    nail (1.5)\n"),
    ]);
    let message = "Could not find nail-1.5 in locally installed gems. Run `bundle install`";
    bundled(&folder, "").fails(1, message);
    run(&folder, &["-S", "bundle", "exec", "nail"]).fails(7, message);
    run(&folder, &["-S", "bundle", "check"]).fails(1, message);
}

#[test]
fn a_broken_lock_file_is_refused() {
    for (text, part) in [
        ("<<<<<<< HEAD\n", "merge conflicts"),
        ("GEM\n    nail\n", "unreadable"),
    ] {
        bundled(&project(&[OLD_NAIL[0], ("Gemfile.lock", text)]), "").fails(1, part);
    }
}

#[test]
fn without_a_lock_file_the_newest_versions_that_fit_are_used() {
    let folder = project(&[("Gemfile", "gem 'nail'\ngem 'hammer'")]);
    bundled(&folder, "Bundler.require").prints("nail 1.0\nhammer 1.0\n");
    assert!(!folder.0.join("Gemfile.lock").exists());
}

#[test]
fn a_gemfile_that_has_moved_on_wins_unless_it_is_frozen() {
    let folder = project(&[("Gemfile", "gem 'nail', '2.0'"), OLD_NAIL[1]]);
    bundled(&folder, "Bundler.require").prints("nail 2.0\n");
    bundled(&folder, "")
        .env("BUNDLE_FROZEN", "true")
        .fails(1, "frozen mode");
}

#[test]
fn a_gem_that_is_active_already_must_agree() {
    run(
        &project(&OLD_NAIL),
        &["-e", "gem 'nail'; require 'bundler/setup'"],
    )
    .fails(
        1,
        "You have already activated nail 2.0, but your Gemfile requires nail 1.0",
    );
}

#[test]
fn what_bundle_exec_puts_in_the_environment_leads_to_the_built_in_bundler() {
    let copy = "ruby/lib/ruby/3.3.0";
    let (root, setup) = (
        format!("{copy}/bundler.rb"),
        format!("{copy}/bundler/setup.rb"),
    );
    let folder = project(&[
        OLD_NAIL[0],
        OLD_NAIL[1],
        (&root, "raise"),
        (&setup, "raise"),
    ]);
    let copy = folder.0.join(copy);
    run(&folder, &["-S", "nail", "in"])
        .env("RUBYOPT", format!("-r{}/bundler/setup", copy.display()))
        .env("RUBYLIB", &copy)
        .prints("1.0 on balas [\"in\"]\n");
}

#[test]
fn bundle_exec_keeps_commands_and_their_children_on_balas() {
    let folder = project(&OLD_NAIL);
    let exec = |words: &[&str]| run(&folder, &[&["-S", "bundle", "exec"], words].concat());
    exec(&["nail", "in"]).prints("1.0 on balas [\"in\"]\n");
    exec(&["ruby", "-rnail", "-e", "puts RUBY_ENGINE"]).prints("nail 1.0\nbalas\n");
    exec(&[
        "sh",
        "-c",
        "nail; bundle exec nail; ruby -e 'puts RUBY_ENGINE'",
    ])
    .prints("1.0 on balas []\n1.0 on balas []\nbalas\n");
    exec(&["no-such-command"]).fails(127, "command not found: no-such-command");
    exec(&[]).fails(128, "needs a command");
}

#[test]
fn the_executables_of_default_gems_need_no_line_in_the_gemfile() {
    for name in ["rdoc", "erb"] {
        let (path, executable) = (
            format!("home/specifications/default/{name}-1.0.gemspec"),
            format!("home/gems/{name}-1.0/bin/{name}"),
        );
        let text = specification(name, "1.0", &format!("s.executables = ['{name}']"));
        let files = [(&path[..], &text[..]), (&executable, "require 'nail'")];
        let folder = project(&[OLD_NAIL, files].concat());
        run(&folder, &["-rbundler/setup", "-S", name]).prints("nail 1.0\n");
        run(&folder, &["-S", "bundle", "exec", name]).prints("nail 1.0\n");
    }
}

#[test]
fn installing_is_refused_in_one_line() {
    let folder = project(&[("binstub", "load Gem.activate_bin_path('bundler', 'bundle')")]);
    for words in [
        &["-S", "bundle", "install"][..],
        &["-S", "bundle"],
        &["-S", "gem", "install", "nail"],
        &["binstub", "update"],
    ] {
        let message = run(&folder, words).fails(1, "with your own Ruby");
        assert_eq!(message.lines().count(), 1, "{message}");
    }
}

#[test]
fn the_commands_that_only_read_work() {
    let folder = project(&OLD_NAIL);
    run(&folder, &["-S", "bundle", "list"])
        .prints("Gems included by the bundle:\n  * nail (1.0)\n");
    run(&folder, &["-S", "gem", "list", "nail"]).prints("nail (2.0, 1.0)\n");
}

#[test]
fn groups_platforms_and_conditions_leave_gems_out() {
    let gemfile = "gem 'nail'
                   gem 'absent', platforms: %i[jruby ruby_27]
                   gem 'unwanted', install_if: -> { false }
                   gem 'drill', platforms: :mri
                   group(:development) { gem 'missing' }
                   group(:extras, optional: true) { gem 'glue' }";
    let config = (
        ".bundle/config",
        "---\nBUNDLE_WITHOUT: \"development:test\"\n",
    );
    let folder = project(&[("Gemfile", gemfile), config]);
    let code = "Bundler.require; p Gem.loaded_specs.key?('glue')";
    bundled(&folder, code).prints("nail 2.0\nfalse\n");
    bundled(&folder, code)
        .env("BUNDLE_WITH", "extras")
        .prints("nail 2.0\ntrue\n");
    bundled(&folder, code)
        .env("BUNDLE_IGNORE_CONFIG", "1")
        .fails(1, "gem 'missing'");
}

#[test]
fn a_vendored_bundle_holds_gems_and_git_checkouts() {
    let lock = "GIT\n  remote: ../tools\n  revision: 0123456789abcdef\n  specs:\n    saw (1.0)\n      blade\n    \
                blade (1.0)\n\nGEM\n  specs:\n    json (9.9)\n    screw (1.0)\n    screw (1.0-java)\n      jars\n";
    let checkout =
        |file: &str| format!("vendor/bundle/ruby/3.1.0/bundler/gems/tools-0123456789ab/{file}");
    let folder = project(&[
        (
            "Gemfile",
            "gem 'screw'\ngem 'json', '~> 9.0'\ngem 'saw', git: '../tools'",
        ),
        ("Gemfile.lock", lock),
        (".bundle/config", "---\nBUNDLE_PATH: \"vendor/bundle\"\n"),
        (
            &checkout("saw/saw.gemspec"),
            &specification("saw", "1.0", "s.add_dependency 'blade'"),
        ),
        (&checkout("saw/lib/saw.rb"), "require 'blade'"),
        (
            &checkout("blade/blade.gemspec"),
            &specification("blade", "1.0", ""),
        ),
        (&checkout("blade/lib/blade.rb"), "puts 'blade'"),
    ]);
    bundled(&folder, "Bundler.require; puts [1].to_json").prints("screw 1.0\nblade\n[1]\n");
}

#[test]
fn a_gem_in_the_making_is_found_from_any_folder() {
    let more = "s.summary = File.read('README')\ns.add_development_dependency 'glue'";
    let folder = project(&[
        ("Gemfile", "gemspec\npath('parts') { gem 'inner' }"),
        ("mine.gemspec", &specification("mine", "0.1", more)),
        ("README", "Mine"),
        ("lib/mine.rb", "puts Gem.loaded_specs['mine'].summary"),
        (
            "parts/inner/inner.gemspec",
            &specification("inner", "1.0", ""),
        ),
        ("parts/inner/lib/inner.rb", "puts 'inner'"),
    ]);
    run(
        &folder,
        &[
            "-Clib",
            "-rbundler",
            "-e",
            "Bundler.require(:default, :development)",
        ],
    )
    .prints("Mine\nglue 1.0\ninner\n");
}

#[test]
fn children_share_the_bundle_unless_it_is_taken_off() {
    let code = "child = -> { system RbConfig.ruby, '-rnail', '-e', '' }
                child.call; Bundler.with_unbundled_env(&child); child.call";
    bundled(&project(&OLD_NAIL), code).prints("nail 1.0\nnail 2.0\nnail 1.0\n");
}

#[test]
fn a_script_can_hold_its_gemfile() {
    run(
        &project(&[]),
        &["-rbundler/inline", "-e", "gemfile { gem 'nail', '< 2' }"],
    )
    .prints("nail 1.0\n");
}
