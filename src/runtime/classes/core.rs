//! The classes and modules that exist before any Ruby runs.
#![allow(unsafe_code)]

use std::cell::UnsafeCell;
use std::mem::MaybeUninit;

use super::{Class, ClassKind, ConstantValue};
use crate::runtime::{Static, Sym};

macro_rules! core_classes {
    ($($variant:ident $($name:literal)? $(in $outer:ident)? $(< $parent:ident)? $(+ $mixin:ident)?;)*) => {
        /// A row without a parent is a module.
        #[derive(Clone, Copy, PartialEq, Eq)]
        #[allow(dead_code, reason = "some of the classes are named only by Ruby programs")]
        pub enum Core { $($variant),* }

        const ROWS: &[Row] = &[$(Row {
            name: core_classes!(@first $($name,)? stringify!($variant)),
            outer: core_classes!(@first $(Core::$outer,)? Core::Object),
            parent: core_classes!(@first $(Some(Core::$parent),)? None),
            mixin: core_classes!(@first $(Some(Core::$mixin),)? None),
        }),*];
    };
    (@first $first:expr $(, $rest:expr)?) => { $first };
}

struct Row {
    name: &'static str,
    outer: Core,
    parent: Option<Core>,
    mixin: Option<Core>,
}

core_classes! {
    BasicObject;
    Object < BasicObject + Kernel;
    Module < Object;
    Class < Module;
    Refinement < Module;
    Kernel;
    Comparable;
    Enumerable;
    NilClass < Object;
    TrueClass < Object;
    FalseClass < Object;
    Numeric < Object + Comparable;
    Integer < Numeric;
    Float < Numeric;
    Math;
    Random < Object;
    String < Object + Comparable;
    Symbol < Object + Comparable;
    Encoding < Object;
    Regexp < Object;
    MatchData < Object;
    Array < Object + Enumerable;
    Hash < Object + Enumerable;
    Range < Object + Enumerable;
    Struct < Object + Enumerable;
    Data < Object;
    Enumerator < Object + Enumerable;
    Proc < Object;
    Method < Object;
    UnboundMethod < Object;
    Binding < Object;
    Time < Object + Comparable;
    Io "IO" < Object + Enumerable;
    File < Io;
    Dir < Object + Enumerable;
    Process;
    Thread < Object;
    Fiber < Object;
    Warning;
    Exception < Object;
    NoMemoryError < Exception;
    ScriptError < Exception;
    LoadError < ScriptError;
    NotImplementedError < ScriptError;
    SyntaxError < ScriptError;
    SecurityError < Exception;
    SignalException < Exception;
    Interrupt < SignalException;
    SystemExit < Exception;
    SystemStackError < Exception;
    StandardError < Exception;
    ArgumentError < StandardError;
    UncaughtThrowError < ArgumentError;
    EncodingError < StandardError;
    CompatibilityError in Encoding < EncodingError;
    FiberError < StandardError;
    IoError "IOError" < StandardError;
    EofError "EOFError" < IoError;
    IndexError < StandardError;
    KeyError < IndexError;
    StopIteration < IndexError;
    ClosedQueueError < StopIteration;
    LocalJumpError < StandardError;
    NameError < StandardError;
    NoMethodError < NameError;
    NoMatchingPatternError < StandardError;
    NoMatchingPatternKeyError < NoMatchingPatternError;
    RangeError < StandardError;
    FloatDomainError < RangeError;
    RegexpError < StandardError;
    RuntimeError < StandardError;
    FrozenError < RuntimeError;
    SystemCallError < StandardError;
    ThreadError < StandardError;
    TypeError < StandardError;
    ZeroDivisionError < StandardError;
}

static CLASSES: Static<UnsafeCell<[MaybeUninit<Class>; ROWS.len()]>> = Static::new(
    UnsafeCell::new([const { MaybeUninit::uninit() }; ROWS.len()]),
);

impl Core {
    pub(super) const COUNT: usize = ROWS.len();

    #[inline(always)]
    pub fn get(self) -> &'static Class {
        // SAFETY: `create_all` fills the table before anything else in the runtime runs, and it never changes again.
        unsafe { (*CLASSES.get())[self as usize].assume_init_ref() }
    }

    pub(in crate::runtime) fn create_all() {
        // Each has a singleton class, and start-up defines some more.
        Class::expect_more(ROWS.len() * 5 / 2);
        let mut classes: Vec<Class> = Vec::with_capacity(ROWS.len());
        for (index, row) in ROWS.iter().enumerate() {
            let parent = row.parent.map(|parent| classes[parent as usize].clone());
            let kind = if parent.is_some() || index == 0 {
                ClassKind::Class
            } else {
                ClassKind::Module
            };
            let class = Class::bare(kind, parent);
            // SAFETY: nothing reads the table yet.
            unsafe { (*CLASSES.get())[index].write(class.clone()) };
            classes.push(class);
        }
        for class in &classes {
            match class.kind() {
                ClassKind::Module => class.value().set_dispatch_class(Self::Module.get().clone()),
                _ => class.create_metaclass(),
            }
        }
        for (class, row) in classes.iter().zip(ROWS) {
            if let Some(mixin) = row.mixin {
                class.include(mixin.get());
            }
        }
        Self::Object
            .get()
            .define_constant(Sym::from_static("Object"), Self::Object.get().to_value());
        Self::BasicObject.get().insert_constant(
            Sym::from_static("BasicObject"),
            ConstantValue::Set(Self::BasicObject.get().to_value()).into(),
        );
        for (class, row) in classes.iter().zip(ROWS) {
            row.outer
                .get()
                .define_constant(Sym::from_static(row.name), class.to_value());
        }
    }
}
