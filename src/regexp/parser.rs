//! Reads the structure of a regexp: choices, repeats, groups and bracketed sets.

use super::sets::{Set, is_posix_name};
use super::tree::{Anchor, Callee, Node, NonAscii, Special, Tree};
use super::{EXTENDED, IGNORECASE, MULTILINE};
use crate::text::Encoding;

/// What fails is the message of a RegexpError.
pub type Parsed<T> = Result<T, String>;

/// Every pass over the tree recurses, so its depth is bounded here.
const MAX_DEPTH: usize = 100;
const MAX_REPEAT: u32 = 100_000;

#[derive(Clone, Copy, Default)]
pub struct Flags {
    pub fold: bool,
    extended: bool,
    dot_matches_newline: bool,
    /// `(?a)`: POSIX brackets and `\b` know only ASCII.
    pub ascii: bool,
    /// `(?u)`: `\d`, `\s` and `\w` know all of Unicode.
    pub unicode: bool,
}

#[derive(Default)]
pub struct Parser<'a> {
    pub rest: &'a str,
    pub flags: Flags,
    pub encoding: Option<Encoding>,
    /// Whether plain parentheses only group, as they do once any group has a name.
    names_only: bool,
    depth: usize,
    pub group_count: usize,
    pub names: Vec<(String, Vec<usize>)>,
    pub highest_backreference: Option<usize>,
    pub reads_groups: bool,
    pub has_levels: bool,
    pub callees: Vec<Callee>,
    pub non_ascii: NonAscii,
}

/// Byte escapes are read in `encoding`.
pub fn parse(source: &str, options: u8, encoding: Encoding) -> Parsed<Tree> {
    let flags = Flags {
        fold: options & IGNORECASE != 0,
        extended: options & EXTENDED != 0,
        dot_matches_newline: options & MULTILINE != 0,
        ..Flags::default()
    };
    let read = |names_only| {
        Parser {
            rest: source,
            flags,
            encoding: Some(encoding),
            names_only,
            ..Parser::default()
        }
        .whole()
    };
    let tree = read(false)?;
    let named: usize = tree.names.iter().map(|(_, groups)| groups.len()).sum();
    if named == 0 || named == tree.group_count {
        Ok(tree)
    } else {
        read(true)
    }
}

pub fn only_or(mut nodes: Vec<Node>, several: fn(Vec<Node>) -> Node) -> Node {
    if nodes.len() == 1 {
        nodes.remove(0)
    } else {
        several(nodes)
    }
}

