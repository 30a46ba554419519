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
    /// The groups that `\g` calls, each once. Group 0 is the whole pattern.
    pub called: Vec<usize>,
    /// Whether it has a back-reference or a condition.
    pub reads_groups: bool,
    /// Whether a back-reference names a level of recursion.
    pub has_levels: bool,
    pub may_be_empty: bool,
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
    pub fn group_of(&self, callee: &Callee) -> usize {
        match callee {
            Callee::Number(group) => *group,
            Callee::Name(name) => self
                .groups_named(name.as_bytes())
                .map_or(0, |groups| groups[0]),
        }
    }

    /// The whole pattern, then each group.
    pub fn groups(&self) -> Vec<&Node> {
        let mut groups = vec![&self.root];
        self.root.collect_captures(&mut groups);
        groups
    }

    /// Whether the outcome of a choice depends on nothing but what `memo` keeps.
    pub fn can_be_memoised(&self) -> bool {
        let is_absent = |node: &Node| matches!(node, Node::Special(Special::Absent, _));
        !self.has_levels && self.called.is_empty() && !self.root.any(&is_absent)
    }

    pub fn groups_named(&self, name: &[u8]) -> Option<&[usize]> {
        groups_named(&self.names, name)
    }
}

pub fn groups_named<'a>(names: &'a [(String, Vec<usize>)], name: &[u8]) -> Option<&'a [usize]> {
    let (_, groups) = names.iter().find(|(own, _)| own.as_bytes() == name)?;
    Some(groups)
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

    /// Whether a match might have no characters, given the same of the groups that it calls.
    pub fn may_be_empty(&self, call: &impl Fn(&Callee) -> bool) -> bool {
        match self {
            Self::Char { .. } | Self::Set { .. } => false,
            Self::Call(callee) => call(callee),
            Self::Repeat { least: 0, .. } => true,
            Self::Special(special, _) if *special != Special::Atomic => true,
            Self::Choice(_) | Self::Condition { .. } => {
                self.children().any(|child| child.may_be_empty(call))
            }
            _ => self.children().all(|child| child.may_be_empty(call)),
        }
    }

    /// How many nodes it would have with its counted repeats written out, each `limit` times at most.
    pub fn unrolled_size(&self, limit: u64) -> u64 {
        let rounds = match self {
            Self::Repeat { least, most, .. } => limit.min(most.unwrap_or(least + 1).into()),
            _ => 1,
        };
        let sizes = self.children().map(|child| child.unrolled_size(limit));
        sizes.fold(1, u64::saturating_add).saturating_mul(rounds)
    }

    /// Whether it writes down a position for the result.
    pub fn records(&self) -> bool {
        matches!(self, Self::Capture(..) | Self::Anchor(Anchor::Keep))
    }

    pub fn char(&self) -> Option<char> {
        match self {
            Self::Char { char, .. } => Some(*char),
            _ => None,
        }
    }

    /// Whether both are characters, and fold alike.
    pub fn is_same_literal(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Char { fold, .. }, Self::Char { fold: theirs, .. }) if fold == theirs)
    }

    /// Adds the capture groups, in the order of their numbers.
    fn collect_captures<'a>(&'a self, captures: &mut Vec<&'a Self>) {
        if let Self::Capture(..) = self {
            captures.push(self);
        }
        self.children()
            .for_each(|child| child.collect_captures(captures));
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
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
