//! `case` with `when`.

use rustc_hash::FxHashMap;

use super::operand::{Mixed, Operand};
use crate::runtime::{
    CallSite, Core, Exec, Frame, MarkedNil, Node, Result, Value, Vm, operators_are_intact,
};

pub struct Test {
    pattern: Mixed,
    is_splat: bool,
    /// The site of its `===`.
    site: CallSite,
    /// The index of the body that it selects.
    body: usize,
}

/// The bodies that literals select, while every test so far has been a literal.
#[derive(Default)]
struct Table {
    words: FxHashMap<u64, usize>,
    texts: FxHashMap<Box<[u8]>, usize>,
    /// How many of the tests it covers.
    covered: usize,
}

pub struct Case {
    subject: Option<Mixed>,
    table: Table,
    tests: Vec<Test>,
    bodies: Vec<Exec>,
    otherwise: Option<Exec>,
    /// The value if nothing is selected.
    nil: MarkedNil,
}

impl Case {
    pub fn new(subject: Option<Operand>, nil: MarkedNil) -> Self {
        let (tests, bodies) = (Vec::new(), Vec::new());
        Self {
            subject: subject.map(Mixed::from),
            table: Table::default(),
            tests,
            bodies,
            otherwise: None,
            nil,
        }
    }

    /// Adds a test for the next body. `text` is its bytes if it is an ASCII string literal.
    pub fn add_test(
        &mut self,
        pattern: Operand,
        text: Option<&[u8]>,
        is_splat: bool,
        site: CallSite,
    ) {
        let body = self.bodies.len();
        if self.table.covered == self.tests.len() && !is_splat {
            let entry = match (&pattern, text) {
                (_, Some(text)) => Some(self.table.texts.entry(text.into()).or_insert(body)),
                (Operand::Constant(value), _) if is_word(value) => {
                    Some(self.table.words.entry(value.bits()).or_insert(body))
                }
                _ => None,
            };
            self.table.covered += usize::from(entry.is_some());
        }
        self.tests.push(Test {
            pattern: pattern.into(),
            is_splat,
            site,
            body,
        });
    }

    pub fn add_body(&mut self, body: Exec) {
        self.bodies.push(body);
    }

    pub fn finish(self, otherwise: Option<Exec>) -> Exec {
        Exec::new(Self { otherwise, ..self })
    }

    #[inline(always)]
    fn select(&self, vm: &mut Vm, frame: &Frame) -> Result<Option<usize>> {
        let subject = self
            .subject
            .as_ref()
            .map(|subject| subject.get(vm, frame))
            .transpose()?;
        let mut tests = &self.tests[..];
        if let Some(subject) = subject
            .as_ref()
            .filter(|_| self.table.covered > 0 && operators_are_intact())
        {
            let found = match subject.as_str() {
                Some(text)
                    if text.encoding().is_ascii_compatible()
                        && subject.is_exactly(Core::String) =>
                {
                    Some(self.table.texts.get(text.bytes(vm)))
                }
                _ => is_word(subject).then(|| self.table.words.get(&subject.bits())),
            };
            match found {
                Some(Some(&body)) => return Ok(Some(body)),
                Some(None) => tests = &tests[self.table.covered..],
                None => {}
            }
        }
        for test in tests {
            if test.passes(vm, frame, subject.as_ref())? {
                return Ok(Some(test.body));
            }
        }
        Ok(None)
    }
}

/// Whether the value equals no other than itself among the literals of a table.
#[inline(always)]
fn is_word(value: &Value) -> bool {
    value.is_immediate() && value.as_immediate_float().is_none()
}

impl Test {
    fn passes(&self, vm: &mut Vm, frame: &Frame, subject: Option<&Value>) -> Result<bool> {
        let pattern = self.pattern.get(vm, frame)?;
        let matches = |vm: &mut Vm, pattern: &Value| match subject {
            Some(subject) => case_equal(&self.site, vm, frame, pattern, subject),
            None => Ok(pattern.is_truthy()),
        };
        if !self.is_splat {
            return matches(vm, &pattern);
        }
        for pattern in vm.splat(&pattern)?.iter() {
            if matches(vm, &pattern)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// `pattern === subject`, through a call site.
#[inline(never)]
pub fn case_equal(
    site: &CallSite,
    vm: &mut Vm,
    frame: &Frame,
    pattern: &Value,
    subject: &Value,
) -> Result<bool> {
    match vm.equal_at_once(pattern, subject) {
        Some(answer) => Ok(answer),
        None => Ok(site
            .call(vm, frame, pattern, [subject.clone()], None)?
            .is_truthy()),
    }
}

impl Node for Case {
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        match self
            .select(vm, frame)?
            .and_then(|body| self.bodies.get(body))
            .or(self.otherwise.as_ref())
        {
            Some(body) => body.eval(vm, frame),
            None => Ok(self.nil.into()),
        }
    }
}
