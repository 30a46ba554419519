//! What an installed gem's `.gemspec` says, read as text: RubyGems writes these files in one fixed form.

use std::path::{Path, PathBuf};

use super::version;

pub struct Dependency {
    pub name: String,
    pub requirements: Vec<String>,
}

impl Dependency {
    pub fn accepts(&self, gem: &Specification) -> bool {
        self.name == gem.name
            && self
                .requirements
                .iter()
                .all(|wanted| version::satisfies(&gem.version, wanted))
    }
}

impl std::fmt::Display for Dependency {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "'{}' ({})", self.name, self.requirements.join(", "))
    }
}

pub struct Specification {
    pub name: String,
    pub version: String,
    pub file: PathBuf,
    pub folder: PathBuf,
    pub require_paths: Vec<PathBuf>,
    pub executables: Vec<String>,
    pub bin_folder: PathBuf,
    pub dependencies: Vec<Dependency>,
    pub has_extensions: bool,
}

fn quoted(text: &str) -> Vec<String> {
    text.split(['"', '\''])
        .skip(1)
        .step_by(2)
        .map(String::from)
        .collect()
}

fn dependency(arguments: &str) -> Option<Dependency> {
    let (name, requirements) = match arguments.split_once("%q<") {
        Some((_, rest)) => rest
            .split_once('>')
            .map(|(name, rest)| (name.into(), quoted(rest)))?,
        None => quoted(arguments)
            .split_first()
            .map(|(name, rest)| (name.clone(), rest.to_vec()))?,
    };
    Some(Dependency { name, requirements })
}

impl Specification {
    /// `None` for a file that gives no name and version, and for a gem that is built for JRuby.
    pub fn read(home: &Path, file: PathBuf) -> Option<Self> {
        let bytes = std::fs::read(&file).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        let statements: Vec<&str> = text
            .lines()
            .filter_map(|line| Some(line.trim_start().split_once('.')?.1))
            .collect();
        let field = |name: &str| {
            let mut values = statements
                .iter()
                .filter_map(|line| line.strip_prefix(name)?.strip_prefix(" = "));
            values.next().map(quoted)
        };
        if field("platform").is_some_and(|names| names.iter().any(|name| name.contains("java"))) {
            return None;
        }
        let folder = home.join("gems").join(file.file_stem()?);
        let require_paths = field("require_paths").unwrap_or_else(|| vec!["lib".into()]);
        // Beside `add_runtime_dependency`, `add_dependency` is a fallback that lists development gems too.
        let adder = match text.contains(":add_runtime_dependency")
            || text.contains(":specification_version")
        {
            true => &["add_runtime_dependency"][..],
            false => &["add_runtime_dependency", "add_dependency"],
        };
        let added = statements
            .iter()
            .filter_map(|line| adder.iter().find_map(|name| line.strip_prefix(name)));
        Some(Self {
            name: field("name")?.pop()?,
            version: field("version")?.pop()?,
            require_paths: require_paths.iter().map(|path| folder.join(path)).collect(),
            executables: field("executables").unwrap_or_default(),
            bin_folder: folder.join(
                field("bindir")
                    .and_then(|mut names| names.pop())
                    .unwrap_or("bin".into()),
            ),
            dependencies: added.filter_map(dependency).collect(),
            has_extensions: field("extensions").is_some_and(|files| !files.is_empty()),
            folder,
            file,
        })
    }

    pub fn full_name(&self) -> String {
        format!("{}-{}", self.name, self.version)
    }

    pub fn find(&self, file: &str) -> Option<PathBuf> {
        self.require_paths
            .iter()
            .map(|folder| folder.join(file))
            .find(|path| path.is_file())
    }
}
