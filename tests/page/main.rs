//! The report as a page. The tests with gems are ignored unless `BALAS_TEST_GEMS=1`, and the one in a browser unless
//! `BALAS_TEST_BROWSER` names Chromium. `tests/ruby/balas/` has the page's content and the middleware's conditions.

#[path = "../support/mod.rs"]
mod support;

use libtest_mimic::{Arguments, Trial};
use support::{Folder, balas};

fn stderr_gets_one_document() {
    let page = balas(&["--trace=html", "examples/till.rb"]).fails(1, "Did you mean :coffee?");
    assert!(page.starts_with("<!DOCTYPE html>") && page.ends_with("</html>\n"));
    balas(&["--trace=html", "-e", "def open_ended"]).fails(1, "SyntaxError</span>");
}

fn markup_stays_text() {
    let page = balas(&["--trace=html", "tests/page/markup.rb"]).fails(1, "&lt;img src=x");
    for tag in ["<img", "<script", "<i ", "<b id", "\0", "\u{202e}"] {
        assert!(!page.contains(tag), "{tag}");
    }
}

fn a_named_file_gathers_the_reports_of_a_run() {
    let folder = Folder::with(&[("error.html", "stale")]);
    let code =
        "warn '<' + 'noise>'; t = Thread.new { 1 / 0 }; Thread.pass while t.alive?; nil.first";
    let run = |path| {
        folder
            .balas(&["--trace=html", "-e", code])
            .env("BALAS_PAGE", path)
    };
    let log = run("error.html").fails(1, "The page is in /");
    assert!(log.contains("NoMethodError: undefined") && !log.contains("<html"));
    let page = folder.read("error.html");
    let counts = ["<html", "<article>", "</html>", "<noise>", "stale"];
    assert_eq!(
        counts.map(|part| page.matches(part).count()),
        [1, 2, 1, 0, 0]
    );
    let log = run("absent/error.html").fails(1, "cannot write the page");
    assert!(log.contains("NoMethodError: undefined"));
}

fn sinatra_does_not_swallow_it() {
    let script = balas(&["tests/page/sinatra.rb"]);
    script.env("APP_ENV", "development").prints(
        "inside: 500 page with params
inside, quiet: 500 page with params
outside: 500 page with params
handled as 500: 500 page
handled as 404: 404 other
no route: 404 other
remote: 500 other
production, inside: 500 other
production, outside: 500 other
",
    );
}

fn a_failed_test_has_its_name_and_fixtures() {
    let spec = r#"RSpec.describe("A jar") { let(:grams) { 6 * 7 }; it("is full") { expect(grams).to eq(1) } }"#;
    let folder = Folder::with(&[("jar_spec.rb", spec)]);
    let run = folder.balas(&["--trace=html", "-S", "rspec", "jar_spec.rb"]);
    run.env("BALAS_PAGE", "page.html")
        .fails(1, "The page is in");
    let page = folder.read("page.html");
    assert!(page.contains("A jar is full (./jar_spec.rb:1)</p>"));
    assert!(page.contains(r#"<var>grams</var> <code class="num">42"#));
}

fn a_browser_shows_it() {
    balas(&["tests/page/in_browser.rb"]).prints(
        r#"requests: 1, complaints: 0
planted elements: 0
markup reads as text: true
1280 light: overflows false, legible true
1280 dark: overflows false, legible true
360 light: overflows false, legible true
360 dark: overflows false, legible true
backgrounds: 2
a planted script ran: false
a planted image was stopped by: ["csp"]
Tab and Enter unfold a value: true
"#,
    );
}

fn main() -> std::process::ExitCode {
    let has_gems = std::env::var_os("BALAS_TEST_GEMS").is_some_and(|setting| setting == "1");
    let has_browser = std::env::var_os("BALAS_TEST_BROWSER").is_some_and(|name| !name.is_empty());
    macro_rules! trials {
        ($($test:ident if $wanted:expr),* $(,)?) => {
            vec![$(Trial::test(stringify!($test), || { $test(); Ok(()) }).with_ignored_flag(!$wanted)),*]
        };
    }
    let trials = trials![
        stderr_gets_one_document if true,
        markup_stays_text if true,
        a_named_file_gathers_the_reports_of_a_run if true,
        sinatra_does_not_swallow_it if has_gems,
        a_failed_test_has_its_name_and_fixtures if has_gems,
        a_browser_shows_it if has_browser,
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
