//! The reports that the README shows are the ones that its example gives.

mod support;

#[test]
fn both_reports_are_real() {
    let readme = include_str!("../README.md");
    let folder = support::Folder::with(&[("till.rb", include_str!("../examples/till.rb"))]);
    for (command, form) in [("ruby", "--trace=ruby"), ("balas", "--trace=rich")] {
        let report = folder.balas(&[form, "till.rb"]).fails(1, "TypeError");
        let block = format!("$ {command} till.rb\n{report}```");
        assert!(readme.contains(&block), "the README should hold:\n{block}");
    }
}
