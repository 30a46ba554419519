//! Turns a tree into the backtracker's instructions, for one alphabet.

use super::Alphabet;
use super::class::Class;
use super::code::{Address, Appetite, Code, Op, Reference, Register, Routine, Starts, UNBOUNDED};
use super::folding::full_fold;
use super::machine::{CALL_REGISTERS, UNSET};
use super::memo::{Loop, Point};
use super::sets::Set;
use super::tree::{Anchor, Node, Special, Tree};

/// Memoised code has no `Run`: every choice in it is a `MemoSplit`.
pub fn compile(tree: &Tree, alphabet: Alphabet, is_memoised: bool) -> Code {
    let call_registers = if tree.called.is_empty() && !tree.reads_groups {
        0
    } else {
        CALL_REGISTERS
    };
    let mut compiler = Compiler {
        tree,
        is_memoised,
        is_behind: false,
        loops: Vec::new(),
        code: Code {
            alphabet,
            ops: Vec::with_capacity(16),
            firsts: Vec::new(),
            classes: Vec::new(),
            literals: Vec::new(),
            folded: Vec::new(),
            references: Vec::new(),
            routines: Vec::new(),
            points: Vec::new(),
            group_count: tree.group_count,
            register_count: 2 * (tree.group_count as u32 + 1) + call_registers,
            reads_groups: tree.reads_groups,
            starts: Starts::Pinned,
            leading_run: None,
            pairs: Default::default(),
        },
    };
    compiler.node(&tree.root);
    compiler.emit(Op::Match);
    if !tree.called.is_empty() {
        compiler.routines();
    }
    compiler.code.analyse();
    compiler.code
}

struct Compiler<'a> {
    tree: &'a Tree,
    is_memoised: bool,
    /// A look-behind has a fixed width, so in it one character never folds to several.
    is_behind: bool,
    /// The loops around this place, within the nearest atomic group or look-around.
    loops: Vec<Loop>,
    code: Code,
}

