//! Breakpoints on lines: which sources a file's name means, and which statement a line's number does.
//!
//! Methods and class bodies are lowered only when they run, so the statements of a text are read from its syntax tree.

use std::cell::RefCell;
use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::{Rc, Weak};

use crate::eval::check_syntax;
use crate::runtime::Code;
use crate::syntax::ast::{BlockArg, Expr, ExprKind};
use crate::syntax::{ParseOptions, Source, Span};

pub struct LineTarget {
    /// As it was given.
    file: String,
    /// If no such file exists, any path that ends in `file` is meant.
    real_path: Option<PathBuf>,
    asked_line: i32,
    /// The line that it comes to in the file as it was when the breakpoint was set.
    shown_line: i32,
    was_found: bool,
    landings: RefCell<Vec<(Weak<Source>, Option<Landing>)>>,
}

/// The statements on a line, from an offset on.
#[derive(Clone, Copy)]
struct Landing {
    line: i32,
    from: u32,
}

/// A text of which some code is loaded, by its path or the end of that.
fn source_named(file: &str, line: i32) -> Option<Rc<Source>> {
    Code::all()
        .into_iter()
        .map(|code| code.source.clone())
        .rfind(|source| {
            !source.internal && Path::new(&source.path).ends_with(file) && source.first_line <= line
        })
}

fn last_line(source: &Source) -> i32 {
    source.line_of(source.text.len().saturating_sub(1) as u32)
}

impl LineTarget {
    pub fn in_file(file: &str, line: i32) -> Result<Self, String> {
        let real_path = std::fs::canonicalize(file).ok().filter(|it| it.is_file());
        let on_disk = real_path.as_ref().and_then(|path| std::fs::read(path).ok());
        let source = match on_disk {
            Some(bytes) => Some(Rc::new(Source::from_file_bytes(file.into(), bytes))),
            None => source_named(file, line),
        };
        Self::new(file, real_path, source.as_deref(), line)
    }

    /// A line of a text that is running.
    pub fn in_source(source: &Rc<Source>, line: i32) -> Result<Self, String> {
        let real_path = std::fs::canonicalize(&source.path).ok();
        // Each entry at the prompt is a source of its own, and all have one path.
        let is_within = (source.first_line..=last_line(source)).contains(&line);
        let sibling = (!is_within && real_path.is_none())
            .then(|| source_named(&source.path, line))
            .flatten();
        let source = sibling.as_ref().unwrap_or(source);
        Self::new(&source.path, real_path, Some(source), line)
    }

    fn new(
        file: &str,
        real_path: Option<PathBuf>,
        source: Option<&Source>,
        line: i32,
    ) -> Result<Self, String> {
        let shown_line = match source {
            _ if line < 1 || file.is_empty() => {
                return Err("Give a file, and a line from 1.".into());
            }
            None => line,
            Some(source) if line > last_line(source) => {
                return Err(format!("{file} ends at line {}.", last_line(source)));
            }
            Some(source) => {
                let landing = land(source, line);
                (landing.ok_or_else(|| format!("No statement starts at {file}:{line}.")))?.line
            }
        };
        Ok(Self {
            file: file.into(),
            real_path,
            asked_line: line,
            shown_line,
            was_found: source.is_some(),
            landings: RefCell::default(),
        })
    }

    /// Whether the name has led to a text that has the line.
    pub fn is_found(&self) -> bool {
        let landings = self.landings.borrow();
        self.was_found || landings.iter().any(|(_, landing)| landing.is_some())
    }

    pub(super) fn includes(&self, source: &Rc<Source>, statement: Span) -> bool {
        self.landing_in(source).is_some_and(|landing| {
            statement.start >= landing.from && source.line_of(statement.start) == landing.line
        })
    }

    fn landing_in(&self, source: &Rc<Source>) -> Option<Landing> {
        let is_namesake = |path: &Path| {
            let name = path.file_name().and_then(|name| name.to_str());
            name.is_some_and(|name| source.path.ends_with(name))
        };
        if !is_namesake(self.file.as_ref()) && !self.real_path.as_deref().is_some_and(is_namesake) {
            return None;
        }
        let mut landings = self.landings.borrow_mut();
        let is_known = |(known, _): &&(Weak<Source>, _)| known.as_ptr() == Rc::as_ptr(source);
        if let Some((_, landing)) = landings.iter().find(is_known) {
            return *landing;
        }
        let is_meant = match (&self.real_path, std::fs::canonicalize(&source.path)) {
            _ if source.path == self.file => true,
            (Some(real), Ok(own)) => own == *real,
            // A script's relative path leads nowhere once it has changed its folder.
            (Some(real), Err(_)) => real.ends_with(source.path.trim_start_matches("./")),
            (None, _) => Path::new(&source.path).ends_with(&self.file),
        };
        let landing = is_meant.then(|| land(source, self.asked_line)).flatten();
        landings.push((Rc::downgrade(source), landing));
        landing
    }
}

impl fmt::Display for LineTarget {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let folder = std::env::current_dir().unwrap_or_default();
        let path = Path::new(&self.file);
        let path = path.strip_prefix(folder).unwrap_or(path);
        write!(formatter, "{}:{}", path.display(), self.shown_line)
    }
}

