//! `edit Class#method`, and the file that the method came from.

use std::os::unix::fs::PermissionsExt;

use crate::support::Run;
use crate::terminal::*;

const SHOP: &str = "class Shop\n  def price\n    1\n  end\n\n  private def tax = 1 # low\nend\n\n\
    class Kiosk\n  def price\n    1\n  end\nend\n";

/// Its editor puts a 0 after the first 1, and a line after `def price`.
fn home(shop: &str) -> Home {
    let editor = "awk '!done && sub(/1/, \"10\") { done = 1 } { print } /def price/ { print \"    # new\" }' \"$1\" \
        > edited && cat edited > \"$1\"";
    Home::with(&[("shop.rb", shop), ("editor", editor)]).env("EDITOR", "sh editor")
}

fn run(home: &Home, input: &str) -> Run {
    home.piped(&["-r./shop", "--interactive"], input).run()
}

#[test]
fn an_edit_says_that_it_is_not_saved_until_it_is() {
    let home = home(SHOP);
    let path = home.folder.0.join("shop.rb");
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o751)).unwrap();
    let terminal = home.start(&["-r./shop"]);
    terminal
        .ask("edit -w", "No edited method")
        .ask("edit Shop#price", "Not saved")
        .ask("edit Shop#price", "Not saved")
        .ask("Shop.new.price", "=> 100");
    assert_eq!(home.folder.read("shop.rb"), SHOP);
    terminal.ask("edit -w", "Saved Shop#price to");
    let edited = SHOP.replacen("    1\n", "    # new\n    # new\n    100\n", 1);
    assert_eq!(home.folder.read("shop.rb"), edited);
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o751);
}

#[test]
fn each_method_is_written_in_its_own_place_with_the_files_line_ends() {
    for ending in ["\n", "\r\n"] {
        let home = home(&SHOP.replace('\n', ending));
        let run = run(
            &home,
            "edit -w Shop#price\nedit Kiosk#price -w\nedit -w Shop#tax\nedit -w Shop#tax\n",
        );
        assert_eq!(
            (&run.stderr[..], run.stdout.matches("Saved").count()),
            ("", 4)
        );
        let edited = SHOP
            .replace("    1\n", "    # new\n    10\n")
            .replace("tax = 1", "tax = 100");
        assert_eq!(home.folder.read("shop.rb"), edited.replace('\n', ending));
    }
}

#[test]
fn a_change_made_to_the_file_meanwhile_is_never_lost() {
    let home = home(SHOP);
    let changed = SHOP.replacen("    1\n", "    2\n    3\n", 1);
    let input = format!(
        "File.write('shop.rb', {changed:?});\nedit -w Shop#price\nedit -w Shop#tax\nShop.new.price\n"
    );
    let run = run(&home, &input);
    assert!(
        run.stderr.contains("has changed there since it was loaded"),
        "{}",
        run.stderr
    );
    assert!(run.stdout.ends_with("=> 10\n"), "{}", run.stdout);
    assert_eq!(
        home.folder.read("shop.rb"),
        changed.replace("tax = 1", "tax = 10")
    );
}

#[test]
fn an_edit_that_fails_or_has_no_file_writes_nothing() {
    let home = home(SHOP);
    let run = run(
        &home,
        "def typed = 1\nedit -w typed\nENV['EDITOR'] = 'echo def >'\nedit -w Shop#price\n",
    );
    for message in [
        "Object#typed comes from no file",
        "its file is unchanged",
        "SyntaxError",
    ] {
        assert!(run.stderr.contains(message), "{}", run.stderr);
    }
    assert_eq!(home.folder.read("shop.rb"), SHOP);
}
