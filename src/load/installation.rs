//! Telling an installed file from the user's own, by where it is.

use std::path::Path;

/// The folder that a file was installed into.
#[derive(Clone, Copy)]
pub enum Installation<'a> {
    /// One gem's folder, such as `gems/rake-13.0.6`, or a checkout that Bundler made.
    Gem(&'a Path),
    /// A Ruby's standard library, `site_ruby` or `vendor_ruby`, which many libraries share.
    Shared(&'a Path),
}

pub fn last_name(path: &Path) -> &str {
    let name = path.file_name().and_then(|name| name.to_str());
    name.unwrap_or_default()
}

fn is_gem(folder: &Path) -> bool {
    let gems = folder.parent().filter(|parent| parent.ends_with("gems"));
    gems.and_then(Path::parent).is_some_and(|home| {
        last_name(folder).contains('-')
            && (home.ends_with("bundler") || home.join("specifications").is_dir())
    })
}

fn is_shared(folder: &Path) -> bool {
    let is_for_add_ons = |folder: &Path| matches!(last_name(folder), "site_ruby" | "vendor_ruby");
    let is_version = last_name(folder).starts_with(|first: char| first.is_ascii_digit());
    let holds_versions = |parent: &Path| parent.ends_with("lib/ruby") || is_for_add_ons(parent);
    is_for_add_ons(folder)
        || is_version && folder.parent().is_some_and(holds_versions)
        || folder.ends_with("usr/share/ruby")
        || folder.ends_with("usr/share/rubygems")
}

impl<'a> Installation<'a> {
    /// `None` for a file of the user's own.
    pub fn of(file: &'a Path) -> Option<Self> {
        file.ancestors().skip(1).find_map(|folder| {
            let gem = is_gem(folder).then_some(Self::Gem(folder));
            gem.or_else(|| is_shared(folder).then_some(Self::Shared(folder)))
        })
    }
}
