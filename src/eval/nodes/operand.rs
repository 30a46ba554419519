//! Operands. A node is generic over their kinds, so reading a local or a constant is done in line,
//! with no call and, where the node only looks at the value, with no counting.
#![allow(unsafe_code)]

use std::hint::cold_path;
use std::mem::ManuallyDrop;

use super::branches::{Decide, branch};
use super::constants::LexicalConstant;
use crate::runtime::{Arms, Exec, Frame, IvarCache, NilPlace, Node, Result, Sym, Value, Vm};

use crate::syntax::Span;

/// A lowered expression whose kind is still known.
pub enum Operand {
    This,
    Constant(Value),
    Local(usize),
    /// A local of the frame that is `depth` blocks out.
    Outer {
        depth: usize,
        slot: usize,
    },
    Ivar(Sym, NilPlace),
    /// `Name`.
    Named(Sym, Span),
    Any(Exec),
}

impl Operand {
    pub const NIL: Self = Self::Constant(Value::NIL);

    /// Another of the same, if evaluating it has no effect.
    pub fn duplicate(&self) -> Option<Self> {
        Some(match self {
            Self::This => Self::This,
            Self::Constant(value) => Self::Constant(value.clone()),
            Self::Local(slot) => Self::Local(*slot),
            Self::Outer { depth, slot } => Self::Outer {
                depth: *depth,
                slot: *slot,
            },
            Self::Ivar(name, place) => Self::Ivar(*name, *place),
            Self::Named(..) | Self::Any(_) => return None,
        })
    }

    pub fn into_exec(self) -> Exec {
        match self {
            Self::This => Exec::new(Read(This)),
            Self::Constant(value) => Exec::new(Read(Constant(value))),
            Self::Local(slot) => Exec::new(Read(Local(slot))),
            Self::Outer { depth: 1, slot } => Exec::new(Read(Outer(slot))),
            Self::Outer { depth, slot } => {
                super::node(move |_, frame| Ok(frame.up(depth).local(slot)))
            }
            Self::Ivar(name, place) => Exec::new(Read(Ivar(IvarCache::read_at(name, place)))),
            Self::Named(name, span) => Exec::new(Read(Named(LexicalConstant::new(name, span)))),
            Self::Any(exec) => exec,
        }
    }
}

impl From<Exec> for Operand {
    fn from(exec: Exec) -> Self {
        Self::Any(exec)
    }
}

/// Evaluates `$body` with `$name` bound to the operand as one of the listed kinds, or else as `Any`.
macro_rules! specialise {
    ($name:ident: [$($kind:ident),*] => $body:expr) => {
        'specialised: {
            let operand: $crate::eval::nodes::operand::Operand = $name;
            $(
                let operand = match $crate::eval::nodes::operand::$kind::try_from(operand) {
                    Ok($name) => {
                        let node = $body;
                        break 'specialised node;
                    }
                    Err(other) => other,
                };
            )*
            let $name = $crate::eval::nodes::operand::Any(operand.into_exec());
            $body
        }
    };
}
pub(in crate::eval) use specialise;

/// One kind of operand.
pub trait Fetch: 'static {
    /// Whether evaluating it runs no code, and so cannot change what another operand has been seen to be.
    const PURE: bool = true;
    /// Whether `hold` needs no count, since the operand never changes.
    const IS_FIXED: bool = false;

    /// Whether `glance` usually succeeds.
    const GLANCES: bool = true;

    fn get(&self, vm: &mut Vm, frame: &Frame) -> Result<Value>;

    /// `look`, if the value can be had with no call. A node that does only this needs no native frame.
    fn glance<T>(&self, frame: &Frame, look: impl FnOnce(&Value) -> Option<T>) -> Option<T>;

    /// Shows the value to `look`, which must clone it before it runs any Ruby or assigns any variable.
    #[inline(always)]
    fn look<T>(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        look: impl FnOnce(&mut Vm, &Value) -> Result<T>,
    ) -> Result<T> {
        self.hold(vm, frame, look)
    }

    /// Shows the value to `hold`, which may do anything.
    #[inline(always)]
    fn hold<T>(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        hold: impl FnOnce(&mut Vm, &Value) -> Result<T>,
    ) -> Result<T> {
        let value = self.get(vm, frame)?;
        hold(vm, &value)
    }
}