impl Compiler<'_> {
    fn here(&self) -> Address {
        self.code.ops.len() as Address
    }

    fn emit(&mut self, op: Op) {
        self.code.ops.push(op);
    }

    /// Keeps a place for an instruction that points forwards.
    fn reserve(&mut self) -> Address {
        self.emit(Op::Fail);
        self.here() - 1
    }

    fn fill(&mut self, place: Address, op: Op) {
        self.code.ops[place as usize] = op;
    }

    fn registers(&mut self, count: u32) -> Register {
        self.code.register_count += count;
        self.code.register_count - count
    }

    fn split(&mut self, place: Address, taken: Address, skipped: Address, lazy: bool) {
        let (first, second) = if lazy {
            (skipped, taken)
        } else {
            (taken, skipped)
        };
        if !self.is_memoised {
            return self.fill(place, Op::Split { first, second });
        }
        let point = self.code.points.len() as u32;
        self.code.points.push(Point {
            loops: self.loops.clone(),
            cut: None,
        });
        self.fill(
            place,
            Op::MemoSplit {
                first,
                second,
                point,
            },
        );
    }

    fn class(&mut self, set: &Set, fold: bool) -> u32 {
        self.code
            .classes
            .push(Class::new(set, self.code.alphabet, fold));
        self.code.classes.len() as u32 - 1
    }

    /// The class of a node that always matches one character.
    fn single(&mut self, node: &Node) -> Option<u32> {
        match node {
            &Node::Char { char, fold } => {
                let is_several = fold && self.full_fold([char].into_iter()).is_some();
                (!is_several).then(|| self.class(&Set::Range(char, char), fold))
            }
            Node::Set { set, fold } => Some(self.class(set, *fold)),
            _ => None,
        }
    }

    fn full_fold(&self, literal: impl Iterator<Item = char> + Clone) -> Option<String> {
        (!self.is_behind).then(|| full_fold(literal, self.code.alphabet))?
    }

    fn routines(&mut self) {
        let bodies = self.tree.groups();
        self.code.routines = vec![Routine::default(); bodies.len()];
        for &group in &self.tree.called {
            let (entry, first_register) = (self.here(), self.code.register_count);
            self.node(bodies[group]);
            self.emit(Op::Return(group as u32));
            let registers = first_register..self.code.register_count;
            self.code.routines[group] = Routine { entry, registers };
        }
    }

    fn node(&mut self, node: &Node) {
        match node {
            Node::Char { .. } => self.literal(std::slice::from_ref(node)),
            Node::Set { set, fold } => {
                let class = self.class(set, *fold);
                self.emit(Op::One { class });
            }
            Node::Sequence(nodes) => {
                for nodes in nodes.chunk_by(Node::is_same_literal) {
                    match nodes {
                        [only] => self.node(only),
                        _ => self.literal(nodes),
                    }
                }
            }
            Node::Choice(branches) => self.choice(branches, Self::node),
            Node::Capture(group, body) => self.capture(2 * *group as Register, body),
            &Node::Repeat {
                ref body,
                least,
                most,
                lazy,
            } => {
                let appetite = if lazy {
                    Appetite::Lazy
                } else {
                    Appetite::Greedy
                };
                let most = most.unwrap_or(UNBOUNDED);
                if !self.run(body, least, most, appetite) {
                    self.repeat(body, least, most, lazy);
                }
            }
            Node::Special(Special::Absent, body) => self.absent(body),
            Node::Special(special, body) => {
                if !self.simple_special(*special, body) {
                    self.special(*special, body);
                }
            }
            Node::Anchor(Anchor::Keep) => self.emit(Op::StorePosition(0)),
            Node::Anchor(anchor) => self.emit(Op::Anchor(*anchor)),
            &Node::Backreference {
                ref groups,
                level,
                fold,
            } => {
                self.emit(Op::Backreference(self.code.references.len() as u32));
                let groups = groups.clone();
                self.code.references.push(Reference {
                    groups,
                    level,
                    fold,
                });
            }
            Node::Call(callee) => self.emit(Op::Call(self.tree.group_of(callee) as u32)),
            Node::Condition { group, yes, no } => {
                let test = self.reserve();
                self.node(yes);
                let jump = self.reserve();
                self.fill(
                    test,
                    Op::IfSet {
                        group: 2 * *group as Register,
                        otherwise: jump + 1,
                    },
                );
                self.node(no);
                self.fill(jump, Op::Jump(self.here()));
            }
        }
    }

    /// Characters in a row, which all fold or all do not.
    fn literal(&mut self, nodes: &[Node]) {
        let (chars, alphabet) = (nodes.iter().filter_map(Node::char), self.code.alphabet);
        let fold = matches!(nodes[0], Node::Char { fold: true, .. });
        if fold && let Some(folded) = self.full_fold(chars.clone()) {
            self.emit(Op::Folded(self.code.folded.len() as u32));
            return self.code.folded.push(folded);
        } else if fold {
            for char in chars {
                let class = self.class(&Set::Range(char, char), true);
                self.emit(Op::One { class });
            }
            return;
        }
        let literals = &mut self.code.literals;
        let start = literals.len();
        for char in chars {
            match alphabet {
                _ if char > alphabet.last_char() => return self.emit(Op::Fail),
                Alphabet::Utf8 => literals.extend(char.encode_utf8(&mut [0; 4]).bytes()),
                _ => literals.push(char as u8),
            }
        }
        let op = match literals[start..] {
            [byte] => Op::Byte(byte),
            _ => Op::Bytes {
                start: start as u32,
                end: literals.len() as u32,
            },
        };
        self.emit(op);
    }

    fn choice(&mut self, branches: &[Node], branch: fn(&mut Self, &Node)) {
        let Some((last, others)) = branches.split_last() else {
            return;
        };
        let mut jumps = Vec::with_capacity(others.len());
        for node in others {
            let split = self.reserve();
            branch(self, node);
            jumps.push(self.reserve());
            self.split(split, split + 1, self.here(), false);
        }
        branch(self, last);
        for jump in jumps {
            self.fill(jump, Op::Jump(self.here()));
        }
    }

    fn capture(&mut self, group: Register, body: &Node) {
        self.emit(Op::Open(group));
        if self.tree.called.is_empty() && !self.tree.has_levels {
            self.node(body);
            return self.emit(Op::Close(group));
        }
        let start = self.registers(1);
        self.emit(Op::StorePosition(start));
        self.node(body);
        self.emit(Op::CloseFrom { group, start });
    }

    /// Compiles a repeat as one instruction, if it can be.
    fn run(&mut self, body: &Node, least: u32, most: u32, appetite: Appetite) -> bool {
        let class = (!self.is_memoised || least == most)
            .then(|| self.single(body))
            .flatten();
        class
            .map(|class| {
                self.emit(Op::Run {
                    class,
                    least,
                    most,
                    appetite,
                })
            })
            .is_some()
    }

    fn repeat(&mut self, body: &Node, least: u32, most: u32, lazy: bool) {
        match (least, most) {
            (_, 0) => return,
            (1, 1) => return self.node(body),
            (0, 1) => {
                let split = self.reserve();
                self.node(body);
                return self.split(split, split + 1, self.here(), lazy);
            }
            _ => {}
        }
        let is_counted = least > 1 || most != UNBOUNDED;
        let may_be_empty = body.may_be_empty(&|_| true);
        let counter = if is_counted || may_be_empty {
            self.registers(2)
        } else {
            0
        };
        let counts = match most {
            _ if !is_counted => None,
            UNBOUNDED => Some(least + 2),
            _ => Some(most + 2),
        };
        self.loops.push(Loop {
            counter,
            counts,
            may_be_empty,
        });
        if is_counted {
            self.emit(Op::Store {
                register: counter,
                value: 0,
            });
            self.emit(Op::Count {
                counter,
                least,
                most,
            });
        } else if least == 1 {
            self.emit(Op::Jump(self.here() + 2));
        }
        let split = self.reserve();
        if may_be_empty {
            self.emit(Op::StorePosition(counter + 1));
        }
        self.node(body);
        if may_be_empty {
            let least = if is_counted { least } else { 0 };
            self.emit(Op::LeaveIfEmpty { counter, least });
        }
        self.emit(Op::Jump(split - Address::from(is_counted)));
        self.split(split, split + 1, self.here(), lazy);
        self.loops.pop();
    }

    /// Compiles a look-around or an atomic group as one instruction, if it can be.
    fn simple_special(&mut self, special: Special, body: &Node) -> bool {
        let negated = matches!(special, Special::NotAhead | Special::NotBehind);
        let op = match (special, body) {
            (Special::Ahead | Special::NotAhead, _) => {
                self.single(body).map(|class| Op::Next { class, negated })
            }
            (Special::Behind | Special::NotBehind, _) => self
                .single(body)
                .map(|class| Op::Previous { class, negated }),
            (
                _,
                &Node::Repeat {
                    ref body,
                    least,
                    most,
                    lazy: false,
                },
            ) => {
                return self.run(body, least, most.unwrap_or(UNBOUNDED), Appetite::Possessive);
            }
            _ => None,
        };
        op.map(|op| self.emit(op)).is_some()
    }

    fn special(&mut self, special: Special, body: &Node) {
        let (register, mark) = (self.registers(2), self.reserve());
        let negated = matches!(special, Special::NotAhead | Special::NotBehind);
        let escape = negated.then(|| self.reserve());
        let (loops, first_point) = (std::mem::take(&mut self.loops), self.code.points.len());
        if matches!(special, Special::Behind | Special::NotBehind) {
            let was_behind = std::mem::replace(&mut self.is_behind, true);
            let branches = match body {
                Node::Choice(branches) => branches,
                other => std::slice::from_ref(other),
            };
            self.choice(branches, |compiler, branch| {
                let width = branch.width().and_then(|width| width.try_into().ok());
                compiler.emit(Op::Back(width.unwrap_or(u32::MAX)));
                compiler.node(branch);
            });
            self.is_behind = was_behind;
        } else {
            self.node(body);
        }
        self.loops = loops;
        let (cut, rewinds) = (self.here(), special != Special::Atomic);
        if self.is_memoised {
            // Leaping to the end would leave out the groups on the way.
            let can_leap = negated || !body.any(&Node::records);
            for point in &mut self.code.points[first_point..] {
                point.cut.get_or_insert(can_leap.then_some(cut));
            }
        }
        self.emit(Op::Cut { register, rewinds });
        if let Some(escape) = escape {
            self.emit(Op::Fail);
            self.fill(
                escape,
                Op::Split {
                    first: escape + 1,
                    second: self.here(),
                },
            );
        }
        self.fill(
            mark,
            Op::Mark {
                register,
                after: rewinds.then_some(self.here()),
            },
        );
    }

    /// `(?~body)` can end anywhere before the earliest end of a match of `body`, and prefers the
    /// latest. So at each character, every match of `body` lowers a limit.
    fn absent(&mut self, body: &Node) {
        let limit = self.registers(1);
        self.emit(Op::Store {
            register: limit,
            value: UNSET,
        });
        let probe = self.reserve();
        self.node(body);
        self.emit(Op::Lower(limit));
        self.split(probe, probe + 1, self.here(), false);
        self.emit(Op::Below(limit));
        let (step, class) = (
            self.reserve(),
            self.class(&Set::Range('\0', char::MAX), false),
        );
        self.emit(Op::One { class });
        self.emit(Op::Jump(probe));
        self.split(step, step + 1, self.here(), false);
    }
}