/// The spans of a text's statements and of its methods, each in order.
#[derive(Default)]
struct Outline {
    statements: Vec<Span>,
    methods: Vec<Span>,
}

/// The children of an expression that are lowered as statements.
fn bodies(expr: &Expr) -> Vec<&Expr> {
    match &expr.kind {
        ExprKind::Sequence(statements) => statements.iter().collect(),
        ExprKind::If(it) => it.then.iter().chain(&it.otherwise).collect(),
        ExprKind::While(it) => vec![&it.body],
        ExprKind::For(it) => vec![&it.body],
        ExprKind::Case(it) => (it.whens.iter().map(|when| &when.body))
            .chain(&it.otherwise)
            .collect(),
        ExprKind::CaseIn(it) => (it.arms.iter().map(|arm| &arm.body))
            .chain(&it.otherwise)
            .collect(),
        ExprKind::Begin(it) => (it.rescues.iter().map(|rescue| &rescue.body))
            .chain([&it.body])
            .chain(&it.otherwise)
            .chain(&it.ensure)
            .collect(),
        ExprKind::Def(def) => vec![&def.scope.body],
        ExprKind::Class { body, .. }
        | ExprKind::Module { body, .. }
        | ExprKind::SingletonClass { body, .. } => vec![&body.body],
        ExprKind::Lambda(block) => vec![&block.scope.body],
        ExprKind::Call(call) if let Some(BlockArg::Literal(block)) = &call.block => {
            vec![&block.scope.body]
        }
        _ => Vec::new(),
    }
}

/// Whether a line opens a clause, or closes something, and so is no part of an expression.
fn is_only_structure(line: &[u8]) -> bool {
    const WORDS: [&str; 8] = [
        "begin", "else", "end", "ensure", "in", "rescue", "then", "when",
    ];
    let line = String::from_utf8_lossy(line);
    let mut words = line
        .trim()
        .split(|it: char| !it.is_alphanumeric() && !"_:".contains(it));
    let code = line.split('#').next().unwrap_or_default();
    words.next().is_some_and(|first| WORDS.contains(&first))
        || code
            .chars()
            .all(|it| it.is_whitespace() || ")]},".contains(it))
}

impl Outline {
    fn of(top: &Expr) -> Self {
        let (mut outline, mut unread) = (Self::default(), vec![top]);
        let is_plain =
            |expr: &&Expr| !matches!(expr.kind, ExprKind::Begin(_) | ExprKind::Sequence(_));
        outline
            .statements
            .extend(Some(top).filter(is_plain).map(|it| it.span));
        while let Some(expr) = unread.pop() {
            let statements = bodies(expr).into_iter().filter(is_plain);
            outline.statements.extend(statements.map(|it| it.span));
            match &expr.kind {
                ExprKind::Def(def) => outline.methods.push(def.span),
                ExprKind::Paren(inner)
                    if let ExprKind::Sequence(list) = &inner.kind
                        && let [only] = &list[..] =>
                {
                    unread.push(only);
                    continue;
                }
                _ => {}
            }
            expr.each_child(&mut |child| unread.push(child));
        }
        outline.statements.sort_by_key(|it| (it.start, !it.end));
        outline.methods.sort_by_key(|it| it.start);
        outline
    }

    /// A `def` means its method's first statement. A line that continues a statement means that statement. Any other
    /// on which none starts, such as `else`, means the next within the statement around it.
    fn land(&self, source: &Source, line: i32) -> Option<Landing> {
        let has_code = |line: &i32| {
            let text = source.line_text(*line).trim_ascii();
            !text.is_empty() && !text.starts_with(b"#")
        };
        let line = (line..=last_line(source)).find(has_code).unwrap_or(line);
        let line_of = |span: &Span| source.line_of(span.start);
        let mut statements = self.statements.iter();
        let next = statements.find(|span| line_of(span) >= line);
        let around = (self.statements.iter())
            .rfind(|span| line_of(span) < line && source.line_of(span.end - 1) >= line);
        let chosen = match (next, around) {
            (Some(next), None) => next,
            (Some(next), _) if line_of(next) == line => next,
            (_, Some(around)) if !is_only_structure(source.line_text(line)) => around,
            (Some(next), Some(around)) if next.start < around.end => next,
            (_, around) => around.filter(|around| {
                let has_lines =
                    |inner: &Span| inner.start < around.end && line_of(inner) > line_of(around);
                !self.statements.iter().any(has_lines)
            })?,
        };
        let method = self
            .methods
            .iter()
            .find(|it| line_of(it) == line_of(chosen));
        let first = method.and_then(|method| {
            let is_inside = |span: &&Span| span.start > method.start && span.start < method.end;
            self.statements.iter().find(is_inside)
        });
        Some(Landing {
            line: line_of(first.unwrap_or(chosen)),
            from: first.map_or(0, |first| first.start),
        })
    }
}

fn land(source: &Source, line: i32) -> Option<Landing> {
    if !(source.first_line..=last_line(source)).contains(&line) {
        return None;
    }
    let outline = check_syntax(source, &ParseOptions::default(), |program| {
        Outline::of(&program.scope.body)
    });
    // The text of an `eval` may parse only in its binding.
    outline.map_or(Some(Landing { line, from: 0 }), |it| it.land(source, line))
}