/// Evaluates two operands in order and shows both to `look`, under the rule of `Fetch::look`.
#[inline(always)]
pub fn look_at_both<L: Fetch, R: Fetch, T>(
    (left, right): (&L, &R),
    vm: &mut Vm,
    frame: &Frame,
    look: impl FnOnce(&mut Vm, &Value, &Value) -> Result<T>,
) -> Result<T> {
    if R::PURE {
        left.look(
            vm,
            frame,
            #[inline(always)]
            |vm, left| {
                right.look(
                    vm,
                    frame,
                    #[inline(always)]
                    |vm, right| look(vm, left, right),
                )
            },
        )
    } else {
        left.hold(
            vm,
            frame,
            #[inline(always)]
            |vm, left| {
                right.look(
                    vm,
                    frame,
                    #[inline(always)]
                    |vm, right| look(vm, left, right),
                )
            },
        )
    }
}

pub struct This;
pub struct Constant(Value);
pub struct Local(usize);
/// A local of the frame just outside a block.
pub struct Outer(usize);
pub struct Ivar(IvarCache);
pub struct Named(LexicalConstant);
pub struct Any(pub Exec);

macro_rules! pure_kinds {
    ($(
        $kind:ident: $pattern:pat => $make:expr,
        |$own:ident, $frame:ident| $peek:expr, $glance:expr $(, $hold:ident)?;
    )*) => {$(
        impl TryFrom<Operand> for $kind {
            type Error = Operand;

            fn try_from(operand: Operand) -> Result<Self, Operand> {
                match operand {
                    $pattern => Ok($make),
                    other => Err(other),
                }
            }
        }

        impl Fetch for $kind {
            #[inline(always)]
            fn get(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
                self.look(vm, frame, #[inline(always)] |_, value| Ok(value.clone()))
            }

            #[inline(always)]
            fn look<T>(
                &self,
                vm: &mut Vm,
                $frame: &Frame,
                look: impl FnOnce(&mut Vm, &Value) -> Result<T>,
            ) -> Result<T> {
                let $own = self;
                // SAFETY: the variable keeps the value alive until it is assigned, which `look` does not do first.
                let value: ManuallyDrop<Value> = unsafe { $peek };
                look(vm, &value)
            }

            #[inline(always)]
            fn glance<T>(&self, $frame: &Frame, look: impl FnOnce(&Value) -> Option<T>) -> Option<T> {
                let $own = self;
                // SAFETY: as in `look`.
                let value: ManuallyDrop<Value> = unsafe { $glance };
                look(&value)
            }

            $(
                const IS_FIXED: bool = true;

                #[inline(always)]
                fn $hold<T>(
                    &self,
                    vm: &mut Vm,
                    frame: &Frame,
                    hold: impl FnOnce(&mut Vm, &Value) -> Result<T>,
                ) -> Result<T> {
                    self.look(vm, frame, hold)
                }
            )?
        }
    )*};
}

pure_kinds! {
    This: Operand::This => This,
        |_own, frame| frame.this().uncounted(), frame.this().uncounted(), hold;
    Constant: Operand::Constant(value) => Constant(value),
        |own, _frame| own.0.uncounted(), own.0.uncounted(), hold;
    Local: Operand::Local(slot) => Local(slot),
        |own, frame| frame.peek(own.0), frame.peek(own.0);
    Outer: Operand::Outer { depth: 1, slot } => Outer(slot),
        |own, frame| frame.up(1).peek(own.0), frame.up(1).peek(own.0);
    Ivar: Operand::Ivar(name, place) => Ivar(IvarCache::read_at(name, place)),
        |own, frame| own.0.peek(frame.this()), own.0.peek_if_known(frame.this())?;
}

impl TryFrom<Operand> for Named {
    type Error = Operand;

    fn try_from(operand: Operand) -> Result<Self, Operand> {
        match operand {
            Operand::Named(name, span) => Ok(Self(LexicalConstant::new(name, span))),
            other => Err(other),
        }
    }
}

impl Fetch for Named {
    const PURE: bool = false;

    #[inline(always)]
    fn get(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        self.0.read(vm, frame)
    }

    #[inline(always)]
    fn glance<T>(&self, _: &Frame, look: impl FnOnce(&Value) -> Option<T>) -> Option<T> {
        // SAFETY: only running Ruby ends an epoch, which `look` does not do first.
        look(&*unsafe { self.0.cache.peek() }?)
    }
}

impl Fetch for Any {
    const PURE: bool = false;
    const GLANCES: bool = false;

    #[inline(always)]
    fn glance<T>(&self, _: &Frame, _: impl FnOnce(&Value) -> Option<T>) -> Option<T> {
        None
    }

    #[inline(always)]
    fn get(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        self.0.eval(vm, frame)
    }
}

/// An operand whose kind is told at run time, where a node for each combination would be too many.
pub enum Mixed {
    Local(usize),
    Constant(Value),
    Any(Exec),
}

impl From<Operand> for Mixed {
    fn from(operand: Operand) -> Self {
        match operand {
            Operand::Local(slot) => Self::Local(slot),
            Operand::Constant(value) => Self::Constant(value),
            other => Self::Any(other.into_exec()),
        }
    }
}

impl Mixed {
    #[inline(always)]
    pub fn get(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        // Two tests are quicker than the table of jumps that one `match` becomes.
        if let Self::Any(exec) = self {
            return exec.eval(vm, frame);
        }
        Ok(match self {
            Self::Local(slot) => frame.local(*slot),
            Self::Constant(value) => {
                cold_path();
                value.clone()
            }
            Self::Any(_) => unreachable!("it has been evaluated"),
        })
    }

    /// Whether `glance` usually succeeds.
    pub fn glances(&self) -> bool {
        !matches!(self, Self::Any(exec) if exec.as_plain::<Read<Named>>().is_none())
    }

    /// As `Fetch::glance`. Of the nodes, it sees into those that read a constant, as the class in `is_a?` is.
    #[inline(always)]
    pub fn glance<T>(&self, frame: &Frame, look: impl FnOnce(&Value) -> Option<T>) -> Option<T> {
        // SAFETY: as in `Fetch::look`, and in the `glance` of `Named`.
        let value = unsafe {
            match self {
                Self::Any(exec) => exec.as_plain::<Read<Named>>()?.0.0.cache.peek()?,
                Self::Local(slot) => frame.peek(*slot),
                Self::Constant(value) => value.uncounted(),
            }
        };
        look(&value)
    }

    /// Evaluates a fixed number of operands, in order.
    #[inline(always)]
    pub fn get_all<const N: usize>(
        operands: &[Self; N],
        vm: &mut Vm,
        frame: &Frame,
    ) -> Result<[Value; N]> {
        // With nothing to drop in a panic, the values stay in registers.
        let mut values = [const { ManuallyDrop::new(Value::NIL) }; N];
        for index in 0..N {
            match operands[index].get(vm, frame) {
                Ok(value) => values[index] = ManuallyDrop::new(value),
                Err(unwind) => {
                    cold_path();
                    drop(values.map(ManuallyDrop::into_inner));
                    return Err(unwind);
                }
            }
        }
        Ok(values.map(ManuallyDrop::into_inner))
    }

    /// The operands as an array, if there are just that many.
    pub fn array<const N: usize>(operands: Vec<Operand>) -> [Self; N] {
        let mut operands = operands.into_iter();
        std::array::from_fn(|_| operands.next().unwrap_or(Operand::NIL).into())
    }
}

struct Read<K>(K);

impl<K: Fetch> Read<K> {
    #[inline(never)]
    fn get_slowly(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        self.0.get(vm, frame)
    }

    #[inline(never)]
    fn test_slowly(&self, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        self.0.look(vm, frame, |_, value| Ok(value.is_truthy()))
    }
}

impl<K: Fetch> Decide for Read<K> {
    #[inline(always)]
    fn decide(&self, _: &mut Vm, frame: &Frame) -> Option<bool> {
        self.0.glance(frame, |value| Some(value.is_truthy()))
    }
}

impl<K: Fetch> Node for Read<K> {
    const TESTS: bool = true;
    const BRANCH: Option<fn(Self, Arms) -> Exec> = Some(branch);

    #[inline(always)]
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        match self.0.glance(frame, |value| Some(value.clone())) {
            Some(value) => Ok(value),
            None => self.get_slowly(vm, frame),
        }
    }

    #[inline(always)]
    fn test(&self, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        match self.decide(vm, frame) {
            Some(holds) => Ok(holds),
            None => self.test_slowly(vm, frame),
        }
    }
}
