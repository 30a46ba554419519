//! Parsing a text, and running it as a file.

use std::rc::Rc;

use super::lower::{Lowerer, Unit};
use crate::runtime::{
    Activation, Core, Frame, Location, Native, Obj, Result, Scope, Unwind, Value, Vm, ensure_stack,
    journal, settle_author, sym,
};
use crate::syntax::ast::Program;
use crate::syntax::{self, MAX_DEPTH, ParseOptions, Source, SyntaxError};

/// What a SyntaxError keeps, as its hidden `failure`, for the report.
pub struct ParseFailure {
    pub source: Rc<Source>,
    pub error: SyntaxError,
}

impl Native for ParseFailure {
    const NAME: &'static str = "parse failure";
}

/// Runs something that recurses over the tree of `source`, which can be as deep as the text is long.
pub(super) fn with_stack_for<T>(source: &Source, body: impl FnOnce() -> T) -> T {
    with_stack_for_text(source.text.len(), body)
}

/// `with_stack_for`, for a text of this many bytes.
pub(super) fn with_stack_for_text<T>(length: usize, body: impl FnOnce() -> T) -> T {
    const BYTES_PER_LEVEL: usize = 640;
    ensure_stack(length.min(MAX_DEPTH as usize) * BYTES_PER_LEVEL, body)
}

/// `syntax::parse` with the stack that it needs. `inspect` sees the tree, which is then dropped.
pub fn check_syntax<T>(
    source: &Source,
    options: &ParseOptions,
    inspect: impl FnOnce(&Program) -> T,
) -> Result<T, SyntaxError> {
    with_stack_for(source, || {
        syntax::parse(source, options).map(|program| inspect(&program))
    })
}

/// Parses and gives the warnings, or raises SyntaxError.
pub fn parse(vm: &mut Vm, source: &Rc<Source>, options: &ParseOptions) -> Result<Program> {
    let program = with_stack_for(source, || syntax::parse(source, options));
    let program = program.map_err(|error| syntax_error(vm, source, error))?;
    for warning in &program.warnings {
        if !source.internal && (!warning.verbose_only || vm.verbose == Some(true)) {
            vm.warn_at(
                &Location {
                    source: source.clone(),
                    span: warning.span,
                },
                &warning.message,
            )?;
        }
    }
    Ok(program)
}

fn syntax_error(vm: &mut Vm, source: &Rc<Source>, error: SyntaxError) -> Unwind {
    const WIDEST: usize = 200;
    let (line, column) = (
        source.line_of(error.span.start),
        source.column_of(error.span.start) as usize,
    );
    let text: String = String::from_utf8_lossy(source.line_text(line))
        .chars()
        .take(WIDEST)
        .collect();
    let (margin, indent) = (
        " ".repeat(line.to_string().len()),
        " ".repeat(column.min(WIDEST).saturating_sub(1)),
    );
    let (path, reason) = (&source.path, &error.message);
    let message = format!(
        "{path}:{line}: syntax error found\n> {line} | {text}\n  {margin} | {indent}^ {reason}\n"
    );
    let failure = Obj::wrap(
        Core::BasicObject.get(),
        ParseFailure {
            source: source.clone(),
            error,
        },
    );
    let details = [
        (sym!("path"), path.as_str().into()),
        (sym!("failure"), failure.into()),
    ];
    vm.error_with(Core::SyntaxError.get(), message, &details)
}

/// Runs a file as `require` and `load` do.
pub fn run_file(vm: &mut Vm, source: Rc<Source>, this: &Value, scope: &Scope) -> Result<Value> {
    let program = parse(vm, &source, &ParseOptions::default())?;
    // What a built-in library sets up must still be there when the prompt goes back to before it was loaded.
    journal::logging_changes(!source.path.starts_with("<balas>"), || {
        let label = "<top (required)>";
        run_program(vm, source, program, label, (this, scope), |_, _| {})
    })
}

/// Runs a parsed file. `started` sees its frame first.
pub fn run_program(
    vm: &mut Vm,
    source: Rc<Source>,
    program: Program,
    label: &str,
    (this, scope): (&Value, &Scope),
    started: impl FnOnce(&mut Vm, &Frame),
) -> Result<Value> {
    settle_author(&source, label == "<main>");
    let unit = Unit::new(vm, source.clone(), &program, None)?;
    let code = with_stack_for(&source, move || {
        Lowerer::lower_file(unit, &{ program }.scope, label)
    });
    Activation {
        code: &code,
        this,
        method: None,
        outer: None,
        strict: false,
        scope: Some(scope),
    }
    .run_with(vm, started)
}
