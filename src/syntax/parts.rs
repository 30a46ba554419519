//! Reading one `def` or one block of a text again, when the whole has been parsed before.

use std::rc::Rc;

use super::ast::{Arg, Block, BlockArg, Call, Def, Expr, ExprKind, Name, StrPart};
use super::lexer::Charset;
use super::{ParseOptions, Source, Span, parse_part};

/// Whether the first or the last line of a part may open a heredoc, whose body would lie beyond that line.
fn may_lose_heredoc(source: &Source, part: Span) -> bool {
    [part.start, part.end].into_iter().any(|end| {
        let text = &source.text[..end as usize];
        let line = &text[memchr::memrchr(b'\n', text).map_or(0, |feed| feed + 1)..];
        line.windows(2).any(|pair| pair == b"<<")
    })
}

/// Whether a `def` is sure to mean the same when it is read alone. It must have an `end`, and its object must not
/// be an expression, which could read locals.
pub fn def_stands_alone(source: &Source, def: &Def) -> bool {
    let is_simple =
        |object: &Expr| matches!(object.kind, ExprKind::SelfRef | ExprKind::Constant(_));
    def.scope.body.span.end < def.span.end
        && def.singleton.as_ref().is_none_or(is_simple)
        && source.slice(def.span).ends_with(b"end")
        && !may_lose_heredoc(source, def.span)
}

/// For a call such as `rule :name do ... end`, whose block is sure to mean the same when the call is read alone:
/// the span to read, and how many locals of the scope around it are in sight.
pub fn block_standing_alone(source: &Source, call: &Call) -> Option<(Span, usize)> {
    let is_literal = |arg: &Arg| match arg {
        Arg::Positional(Expr {
            kind: ExprKind::Str(parts) | ExprKind::Symbol(parts),
            ..
        }) => {
            matches!(parts[..], [StrPart::Text { .. }])
        }
        _ => false,
    };
    let Some(BlockArg::Literal(block)) = &call.block else {
        return None;
    };
    let span = call.name_span.to(block.span);
    let stands_alone = call.receiver.is_none()
        && call.args.iter().all(is_literal)
        && !may_lose_heredoc(source, span);
    Some((span, block.outer_locals.filter(|_| stands_alone)? as usize))
}

fn parse(source: &Source, part: Span, locals: Vec<Name>, encoding: &str) -> Option<ExprKind> {
    let options = ParseOptions {
        locals,
        ..ParseOptions::default()
    };
    let program = parse_part(source, part, Charset::named(Some(encoding)), &options).ok()?;
    Some(program.scope.body.kind)
}

/// Reads a `def` that stands alone. `encoding` is the text's.
pub fn parse_def(source: &Source, def: Span, encoding: &str) -> Option<Rc<Def>> {
    match parse(source, def, Vec::new(), encoding)? {
        ExprKind::Def(def) => Some(def),
        _ => None,
    }
}

/// Reads the block of a call for which `block_standing_alone` gave the span.
pub fn parse_block(
    source: &Source,
    call: Span,
    locals: Vec<Name>,
    encoding: &str,
) -> Option<Box<Block>> {
    match parse(source, call, locals, encoding)? {
        ExprKind::Call(call) => match call.block? {
            BlockArg::Literal(block) => Some(block),
            BlockArg::Pass(_) => None,
        },
        _ => None,
    }
}
