//! Constants and methods of a standard library that has not been required.

use super::{Hint, Scene};
use crate::runtime::sym;
use crate::syntax::ast::{ConstantBase, ExprKind};

/// Each library, and the top-level constants that it defines.
const CONSTANTS: &[(&str, &[&str])] = &[
    ("base64", &["Base64"]),
    ("benchmark", &["Benchmark"]),
    ("bigdecimal", &["BigDecimal"]),
    ("csv", &["CSV"]),
    ("date", &["Date", "DateTime"]),
    ("delegate", &["SimpleDelegator", "Delegator"]),
    ("digest", &["Digest"]),
    ("erb", &["ERB"]),
    ("etc", &["Etc"]),
    ("fileutils", &["FileUtils"]),
    ("find", &["Find"]),
    ("forwardable", &["Forwardable", "SingleForwardable"]),
    ("ipaddr", &["IPAddr"]),
    ("json", &["JSON"]),
    ("logger", &["Logger"]),
    ("open3", &["Open3"]),
    ("optparse", &["OptionParser"]),
    ("ostruct", &["OpenStruct"]),
    ("pathname", &["Pathname"]),
    ("pp", &["PP"]),
    ("prime", &["Prime"]),
    ("securerandom", &["SecureRandom"]),
    ("shellwords", &["Shellwords"]),
    ("singleton", &["Singleton"]),
    ("stringio", &["StringIO"]),
    ("strscan", &["StringScanner"]),
    ("tempfile", &["Tempfile"]),
    ("timeout", &["Timeout"]),
    ("uri", &["URI"]),
    ("yaml", &["YAML", "Psych"]),
];

/// Each library, and the methods that it adds to the core: `Class#instance_method` or `Class.class_method`.
const METHODS: &[(&str, &[&str])] = &[
    ("csv", &["Array#to_csv", "String#parse_csv"]),
    ("date", &["Time#to_date", "Time#to_datetime"]),
    ("delegate", &["Object#DelegateClass"]),
    (
        "io/console",
        &[
            "IO#getch",
            "IO#noecho",
            "IO#winsize",
            "IO#getpass",
            "IO.console",
        ],
    ),
    ("json", &["Object#to_json", "Object#JSON"]),
    ("pathname", &["Object#Pathname"]),
    ("pp", &["Object#pretty_inspect"]),
    ("prime", &["Integer#prime?", "Integer#prime_division"]),
    (
        "shellwords",
        &["String#shellescape", "String#shellsplit", "Array#shelljoin"],
    ),
    (
        "time",
        &[
            "Time.parse",
            "Time.strptime",
            "Time.iso8601",
            "Time.httpdate",
            "Time#httpdate",
            "Time#rfc2822",
        ],
    ),
    ("tmpdir", &["Dir.mktmpdir", "Dir.tmpdir"]),
    ("uri", &["Object#URI"]),
    ("yaml", &["Object#to_yaml"]),
];

pub fn not_loaded(scene: &mut Scene) -> Option<Hint> {
    let (table, name, spellings) = match scene.missing_method() {
        Some((receiver, name)) => {
            let of_instance = receiver
                .class()
                .ancestors()
                .into_iter()
                .map(|class| format!("{}#{name}", class.display_name()));
            let of_class = receiver
                .as_class()
                .map(|class| format!("{}.{name}", class.display_name()));
            (METHODS, name, of_instance.chain(of_class).collect())
        }
        None => {
            let name = scene.missing_constant()?;
            let ExprKind::Constant(constant) = &scene.node.expr().kind else {
                return None;
            };
            let is_top_level = !matches!(constant.base, ConstantBase::Expr(_));
            (
                CONSTANTS,
                name,
                Vec::from_iter(is_top_level.then(|| name.to_string())),
            )
        }
    };
    let (library, _) = table.iter().find(|(_, names)| {
        spellings
            .iter()
            .any(|spelling| names.contains(&&spelling[..]))
    })?;
    Some(Hint::new(format!(
        "{name} comes from a library that is not loaded. Add: require \"{library}\""
    )))
}

/// What `require` knew about a name that it could not find.
pub fn not_installed(scene: &mut Scene) -> Option<Hint> {
    let advice = scene.exception.ivar(sym!("advice"))?;
    Some(Hint::new(advice.as_str()?.to_text(scene.vm)))
}
