//! A parsed regexp. Its options are already applied: each node says all that it means.

use super::sets::Set;

pub enum Node {
    Char {
        char: char,
        fold: bool,
    },
    Set {
        set: Set,
        fold: bool,
    },
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Capture(usize, Box<Node>),
    Repeat {
        body: Box<Node>,
        least: u32,
        most: Option<u32>,
        lazy: bool,
    },
    Special(Special, Box<Node>),
    Anchor(Anchor),
    /// What the last of these groups to have matched holds. Groups can share a name.
    Backreference {
        groups: Vec<usize>,
        level: Option<i64>,
        fold: bool,
    },
    Call(Callee),
    Condition {
        group: usize,
        yes: Box<Node>,
        no: Box<Node>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Special {
    Ahead,
    NotAhead,
    Behind,
    NotBehind,
    Atomic,
    Absent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    LineStart,
    LineEnd,
    TextStart,
    TextEnd,
    /// `\Z`
    LastLineEnd,
    /// `\G`
    SearchStart,
    /// `\K`
    Keep,
    Boundary {
        negated: bool,
        ascii: bool,
    },
}

#[derive(Clone)]
pub enum Callee {
    Number(usize),
    Name(String),
}

pub struct Tree {
    pub root: Node,
    pub group_count: usize,
    /// Each name with the numbers of its groups.
    pub names: Vec<(String, Vec<usize>)>,
    pub non_ascii: NonAscii,
}

/// The ways in which a source reaches past ASCII, which decide the encoding of its Regexp.
#[derive(Clone, Copy, Default)]
pub struct NonAscii {
    /// A character or a byte escape of the source's own encoding.
    pub native: bool,
    pub unicode_escape: bool,
    pub property: bool,
}

impl Tree {
    pub fn groups_named(&self, name: &[u8]) -> Option<&[usize]> {
        let (_, groups) = self.names.iter().find(|(own, _)| own.as_bytes() == name)?;
        Some(groups)
    }
}

impl Node {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    /// Whether `test` holds for this node or one within it.
    pub fn any(&self, test: &impl Fn(&Node) -> bool) -> bool {
        test(self) || self.children().any(|child| child.any(test))
    }

    /// How many characters every match has, if that is one number.
    pub fn width(&self) -> Option<usize> {
        match self {
            Self::Char { .. } | Self::Set { .. } => Some(1),
            Self::Sequence(nodes) => nodes
                .iter()
                .try_fold(0usize, |sum, node| sum.checked_add(node.width()?)),
            Self::Choice(nodes) => {
                let width = nodes.first()?.width()?;
                nodes[1..]
                    .iter()
                    .all(|node| node.width() == Some(width))
                    .then_some(width)
            }
            Self::Capture(_, body) => body.width(),
            Self::Repeat {
                body, least, most, ..
            } if Some(*least) == *most => body.width()?.checked_mul(*least as usize),
            Self::Anchor(_) | Self::Special(Special::Behind | Special::NotBehind, _) => Some(0),
            _ => None,
        }
    }

    /// Whether an anchor for which `test` holds can be tried anywhere but where the match starts.
    pub fn has_inner(&self, test: &impl Fn(&Node) -> bool) -> bool {
        match self {
            Self::Anchor(_) => false,
            Self::Capture(_, body) => body.has_inner(test),
            Self::Choice(nodes) => nodes.iter().any(|node| node.has_inner(test)),
            Self::Sequence(nodes) if !nodes.is_empty() => {
                nodes[0].has_inner(test) || nodes[1..].iter().any(|node| node.any(test))
            }
            other => other.any(test),
        }
    }

    /// Adds the capture groups, in the order of their numbers.
    pub fn collect_captures<'a>(&'a self, captures: &mut Vec<&'a Self>) {
        if let Self::Capture(..) = self {
            captures.push(self);
        }
        self.children()
            .for_each(|child| child.collect_captures(captures));
    }

    fn children(&self) -> impl Iterator<Item = &Self> {
        let (nodes, last): (&[Self], _) = match self {
            Self::Sequence(nodes) | Self::Choice(nodes) => (nodes, None),
            Self::Capture(_, body) | Self::Repeat { body, .. } | Self::Special(_, body) => {
                (&[], Some(&**body))
            }
            Self::Condition { yes, no, .. } => (std::slice::from_ref(yes), Some(&**no)),
            _ => (&[], None),
        };
        nodes.iter().chain(last)
    }
}
