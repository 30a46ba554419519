//! A lazy DFA from `regex-automata`, for the patterns to which it gives the backtracker's meaning.
//!
//! Both prefer the leftmost start, and from it the first way through the choices in order. So they
//! agree on characters, sets, sequences, choices, repeats and the anchors that read one byte on
//! either side. They do not agree on a loop whose body can be empty, and the DFA knows nothing of
//! the rest; `translate` refuses all those. It finds only the whole match, never the groups.
//!
//! One difference is let through: the DFA's `^` also holds after a final newline. That can only add
//! matches that end where the text does, so such a match is no more than a place to search from.

use regex_automata::hybrid::{dfa, regex};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Input, MatchError, MatchKind};
use regex_syntax::hir::{
    self, Capture, ClassBytes, ClassBytesRange, Hir, HirKind, Look, Repetition,
};

use super::code::Code;
use super::sets::Set;
use super::tree::{Anchor, Node, Tree};
use super::{Alphabet, Span};

const MAX_NFA_BYTES: usize = 2 << 20;
/// How often the table of states may fill up before the DFA gives up, which bounds its time.
const MAX_REFILLS: usize = 3;

pub struct Automaton {
    regex: regex::Regex,
    cache: regex::Cache,
    pub has_line_start: bool,
}

impl Automaton {
    pub fn new(tree: &Tree, code: &Code) -> Option<Self> {
        let hir = code
            .folded
            .is_empty()
            .then(|| translate(&tree.root, code.alphabet))??;
        let build = |reverse| {
            let config = thompson::Config::new()
                .utf8(false)
                .reverse(reverse)
                .which_captures(WhichCaptures::None)
                .nfa_size_limit(Some(MAX_NFA_BYTES));
            let nfa = thompson::Compiler::new()
                .configure(config)
                .build_from_hir(&hir)
                .ok()?;
            let config = dfa::Config::new()
                .match_kind(if reverse {
                    MatchKind::All
                } else {
                    MatchKind::LeftmostFirst
                })
                .minimum_cache_clear_count(Some(MAX_REFILLS));
            dfa::Builder::new()
                .configure(config)
                .build_from_nfa(nfa)
                .ok()
        };
        let regex = regex::Builder::new().build_from_dfas(build(false)?, build(true)?);
        Some(Self {
            cache: regex.create_cache(),
            regex,
            has_line_start: hir.properties().look_set().contains(Look::StartLF),
        })
    }

    /// Fails if the DFA gives up.
    pub fn find(&mut self, text: &[u8], from: usize) -> Result<Option<Span>, MatchError> {
        let found = self
            .regex
            .try_search(&mut self.cache, &Input::new(text).range(from..))?;
        Ok(found.map(|found| found.range()))
    }
}

fn translate(node: &Node, alphabet: Alphabet) -> Option<Hir> {
    let each = |nodes: &[Node]| -> Option<Vec<Hir>> {
        nodes.iter().map(|node| translate(node, alphabet)).collect()
    };
    Some(match node {
        &Node::Char { char, fold } => class(&Set::Range(char, char), alphabet, fold),
        Node::Set { set, fold } => class(set, alphabet, *fold),
        Node::Sequence(nodes) => Hir::concat(each(nodes)?),
        Node::Choice(nodes) => Hir::alternation(each(nodes)?.into_iter().map(sealed).collect()),
        Node::Capture(_, body) => translate(body, alphabet)?,
        &Node::Repeat {
            ref body,
            least,
            most,
            lazy,
        } if most == Some(1) || !body.may_be_empty(&|_| true) => {
            let sub = Box::new(translate(body, alphabet)?);
            Hir::repetition(Repetition {
                min: least,
                max: most,
                greedy: !lazy,
                sub,
            })
        }
        Node::Anchor(anchor) => Hir::look(match anchor {
            Anchor::LineStart => Look::StartLF,
            Anchor::LineEnd => Look::EndLF,
            Anchor::TextStart => Look::Start,
            Anchor::TextEnd => Look::End,
            Anchor::Boundary { negated, .. }
                if matches!(alphabet, Alphabet::Ascii | Alphabet::Binary) =>
            {
                if *negated {
                    Look::WordAsciiNegate
                } else {
                    Look::WordAscii
                }
            }
            _ => return None,
        }),
        _ => return None,
    })
}

/// `Hir::alternation` rewrites `xy|xz` as `x(?:y|z)`, which tries things in another order if `x` has
/// choices of its own. It does not look into a group.
fn sealed(branch: Hir) -> Hir {
    match branch.kind() {
        HirKind::Concat(_) => Hir::capture(Capture {
            index: 1,
            name: None,
            sub: Box::new(branch),
        }),
        _ => branch,
    }
}

fn class(set: &Set, alphabet: Alphabet, fold: bool) -> Hir {
    let members = set.members(alphabet, fold);
    if alphabet == Alphabet::Utf8 {
        return Hir::class(hir::Class::Unicode(members));
    }
    let ranges = members
        .iter()
        .map(|range| ClassBytesRange::new(range.start() as u8, range.end() as u8));
    Hir::class(hir::Class::Bytes(ClassBytes::new(ranges)))
}
