//! `-n` and `-p`: running a program once for each line of input.

use std::os::unix::ffi::OsStrExt;

use super::options::{LineOptions, PARAGRAPHS};
use crate::runtime::{Core, Result, Value, Vm, sym, system_text};
use crate::syntax::Span;
use crate::syntax::ast::{
    Arg, Assign, Call, CallStyle, Expr, ExprKind, Program, Target, TargetKind, While,
};

/// Sets the globals that the options stand for.
pub fn set_globals(vm: &mut Vm, options: &LineOptions) -> Result<()> {
    for (name, on) in [
        (sym!("$-a"), options.split),
        (sym!("$-l"), options.chomp),
        (sym!("$-p"), options.print),
    ] {
        vm.store_global(name, on);
    }
    if let Some(number) = options.record_separator {
        let bytes = if number == PARAGRAPHS {
            Some(Vec::new())
        } else {
            u8::try_from(number).ok().map(|byte| vec![byte])
        };
        let separator = bytes.map(|bytes| system_text(vm, &bytes).frozen());
        vm.store_global(sym!("$/"), separator);
    }
    if options.chomp {
        vm.store_global(sym!("$\\"), vm.stored_global(sym!("$/")));
    }
    if let Some(pattern) = &options.field_separator {
        let pattern = system_text(vm, pattern.as_bytes());
        let pattern = vm.send(Core::Regexp.get().value(), sym!("new"), &[pattern.into()])?;
        vm.store_global(sym!("$;"), pattern);
    }
    if let Some(extension) = &options.in_place {
        let extension = Value::from(system_text(vm, extension.as_bytes()));
        vm.set_global(sym!("$-i"), extension)?;
    }
    if options.each_line {
        define_line_editors();
    }
    Ok(())
}

/// `sub`, `gsub`, `chomp` and `chop` as functions that change `$_`.
fn define_line_editors() {
    fn edit(vm: &mut Vm, _: Value, args: crate::runtime::Args) -> Result<Value> {
        let name = vm
            .frames()
            .next()
            .and_then(|frame| frame.own_method())
            .map_or(sym!("itself"), |method| method.original_name);
        let edited = vm.call(&vm.last_line(), name, args)?;
        vm.set_last_line(edited.clone());
        Ok(edited)
    }
    Core::Kernel.get().define_module_functions(
        crate::runtime::methods! { "sub" | "gsub" | "chomp" | "chop" => edit },
    );
}

fn expr(kind: ExprKind) -> Expr {
    Expr::new(kind, Span::default())
}

fn call(receiver: Option<Expr>, name: &str, args: Vec<Arg>) -> Expr {
    let (name, name_span) = (name.into(), Span::default());
    expr(ExprKind::Call(Box::new(Call {
        receiver,
        name,
        name_span,
        args,
        block: None,
        safe: false,
        style: CallStyle::Parens,
    })))
}

/// Puts all but the `BEGIN` blocks of a program inside `while gets`.
pub fn wrap(program: &mut Program, options: &LineOptions) {
    let line = || expr(ExprKind::Global("$_".into()));
    let whole = std::mem::replace(&mut program.scope.body, expr(ExprKind::Nil));
    let statements = if let ExprKind::Sequence(statements) = &whole.kind {
        statements.clone()
    } else {
        vec![whole]
    };
    let (mut outside, inside): (Vec<_>, Vec<_>) = statements
        .into_iter()
        .partition(|it| matches!(it.kind, ExprKind::AtStart(_)));
    let fields = Target {
        kind: TargetKind::Global("$F".into()),
        span: Span::default(),
    };
    let split = expr(ExprKind::Assign(Box::new(Assign {
        target: fields,
        value: call(Some(line()), "split", Vec::new()),
    })));
    let preparations = [
        options
            .chomp
            .then(|| call(Some(line()), "chomp!", Vec::new())),
        options.split.then_some(split),
    ];
    let body = preparations.into_iter().flatten().chain(inside);
    let body = expr(ExprKind::Sequence(
        body.chain(
            options
                .print
                .then(|| call(None, "print", vec![Arg::Positional(line())])),
        )
        .collect(),
    ));
    let each_line = While {
        condition: call(None, "gets", Vec::new()),
        body,
        until: false,
        body_first: false,
    };
    outside.push(expr(ExprKind::While(Box::new(each_line))));
    program.scope.body = expr(ExprKind::Sequence(outside));
}
