//! The installed gems, and which version of each is in use.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::rc::Rc;

use super::specification::{Dependency, Specification};
use super::{folders, version};
use crate::load::manifest;

pub type Gem = Rc<Specification>;

/// Why a gem cannot be used, with the name of the Ruby class that says so.
pub struct Refusal {
    pub class: &'static str,
    pub message: String,
}

#[derive(Default)]
pub struct Catalogue {
    installed: OnceCell<Vec<Gem>>,
    libraries: OnceCell<Vec<PathBuf>>,
    pub active: Vec<Gem>,
    /// Under Bundler, the only gems that may be used, but for those that come with Ruby.
    bundle: Option<Vec<Gem>>,
    with_default_gems: OnceCell<Vec<Gem>>,
}

/// A built-in library stands in for every version of the gem of its name.
pub fn is_built_in(gem: &str) -> bool {
    let feature = if gem == "english" {
        "English".into()
    } else {
        gem.replace('-', "/")
    };
    manifest::is_built_in(&feature)
}

const DEFAULT_GEMS: &str = "specifications/default";

fn read_installed(places: &[&str]) -> Vec<Gem> {
    let mut gems = Vec::new();
    for home in folders::gem_homes() {
        for folder in places.iter().map(|name| home.join(name)) {
            let files = folders::entries(&folder)
                .into_iter()
                .filter(|name| name.ends_with(".gemspec"));
            gems.extend(
                files
                    .filter_map(|name| Specification::read(&home, folder.join(name)))
                    .map(Rc::new),
            );
        }
    }
    gems.sort_by(|left, right| {
        let releases_first =
            || version::is_prerelease(&left.version).cmp(&version::is_prerelease(&right.version));
        let newest_first = || version::compare(&right.version, &left.version);
        left.name
            .cmp(&right.name)
            .then_with(releases_first)
            .then_with(newest_first)
    });
    gems.dedup_by(|left, right| left.name == right.name && left.version == right.version);
    gems
}

impl Catalogue {
    /// By name, with the version to prefer first.
    pub fn installed(&self) -> &[Gem] {
        let Some(bundle) = &self.bundle else {
            return self.on_disk();
        };
        self.with_default_gems.get_or_init(|| {
            // A built-in library stands in for a gem's files, but not for its executables.
            let is_replaced_by = |gem: &Gem, own: &Gem| {
                own.name == gem.name
                    && (!is_built_in(&gem.name)
                        || gem.executables.is_empty()
                        || gem.name == "bundler")
            };
            let mut defaults = read_installed(&[DEFAULT_GEMS]);
            defaults.retain(|gem| !bundle.iter().any(|own| is_replaced_by(gem, own)));
            [&bundle[..], &defaults].concat()
        })
    }

    fn on_disk(&self) -> &[Gem] {
        self.installed
            .get_or_init(|| read_installed(&["specifications", DEFAULT_GEMS]))
    }

    /// A file in a gem that a built-in library stands in for. `copies.rs` decides what to make of it.
    pub fn find_in_replaced(&self, file: &str) -> Option<PathBuf> {
        let name = file.split('/').next().filter(|name| is_built_in(name))?;
        let mut replaced = self.on_disk().iter().filter(|gem| gem.name == name);
        replaced.find_map(|gem| gem.find(file))
    }

    /// Makes these gems active, and hides all others.
    pub fn confine(&mut self, gems: Vec<Gem>) {
        self.bundle = Some(gems.clone());
        self.with_default_gems.take();
        self.active = gems;
    }

    /// Makes the next search read the disk again.
    pub fn forget(&mut self) {
        self.installed.take();
    }

    pub fn is_bundle(&self) -> bool {
        self.bundle.is_some()
    }

    pub fn libraries(&self) -> &[PathBuf] {
        self.libraries.get_or_init(folders::libraries)
    }

    /// Whether a gem goes with the active ones and with what they depend on.
    fn fits(&self, gem: &Gem) -> bool {
        self.active
            .iter()
            .all(|active| match active.name == gem.name {
                true => active.file == gem.file,
                false => active
                    .dependencies
                    .iter()
                    .all(|needed| needed.name != gem.name || needed.accepts(gem)),
            })
    }

    /// The gems that pass a test and might be activated. One that an active gem depends on comes first.
    pub fn candidates(&self, test: impl Fn(&Gem) -> bool) -> Vec<Gem> {
        let usable = self
            .installed()
            .iter()
            .filter(|gem| test(gem) && self.fits(gem) && !is_built_in(&gem.name));
        let mut gems: Vec<Gem> = usable.cloned().collect();
        let needs = || self.active.iter().flat_map(|active| &active.dependencies);
        gems.sort_by_key(|gem| !needs().any(|needed| needed.accepts(gem)));
        gems
    }

    /// Activates the first of the gems whose dependencies can be met. If none can, it says why the first cannot.
    pub fn activate_any(&mut self, gems: &[Gem]) -> Result<Option<Gem>, Refusal> {
        let (before, mut first_refusal) = (self.active.len(), None);
        for gem in gems {
            match self.activate(gem) {
                Ok(()) => return Ok(Some(gem.clone())),
                Err(refusal) => first_refusal = first_refusal.or(Some(refusal)),
            }
            self.active.truncate(before);
        }
        first_refusal.map_or(Ok(None), Err)
    }

    fn activate(&mut self, gem: &Gem) -> Result<(), Refusal> {
        if self.active.iter().any(|active| active.file == gem.file) {
            return Ok(());
        }
        self.active.push(gem.clone());
        for needed in gem
            .dependencies
            .iter()
            .filter(|needed| !is_built_in(&needed.name))
        {
            let choices = self.choices(needed).map_err(|mut refusal| {
                refusal.message = format!(
                    "{} has a dependency that is not met: {}",
                    gem.full_name(),
                    refusal.message
                );
                refusal
            })?;
            // Among several versions the choice waits for a `require`, as later gems may narrow it.
            if let [only] = &choices[..] {
                self.activate(only)?;
            }
        }
        Ok(())
    }

    /// The versions that can serve; never none.
    pub fn choices(&self, needed: &Dependency) -> Result<Vec<Gem>, Refusal> {
        let choices = self.candidates(|gem| needed.accepts(gem));
        if !choices.is_empty() {
            return Ok(choices);
        }
        let name = &needed.name;
        let others: Vec<&Gem> = self
            .installed()
            .iter()
            .filter(|gem| gem.name == *name)
            .collect();
        let remedy =
            format!("install it with `gem install {name}`, or name its folder in GEM_PATH");
        let (class, message) = if let Some(active) =
            self.active.iter().find(|gem| gem.name == *name)
        {
            (
                "Gem::LoadError",
                format!(
                    "can't activate {needed}, already activated {}",
                    active.full_name()
                ),
            )
        } else if self.is_bundle() {
            (
                "Gem::LoadError",
                format!("{name} is not part of the bundle. Add it to your Gemfile."),
            )
        } else if others.iter().any(|gem| needed.accepts(gem)) {
            (
                "Gem::ConflictError",
                format!("can't activate {needed}, since an activated gem needs another version"),
            )
        } else if others.is_empty() {
            let total = self.installed().len();
            (
                "Gem::MissingSpecError",
                format!("Could not find {needed} among {total} total gem(s); {remedy}"),
            )
        } else {
            let found = others
                .iter()
                .map(|gem| gem.full_name())
                .collect::<Vec<_>>()
                .join(",");
            (
                "Gem::MissingSpecVersionError",
                format!("Could not find {needed} - did find: [{found}]; {remedy}"),
            )
        };
        Err(Refusal { class, message })
    }
}
