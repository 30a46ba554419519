//! Control that goes nowhere: endless recursion, a deadlock, a block that is missing or has outlived its method.

use std::rc::Rc;

use super::super::frames::{frames_of, innermost_own};
use super::super::snippet::Mark;
use super::super::text::{count, short_path};
use super::{Hint, Scene, series};
use crate::runtime::{Core, Fault, Location, Sym, sym};
use crate::syntax::Span;
use crate::syntax::ast::{BlockArg, CallStyle, ExprKind};

const MOST_PLACES: usize = 4;

/// A method that calls itself under a name that does not look like it.
pub fn recursion(scene: &mut Scene) -> Option<Hint> {
    if !scene.is(Core::SystemStackError) {
        return None;
    }
    let frame = &scene.frames[scene.position];
    let callee = frame.callee.as_ref()?;
    let (own, called) = (frame.captured.code.as_ref()?, callee.code.as_ref()?);
    let method = callee.method.as_ref().filter(|_| Rc::ptr_eq(own, called))?;
    let name = method.original_name.to_string();
    let written = scene.call().map(|call| Sym::new(&call.name));
    let alias = written
        .and_then(|written| frame.receiver().find_method(written))
        .filter(|found| {
            found.name != found.original_name
                && found.code().is_some_and(|code| Rc::ptr_eq(&code, own))
        });
    if let Some(alias) = alias {
        return Some(Hint::new(format!(
            "{} is an alias of this very method, so {name} calls itself. Was the alias made twice, or after the def?",
            alias.name
        )));
    }
    let attribute = name.strip_suffix('=')?;
    let written = scene.tree.source.slice(scene.node.span());
    written
        .starts_with(format!("self.{attribute}").as_bytes())
        .then(|| {
            Hint::new(format!(
                "`self.{attribute} = ...` calls this same method. \
             Write `@{attribute} = ...` to store the value."
            ))
        })
}

pub fn deadlock(scene: &mut Scene) -> Option<Hint> {
    let Fault::Deadlock(waiters) = scene.fault()? else {
        return None;
    };
    let mut places: Vec<(Location, usize)> = Vec::new();
    for waiter in &waiters {
        let frames = frames_of(&waiter.stack);
        let own = frames
            .iter()
            .position(|frame| frame.is_users())
            .or_else(|| innermost_own(&frames));
        let Some(place) = own.and_then(|at| frames[at].location.clone()) else {
            continue;
        };
        match places
            .iter_mut()
            .find(|(known, _)| Rc::ptr_eq(&known.source, &place.source) && known.span == place.span)
        {
            Some((_, threads)) => *threads += 1,
            None => places.push((place, 1)),
        }
    }
    let tell = |(place, threads): &(Location, usize)| {
        format!(
            "{threads} at {}:{}",
            short_path(&place.source.path),
            place.line()
        )
    };
    let told: Vec<String> = places.iter().map(tell).collect();
    let mut hint = Hint::new(format!(
        "Every thread waits, and none is left to wake another: {}.",
        series(&told, "and")
    ));
    for (location, threads) in places.into_iter().take(MOST_PLACES) {
        let verb = if threads == 1 { "waits" } else { "wait" };
        let text = format!("{} {verb} here", count(threads, "thread"));
        hint.marks.push(Mark { location, text });
    }
    Some(hint)
}

/// `yield` in a method that got no block, perhaps because `do` gave it to an outer call.
pub fn no_block(scene: &mut Scene) -> Option<Hint> {
    if !scene.is(Core::LocalJumpError) || !matches!(scene.node.expr().kind, ExprKind::Yield(_)) {
        return None;
    }
    let home = scene.env.frame().home();
    let position = scene
        .frames
        .iter()
        .position(|frame| frame.env().is_some_and(|env| env.frame().is_twin_of(home)))?;
    let name = scene.frames[position].captured.base_label();
    let caller = scene
        .frames
        .get(position + 1)
        .filter(|frame| frame.is_users())?;
    let place = caller.location.as_ref()?;
    let taker = || {
        let node = scene
            .tree
            .at(place.span)
            .filter(|_| Rc::ptr_eq(&place.source, scene.tree.source))?;
        node.ancestors()
            .take_while(|outer| matches!(outer.expr().kind, ExprKind::Call(_)))
            .find_map(|outer| {
                let ExprKind::Call(call) = &outer.expr().kind else {
                    return None;
                };
                let Some(BlockArg::Literal(block)) = &call.block else {
                    return None;
                };
                let follows =
                    call.style == CallStyle::Command && block.span.start >= node.span().end;
                (follows && call.name_span.end <= node.span().start)
                    .then_some((&call.name, block.span.start as usize))
            })
    };
    Some(match taker() {
        Some((outer, start)) => Hint::new(format!(
            "A `do` block goes to the outermost call, which is {outer}. \
             Write it in braces, after parentheses, to give it to {name}."
        ))
        .with(scene.mark(
            Span::new(start, start + 2),
            format!("this block goes to {outer}"),
        )),
        None => Hint::new(format!("{name} yields, but it was called without a block."))
            .with(Mark::new(&place.source, place.span, "no block here")),
    })
}

/// `return` or `break` in a proc that runs after what it would leave has ended.
pub fn orphaned_jump(scene: &mut Scene) -> Option<Hint> {
    let reason = scene
        .exception
        .ivar(sym!("reason"))
        .filter(|_| scene.is(Core::LocalJumpError))?
        .as_sym()?;
    let cure = "Write `next` to leave only the block, or make the block a lambda.";
    let why = match (
        &scene.node.expr().kind,
        scene.node.gate().map(|gate| &gate.expr().kind),
    ) {
        (ExprKind::Return(_), Some(ExprKind::Def(definition))) if reason == sym!("return") => {
            format!(
                "`return` in a block leaves the method {}, which is not among this block's callers.",
                definition.name
            )
        }
        (ExprKind::Return(_), _) if reason == sym!("return") => {
            "`return` in a block leaves the method around it, and there is none.".into()
        }
        (ExprKind::Break(_), _) if reason == sym!("break") => {
            "`break` ends the call that took the block, which is not among this block's callers."
                .into()
        }
        _ => return None,
    };
    Some(Hint::new(format!("{why} {cure}")))
}
