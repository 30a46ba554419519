//! Describing the parameters of a method or a Proc.

use crate::runtime::{Array, Code, Sym};

/// Each parameter's kind, and its name if it has one.
pub type Signature = Vec<(&'static str, Option<Sym>)>;

/// Of Ruby code, as a method or a lambda has it if `strict`.
pub fn of_code(code: &Code, strict: bool) -> Signature {
    let mut signature = code.parameter_list();
    for (kind, _) in signature
        .iter_mut()
        .filter(|(kind, _)| !strict && *kind == "req")
    {
        *kind = "opt";
    }
    let before_block = signature.len() - usize::from(code.parameters.block);
    if code.parameters.refuses_keywords {
        signature.insert(before_block, ("nokey", None));
    } else if code.parameters.ruby2_keywords.get() {
        signature.insert(before_block, ("keyrest", Some(Sym::from_static("**"))));
    }
    // Ruby lists the required keywords first.
    let is_keyword = |(kind, _): &(&str, _)| matches!(*kind, "key" | "keyreq");
    let start = signature.iter().position(is_keyword).unwrap_or(0);
    signature[start..start + code.parameters.keywords.len()]
        .sort_by_key(|(kind, _)| *kind == "key");
    signature
}

/// Of a builtin, which has only an arity.
pub fn of_arity(arity: i64) -> Signature {
    let required = if arity < 0 { -arity - 1 } else { arity };
    (0..required)
        .map(|_| ("req", None))
        .chain((arity < 0).then_some(("rest", None)))
        .collect()
}

pub fn to_array(signature: Signature) -> Array {
    let entry = |(kind, name): (&str, Option<Sym>)| match name {
        None if kind != "opt" => Array::from_slice(&[Sym::new(kind).into()]),
        _ => Array::pair(Sym::new(kind), name),
    };
    signature.into_iter().map(entry).collect()
}

/// As `Method#inspect` spells it: `a, b=..., *rest`.
pub fn spell(signature: &Signature) -> String {
    let spell_one = |&(kind, name): &(&str, Option<Sym>)| {
        let name = name
            .map(|name| name.to_string())
            .filter(|name| !name.starts_with(['*', '&']));
        let bare = name.as_deref().unwrap_or_default();
        match kind {
            "req" => name.clone().unwrap_or_else(|| "_".into()),
            "opt" => format!("{bare}=..."),
            "rest" => format!("*{bare}"),
            "keyreq" => format!("{bare}:"),
            "key" => format!("{bare}: ..."),
            "keyrest" => format!("**{bare}"),
            "block" => format!("&{bare}"),
            _ => "**nil".into(),
        }
    };
    let mut words: Vec<_> = signature.iter().map(spell_one).collect();
    if words == ["*", "**", "&"] {
        return "...".into();
    }
    // Ruby leaves out a nameless `**` unless it comes first, and spells a nameless block as dots.
    if let Some(at) = words
        .iter()
        .rposition(|word| word == "**")
        .filter(|at| *at > 0)
    {
        words.remove(at);
    }
    if let Some(last) = words.last_mut().filter(|word| *word == "&") {
        *last = "...".into();
    }
    words.join(", ")
}
