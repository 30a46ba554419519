//! The real gems, as installed. These are ignored unless `BALAS_TEST_GEMS=1`; `docs/gems.md` lists the packages.

mod support;

use libtest_mimic::{Arguments, Trial};
use support::{Folder, Invocation, balas, shell};

const FAILING_SPEC: &str = r#"
RSpec.describe "a list" do
  it "compares" do
    expect(
      "a\nb\n"
    ).to eq("a\nc\n")
  end

  it "changes" do
    list = []
    expect { list }.to change { list.size }
  end

  it "mocks" do
    bell = double("bell")
    expect(bell).to receive(:ring).with(2)
    bell.ring(2)
  end
end
"#;

#[track_caller]
fn reports(invocation: Invocation, status: i32, parts: &[&str]) {
    let run = invocation.run();
    let complete = parts.iter().all(|part| run.stdout.contains(part));
    assert!(
        run.status == Some(status) && complete,
        "{:?}\n{}{}",
        run.status,
        run.stdout,
        run.stderr
    );
}

fn rspec_quotes_and_diffs_failures() {
    let folder = Folder::with(&[
        ("spec/list_spec.rb", FAILING_SPEC),
        (".rspec", "--format documentation"),
    ]);
    let parts = [
        "  compares (FAILED - 1)\n",
        "Failure/Error:\n       expect(\n         \"a\\nb\\n\"\n       ).to eq(\"a\\nc\\n\")\n",
        "       -c\n       +b\n",
        "expected `list.size` to have changed, but is still 0",
        "3 examples, 2 failures",
    ];
    reports(folder.balas(&["-S", "rspec"]), 1, &parts);
}