impl<'a> Parser<'a> {
    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub fn take(&mut self) -> Option<char> {
        let char = self.peek()?;
        self.rest = &self.rest[char.len_utf8()..];
        self.non_ascii.native |= !char.is_ascii();
        Some(char)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.rest
            .strip_prefix(text)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    /// The text before `end`, which is consumed too.
    pub fn until(&mut self, end: char) -> Option<&'a str> {
        let (text, rest) = self.rest.split_once(end)?;
        self.rest = rest;
        self.non_ascii.native |= !text.is_ascii();
        Some(text)
    }

    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            Err("parse depth limit over".into())
        } else {
            Ok(())
        }
    }

    fn whole(mut self) -> Parsed<Tree> {
        let root = self.choice()?;
        if !self.rest.is_empty() {
            return Err("unmatched close parenthesis".into());
        }
        self.check_references()?;
        let mut tree = Tree {
            may_be_empty: root.may_be_empty(&|_| true),
            root,
            group_count: self.group_count,
            names: self.names,
            non_ascii: self.non_ascii,
            called: Vec::new(),
            reads_groups: self.reads_groups,
            has_levels: self.has_levels,
        };
        tree.called = self
            .callees
            .iter()
            .map(|callee| tree.group_of(callee))
            .collect();
        tree.called.sort_unstable();
        tree.called.dedup();
        Ok(tree)
    }

    fn check_references(&self) -> Parsed<()> {
        let calls_by_number = self
            .callees
            .iter()
            .any(|callee| matches!(callee, Callee::Number(1..)));
        if !self.names.is_empty() && (calls_by_number || self.highest_backreference.is_some()) {
            return Err("numbered backref/call is not allowed. (use name)".into());
        }
        if self.highest_backreference > Some(self.group_count) {
            return Err("invalid backref number/name".into());
        }
        self.callees.iter().try_for_each(|callee| match callee {
            Callee::Number(group) if *group > self.group_count => {
                Err(format!("undefined group <{group}> reference"))
            }
            Callee::Name(name) if self.groups_named(name)?.len() > 1 => {
                Err(format!("multiplex definition name <{name}> call"))
            }
            _ => Ok(()),
        })
    }

    pub fn groups_named(&self, name: &str) -> Parsed<&[usize]> {
        let found = self.names.iter().find(|(own, _)| own == name);
        found
            .map(|(_, groups)| &groups[..])
            .ok_or_else(|| format!("undefined name <{name}> reference"))
    }

    fn branches(&mut self) -> Parsed<Vec<Node>> {
        let (flags, depth) = (self.flags, self.depth);
        self.descend()?;
        let mut branches = vec![self.sequence()?];
        while self.eat("|") {
            branches.push(self.sequence()?);
        }
        (self.flags, self.depth) = (flags, depth);
        Ok(branches)
    }

    pub fn choice(&mut self) -> Parsed<Node> {
        Ok(only_or(self.branches()?, Node::Choice))
    }

    fn sequence(&mut self) -> Parsed<Node> {
        let mut nodes = Vec::new();
        loop {
            self.skip_comments()?;
            if matches!(self.peek(), None | Some('|' | ')')) {
                return Ok(only_or(nodes, Node::Sequence));
            }
            let atom = self.atom()?;
            nodes.push(self.repeats(atom)?);
        }
    }

    fn skip_comments(&mut self) -> Parsed<()> {
        loop {
            if self.eat("(?#") {
                while !self.eat(")") {
                    self.eat("\\");
                    self.take().ok_or("end pattern in group")?;
                }
            } else if self.flags.extended && self.eat("#") {
                self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
            } else if self.flags.extended
                && self.peek().is_some_and(|char| char.is_ascii_whitespace())
            {
                self.take();
            } else {
                return Ok(());
            }
        }
    }

    pub fn literal(&self, char: char) -> Node {
        Node::Char {
            char,
            fold: self.flags.fold,
        }
    }

    fn atom(&mut self) -> Parsed<Node> {
        if self.interval()?.is_some() || matches!(self.peek(), Some('*' | '+' | '?')) {
            return Err("target of repeat operator is not specified".into());
        }
        Ok(match self.take().ok_or("premature end of regexp")? {
            '(' => self.group()?,
            '[' => Node::Set {
                set: self.bracket()?,
                fold: self.flags.fold,
            },
            '\\' => self.escape()?,
            '^' => Node::Anchor(Anchor::LineStart),
            '$' => Node::Anchor(Anchor::LineEnd),
            '.' if self.flags.dot_matches_newline => Node::Set {
                set: Set::Range('\0', char::MAX),
                fold: false,
            },
            '.' => Node::Set {
                set: Set::Range('\n', '\n').negated_if(true),
                fold: false,
            },
            char => self.literal(char),
        })
    }

    /// `{n}`, `{n,}`, `{,m}` or `{n,m}`, and whether it has the comma. Any other brace is a character.
    fn interval(&mut self) -> Parsed<Option<(u32, Option<u32>, bool)>> {
        let Some(rest) = self.rest.strip_prefix('{') else {
            return Ok(None);
        };
        let after = rest.trim_start_matches(|char: char| char.is_ascii_digit() || char == ',');
        let inside = &rest[..rest.len() - after.len()];
        let (low, high) = inside.split_once(',').unwrap_or((inside, inside));
        if !after.starts_with('}') || high.contains(',') || low.is_empty() && high.is_empty() {
            return Ok(None);
        }
        let count = |digits: &str| match digits.parse() {
            Ok(count @ ..=MAX_REPEAT) => Ok(Some(count)),
            _ if digits.is_empty() => Ok(None),
            _ => Err("too big number for repeat range"),
        };
        self.rest = &after[1..];
        Ok(Some((
            count(low)?.unwrap_or(0),
            count(high)?,
            inside.contains(','),
        )))
    }

    fn repeats(&mut self, mut node: Node) -> Parsed<Node> {
        let depth = self.depth;
        loop {
            self.skip_comments()?;
            let (least, most, lazy, possessive) = match self.interval()? {
                Some((least, Some(most), _)) if least > most => (most, Some(least), false, true),
                Some((least, most, has_comma)) => (least, most, has_comma && self.eat("?"), false),
                None => {
                    let (least, most) = match self.peek() {
                        Some('*') => (0, None),
                        Some('+') => (1, None),
                        Some('?') => (0, Some(1)),
                        _ => break,
                    };
                    self.take();
                    let lazy = self.eat("?");
                    (least, most, lazy, !lazy && self.eat("+"))
                }
            };
            self.descend()?;
            node = Node::Repeat {
                body: Box::new(node),
                least,
                most,
                lazy,
            };
            if possessive {
                node = Node::Special(Special::Atomic, Box::new(node));
            }
        }
        self.depth = depth;
        Ok(node)
    }

    fn close<T>(&mut self, content: T) -> Parsed<T> {
        if self.eat(")") {
            Ok(content)
        } else {
            Err("end pattern with unmatched parenthesis".into())
        }
    }

    fn body(&mut self) -> Parsed<Node> {
        let node = self.choice()?;
        self.close(node)
    }

    fn group(&mut self) -> Parsed<Node> {
        if !self.eat("?") {
            return if self.names_only {
                self.body()
            } else {
                self.capture()
            };
        }
        let special = match self.peek().ok_or("end pattern in group")? {
            _ if self.eat(":") => return self.body(),
            _ if self.eat("=") => Special::Ahead,
            _ if self.eat("!") => Special::NotAhead,
            _ if self.eat(">") => Special::Atomic,
            _ if self.eat("~") => Special::Absent,
            _ if self.eat("<=") => Special::Behind,
            _ if self.eat("<!") => Special::NotBehind,
            _ if self.eat("<") => return self.named_capture('>'),
            _ if self.eat("'") => return self.named_capture('\''),
            _ if self.eat("(") => return self.condition(),
            _ => return self.options(),
        };
        let body = self.body()?;
        let has_widths = || match &body {
            Node::Choice(branches) => branches.iter().all(|branch| branch.width().is_some()),
            other => other.width().is_some(),
        };
        if matches!(special, Special::Behind | Special::NotBehind) && !has_widths() {
            return Err("invalid pattern in look-behind".into());
        }
        Ok(Node::Special(special, Box::new(body)))
    }

    fn capture(&mut self) -> Parsed<Node> {
        self.group_count += 1;
        Ok(Node::Capture(self.group_count, Box::new(self.body()?)))
    }

    fn named_capture(&mut self, end: char) -> Parsed<Node> {
        let name = self
            .until(end)
            .ok_or_else(|| format!("invalid group name <{}>", self.rest))?;
        match name.chars().next() {
            None => return Err("group name is empty".into()),
            Some('0'..='9' | '-') => return Err(format!("invalid group name <{name}>")),
            _ => {}
        }
        match self.names.iter_mut().find(|(own, _)| own == name) {
            Some((_, groups)) => groups.push(self.group_count + 1),
            None => self.names.push((name.into(), vec![self.group_count + 1])),
        }
        self.capture()
    }

    fn condition(&mut self) -> Parsed<Node> {
        let test = self.until(')').ok_or("invalid backref number/name")?;
        let name = test.trim_matches(['<', '>', '\'']);
        let is_number = name.parse::<i32>().is_ok();
        if !is_number && (name == test || name.contains(['+', '-'])) {
            return Err(format!("invalid group name <{name}>"));
        }
        let groups = self.referenced_groups(name)?;
        let mut branches = self.branches()?.into_iter().map(Box::new);
        let mut branch = || branches.next().unwrap_or_else(|| Box::new(Node::EMPTY));
        let node = Node::Condition {
            group: groups[0],
            yes: branch(),
            no: branch(),
        };
        if branches.next().is_some() {
            return Err("invalid condition pattern".into());
        }
        self.close(node)
    }

    /// `(?i-m:...)`, or `(?i-m)`, which takes in all that is left of the enclosing group.
    fn options(&mut self) -> Parsed<Node> {
        let (before, mut on) = (self.flags, true);
        if self.peek() == Some(')') {
            return Err("undefined group option".into());
        }
        let node = loop {
            match self.take().ok_or("end pattern in group")? {
                '-' => on = false,
                'i' => self.flags.fold = on,
                'm' => self.flags.dot_matches_newline = on,
                'x' => self.flags.extended = on,
                letter @ ('a' | 'd' | 'u') if on => {
                    (self.flags.ascii, self.flags.unicode) = (letter == 'a', letter == 'u');
                }
                ':' => break self.body()?,
                ')' => break self.choice()?,
                _ => return Err("undefined group option".into()),
            }
        };
        self.flags = before;
        Ok(node)
    }

    /// What follows a `[`.
    fn bracket(&mut self) -> Parsed<Set> {
        self.descend()?;
        let negated = self.eat("^");
        let (mut operands, mut items) = (Vec::new(), Vec::new());
        if self.eat("]") {
            if !self.rest.contains(']') {
                return Err("empty char-class".into());
            }
            items.push(Set::Range(']', ']'));
        }
        while !self.eat("]") {
            if self.eat("&&") {
                operands.push(Set::Union(std::mem::take(&mut items)));
                continue;
            }
            let item = self.bracket_item()?;
            let is_range = self.rest.starts_with('-')
                && !["-]", "-&&", "-["]
                    .iter()
                    .any(|end| self.rest.starts_with(end));
            match item {
                Set::Range(first, _) if is_range => {
                    self.take();
                    match self.bracket_item()? {
                        Set::Range(last, _) if last < first => {
                            return Err("empty range in char class".into());
                        }
                        Set::Range(last, _) => items.push(Set::Range(first, last)),
                        _ => return Err("char-class value at end of range".into()),
                    }
                }
                _ if self.rest.starts_with("-[:") => {
                    return Err("unmatched range specifier in char-class".into());
                }
                item => items.push(item),
            }
        }
        self.depth -= 1;
        operands.push(Set::Union(items));
        Ok(Set::Intersection(operands).negated_if(negated))
    }

    fn bracket_item(&mut self) -> Parsed<Set> {
        match self.take().ok_or("premature end of char-class")? {
            '[' => self.posix_bracket().map_or_else(|| self.bracket(), Ok),
            '\\' => self.escape_in_bracket(),
            char => Ok(Set::Range(char, char)),
        }
    }

    fn posix_bracket(&mut self) -> Option<Set> {
        let (inside, rest) = self.rest.strip_prefix(':')?.split_once(':')?;
        let name = inside.strip_prefix('^').unwrap_or(inside);
        self.rest = rest.strip_prefix(']').filter(|_| is_posix_name(name))?;
        Some(Set::named(name, self.flags.ascii).negated_if(name != inside))
    }
}