fn rspec_shows_arguments() {
    let command = shell(r#"cd examples/rspec && "$BALAS" --backtrace-args -S rspec"#);
    reports(
        command,
        1,
        &["Basket#price(\"pear\", 170)", "2 examples, 1 failure"],
    );
}

fn minitest_shows_arguments() {
    let command = balas(&["--backtrace-args", "examples/minitest/duration_test.rb"]);
    reports(
        command,
        1,
        &[
            "Duration.seconds(2, \"d\")",
            "2 runs, 1 assertions, 0 failures, 1 errors",
        ],
    );
}

fn test_unit_runs() {
    let code = "require 'test/unit'\nclass Sums < Test::Unit::TestCase\n def test_sum = assert_equal(3, 1 + 1)\nend";
    let folder = Folder::with(&[("sums.rb", code)]);
    reports(
        folder.balas(&["sums.rb"]),
        1,
        &[
            "<3> expected but was\n<2>",
            "1 tests, 1 assertions, 1 failures",
        ],
    );
}

fn thor_parses_commands() {
    let code = "class Tool < Thor
                  desc 'greet NAME', 'Greets'
                  option :times, type: :numeric
                  def greet(name) = puts(name * options[:times])
                end
                Tool.start(%w[greet ho --times 3])";
    balas(&["-rthor", "-e", code]).prints("hohoho\n");
}

fn small_gems_work() {
    balas(&["-rdocile", "-e", "p Docile.dsl_eval([]) { push 1; push 2 }"]).prints("[1, 2]\n");
    balas(&["-rffaker", "-e", "p FFaker::Internet.email.count('@')"]).prints("1\n");
    let code = "def twice(n)\n  n * 2\nend\nputs method(:twice).source";
    Folder::with(&[("a.rb", code)])
        .balas(&["-rmethod_source", "a.rb"])
        .prints("def twice(n)\n  n * 2\nend\n");
}

fn cucumber_runs_features() {
    let command =
        shell(r#"cd examples/cucumber && "$BALAS" --backtrace-args -S cucumber --no-color"#);
    reports(
        command,
        1,
        &["left_over(9, 0)", "3 scenarios (1 failed, 2 passed)"],
    );
}

fn rubocop_finds_and_mends_offenses() {
    let folder = Folder::with(&[
        (
            ".rubocop.yml",
            include_str!("../examples/rubocop/.rubocop.yml"),
        ),
        (
            "greeting.rb",
            include_str!("../examples/rubocop/greeting.rb"),
        ),
    ]);
    let parts = [
        "greeting.rb:5:3: W: Lint/UselessAssignment",
        "[Corrected] Style/RedundantReturn",
        "1 file inspected",
    ];
    reports(
        folder.balas(&["-S", "rubocop", "--cache", "false", "-A"]),
        1,
        &parts,
    );
    assert!(
        folder
            .read("greeting.rb")
            .ends_with("  \"Hello, #{name}\"\nend\n\nputs greeting('world')\n")
    );
}

fn a_bundle_runs_on_balas_however_it_is_started() {
    let spec = r#"RSpec.describe "the run" do
                    it("is on balas") { expect(RUBY_ENGINE).to eq "balas" }
                    it("hides other gems") { expect { require "thor" }.to raise_error(LoadError) }
                  end"#;
    let folder = Folder::with(&[
        ("Gemfile", "gem 'rspec'\ngem 'rake'"),
        (
            "Rakefile",
            "require 'bundler/gem_tasks'\nrequire 'rspec/core/rake_task'\nRSpec::Core::RakeTask.new",
        ),
        ("jar.gemspec", "Gem::Specification.new('jar', '1.0')"),
        ("spec/run_spec.rb", spec),
    ]);
    for command in [
        r#"bundle install --local --quiet && bundle exec "$BALAS" -S rspec"#,
        r#""$BALAS" -S bundle exec rspec"#,
        r#""$BALAS" -rbundler/setup -S rake spec"#,
    ] {
        let command = shell(&format!(r#"cd "$HOME" && {command}"#)).env("HOME", &folder.0);
        reports(command, 0, &["2 examples, 0 failures"]);
    }
}

fn a_gem_takes_its_cruby_path() {
    let code = "map = Concurrent::Map.new; p map.compute_if_absent(:outer) { map[:inner] || 1 }";
    balas(&["-rconcurrent/map", "-e", code]).prints("1\n");
}

fn simplecov_measures_lines_and_branches() {
    let folder = Folder::with(&[
        ("fare.rb", include_str!("../examples/simplecov/fare.rb")),
        (
            "fare_test.rb",
            include_str!("../examples/simplecov/fare_test.rb"),
        ),
    ]);
    reports(
        folder.balas(&["fare_test.rb"]),
        0,
        &["5 / 6 LOC (83.33%) covered"],
    );
    let last_run = folder.read("coverage/.last_run.json");
    assert!(last_run.contains("\"branch\": 75.0"), "{last_run}");
}

fn rdoc_finds_methods_and_comments() {
    let folder = Folder::with(&[("shelf.rb", include_str!("../examples/rdoc/shelf.rb"))]);
    let totals = [
        "Constants:  1 (0 undocumented)",
        "Methods:    5 (0 undocumented)",
    ];
    reports(folder.balas(&["-S", "rdoc", "shelf.rb"]), 0, &totals);
    let page = folder.read("doc/Shelf.html");
    for part in [
        "Keeps books in order.",
        "(pattern, limit: 10) { |title| ... }",
        "An empty shelf.",
    ] {
        assert!(page.contains(part), "{part} is not in\n{page}");
    }
}

fn main() -> std::process::ExitCode {
    let wanted = std::env::var_os("BALAS_TEST_GEMS").is_some_and(|setting| setting == "1");
    let tests: [(&str, fn()); _] = [
        (
            "rspec_quotes_and_diffs_failures",
            rspec_quotes_and_diffs_failures,
        ),
        ("rspec_shows_arguments", rspec_shows_arguments),
        ("minitest_shows_arguments", minitest_shows_arguments),
        ("test_unit_runs", test_unit_runs),
        ("thor_parses_commands", thor_parses_commands),
        ("small_gems_work", small_gems_work),
        (
            "simplecov_measures_lines_and_branches",
            simplecov_measures_lines_and_branches,
        ),
        (
            "rdoc_finds_methods_and_comments",
            rdoc_finds_methods_and_comments,
        ),
        ("cucumber_runs_features", cucumber_runs_features),
        (
            "rubocop_finds_and_mends_offenses",
            rubocop_finds_and_mends_offenses,
        ),
        (
            "a_bundle_runs_on_balas_however_it_is_started",
            a_bundle_runs_on_balas_however_it_is_started,
        ),
        ("a_gem_takes_its_cruby_path", a_gem_takes_its_cruby_path),
    ];
    let trials = tests.map(|(name, test)| {
        let run = move || {
            test();
            Ok(())
        };
        Trial::test(name, run).with_ignored_flag(!wanted)
    });
    libtest_mimic::run(&Arguments::from_args(), trials.into()).exit_code()
}
