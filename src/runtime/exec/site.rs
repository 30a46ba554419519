//! A call site and its inline cache.
#![allow(unsafe_code)]

mod filling;

use std::cell::{Cell, OnceCell};
use std::hint::cold_path;
use std::ptr::null;

use super::frame::{SITE_HOLDS_CALL, SITE_HOLDS_RECEIVER};
use super::shortcuts::Shortcut;
use super::{Activation, Args, Block, Code, Frame, MissingReason, Result};
use crate::runtime::{
    BuiltinFn, IvarCache, Method, MethodData, NilPlace, NilReason, Sym, Trace, Tracer, Value, Vm,
    sym,
};
use crate::syntax::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SiteKind {
    /// `receiver.name`
    Explicit,
    /// `name(...)` or `self.name`, which may call a private method.
    OnSelf,
    /// A bare `name` that could have been a local.
    Identifier,
}

/// The way into the cached method, for the number of arguments that the site passes.
#[derive(Clone, Copy)]
enum Target {
    Quick(*const Code),
    /// `Quick`, from the user's code into a library's, whose nil the site must mark.
    QuickLibrary(*const Code),
    /// Nearly as quick, for a method with optional parameters, keywords or a rest.
    Defaults(*const Code),
    Builtin(BuiltinFn),
    Shortcut(Shortcut),
    Reader,
    /// `Reader`, in the same case.
    LibraryReader,
    Writer,
    /// `Writer`, while the journal is on.
    LoggingWriter,
    /// The caller's `self` must be checked each time.
    Protected,
    /// There is no method to call, and the entry's is `method_missing`.
    Missing(MissingReason),
    General,
}

/// The commonest kinds of method, for each of which a call has a quick way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    Ruby,
    Builtin,
    Shortcut,
    Reader,
    Writer,
    Other,
}

/// Holds no counts: while a class has this version, it keeps the method.
#[derive(Clone, Copy)]
struct Entry {
    version: u64,
    method: *const MethodData,
    target: Target,
}

const EMPTY: Entry = Entry {
    version: u64::MAX,
    method: null(),
    target: Target::General,
};

/// How many classes a site remembers besides the first.
const POLYMORPHIC: usize = 7;

#[derive(Default)]
struct Others {
    entries: [Cell<Entry>; POLYMORPHIC],
    next: Cell<usize>,
}

impl Default for Entry {
    fn default() -> Self {
        EMPTY
    }
}

/// What a site keeps once it has called an `attr_reader` or an `attr_writer`.
struct Attribute {
    variable: IvarCache,
    /// The version of the last class found to have the reader, and whether that is a `LibraryReader`.
    read_for: Cell<u64>,
    is_library: Cell<bool>,
}

pub struct CallSite {
    first: Cell<Entry>,
    pub span: Span,
    pub name: Sym,
    kind: SiteKind,
    /// For an index: how many of its misses have been noted.
    misses: Cell<u8>,
    attribute: OnceCell<Box<Attribute>>,
    others: OnceCell<Box<Others>>,
}

/// The flags of a call whose site holds the arguments, and perhaps `owns` the receiver too.
#[inline(always)]
fn held(owns: bool) -> u64 {
    SITE_HOLDS_CALL | if owns { SITE_HOLDS_RECEIVER } else { 0 }
}

/// The receiver and the arguments that a site holds during a call whose frame does not show them.
struct Held<'a>(&'a Value, &'a [Value], u64);

impl Trace for Held<'_> {
    fn trace(&self, tracer: &mut Tracer) {
        if self.2 & SITE_HOLDS_RECEIVER != 0 {
            self.0.trace(tracer);
        }
        self.1.trace(tracer);
    }
}

#[inline(never)]
fn invoke_holding(
    vm: &mut Vm,
    method: &Method,
    this: &Value,
    args: Args,
    held: u64,
) -> Result<Value> {
    let result = if vm.execution.is_main() {
        vm.invoke(method, this, args)
    } else {
        vm.owning(Held(this, args.values, held), |vm, _| {
            vm.invoke(method, this, args)
        })
    };
    vm.mark_result(result, Some(method), this)
}

#[inline(never)]
fn enter_library<const N: usize>(
    vm: &mut Vm,
    (code, method): (&Code, &Method),
    this: &Value,
    args: [Value; N],
    block: Option<Block>,
    held: u64,
) -> Result<Value> {
    let result = Activation::of_method(code, method, this).run_for_site(vm, args, block, held);
    vm.mark_result(result, Some(method), this)
}

impl Vm {
    /// The result of the running frame's latest call, with that call's mark if it is an unmarked nil.
    /// No `method` stands for a builtin.
    #[inline(always)]
    pub fn mark_result(
        &self,
        result: Result<Value>,
        method: Option<&Method>,
        receiver: &Value,
    ) -> Result<Value> {
        match result {
            Ok(value) if value.is_unmarked_nil() => Ok(self.nil_of_call(method, receiver)),
            other => other,
        }
    }

    #[cold]
    #[inline(never)]
    fn nil_of_call(&self, method: Option<&Method>, receiver: &Value) -> Value {
        self.frames().next().map_or(Value::NIL, |frame| {
            NilPlace::in_frame(frame, frame.site())
                .returned_by(method.map(|method| &**method), receiver)
        })
    }
}

impl CallSite {
    pub fn new(name: Sym, kind: SiteKind, span: Span) -> Self {
        Self {
            first: Cell::new(EMPTY),
            span,
            name,
            kind,
            misses: Cell::new(0),
            attribute: OnceCell::new(),
            others: OnceCell::new(),
        }
    }

    /// The kind of method that the site called last, if it has cached one.
    #[inline(always)]
    pub fn callee(&self) -> Option<Callee> {
        let entry = self.first.get();
        (!entry.method.is_null()).then_some(match entry.target {
            // `method_missing` often defines the method.
            Target::Missing(_) => return None,
            Target::Quick(_) => Callee::Ruby,
            Target::Builtin(_) => Callee::Builtin,
            Target::Shortcut(_) => Callee::Shortcut,
            Target::Reader | Target::LibraryReader => Callee::Reader,
            Target::Writer => Callee::Writer,
            _ => Callee::Other,
        })
    }

    /// The way into the method for this receiver, if it is of a class that the site has seen.
    #[inline(always)]
    fn known_target(&self, receiver: &Value) -> Option<Target> {
        Some(self.known_entry(receiver.class_version())?.get().target)
    }

    #[inline(always)]
    fn known_entry(&self, version: u64) -> Option<&Cell<Entry>> {
        if self.first.get().version == version {
            return Some(&self.first);
        }
        cold_path();
        self.other_entry(version)
    }

    /// The result of the call, if it only reads a variable whose place is known.
    #[inline(always)]
    pub fn read_attribute(&self, receiver: &Value) -> Option<Value> {
        let attribute = self.attribute.get()?;
        // SAFETY: the value is cloned at once.
        let value = unsafe { attribute.variable.peek_if_known(receiver) }?;
        if attribute.read_for.get() != receiver.class_version() {
            cold_path();
            return None;
        }
        if value.is_unmarked_nil() {
            cold_path();
            return (!attribute.is_library.get()).then_some(Value::NIL);
        }
        Some(Value::clone(&value))
    }

    /// # Safety
    /// An entry of the site must be a reader or a writer.
    #[inline(always)]
    unsafe fn variable(&self) -> &IvarCache {
        // SAFETY: an entry is one of those only once the cache is there.
        &unsafe { self.attribute.get().unwrap_unchecked() }.variable
    }

    /// Does the call if it only sets a variable, and else gives the value back.
    #[inline(always)]
    pub fn write_attribute(&self, receiver: &Value, value: Value) -> Result<(), Value> {
        match self.known_target(receiver) {
            // SAFETY: the entry is a writer.
            Some(Target::Writer) => unsafe { self.variable() }.write(receiver, value),
            _ => {
                cold_path();
                Err(value)
            }
        }
    }

    /// The result of the call, if a shortcut gives one. A nil is not yet marked.
    #[inline(always)]
    pub fn take_shortcut(&self, vm: &mut Vm, receiver: &Value, argument: &Value) -> Option<Value> {
        match self.known_target(receiver)? {
            Target::Shortcut(shortcut) => shortcut(vm, receiver, argument),
            _ => {
                cold_path();
                None
            }
        }
    }

    /// Makes the call. A site must always be given the same number of arguments in this way.
    #[inline(always)]
    pub fn call<const N: usize>(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        receiver: &Value,
        args: [Value; N],
        block: Option<Block>,
    ) -> Result<Value> {
        self.call_any(vm, frame, receiver, args, block, SITE_HOLDS_CALL)
    }

    /// `call`, for a receiver whose count is the caller's own. That count then does not keep a dropped fiber alive.
    #[inline(always)]
    pub fn call_owning<const N: usize>(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        receiver: Value,
        args: [Value; N],
        block: Option<Block>,
    ) -> Result<Value> {
        self.call_any(vm, frame, &receiver, args, block, held(true))
    }

    /// `call`, or `call_owning` if the caller `owns` the receiver, done in line for a method of the `expected` kind.
    #[inline(always)]
    pub fn call_expecting<const N: usize>(
        &self,
        expected: Callee,
        vm: &mut Vm,
        frame: &Frame,
        (receiver, owns): (&Value, bool),
        args: [Value; N],
    ) -> Result<Value> {
        if expected == Callee::Other {
            return self.call_any(vm, frame, receiver, args, None, held(owns));
        }
        let known = self.known_entry(receiver.class_version_of_object());
        if let Some(entry) = known.map(Cell::get) {
            // SAFETY: the version matches, so the class still holds the method, and so does the count taken here.
            let method = || unsafe { Method::containing(entry.method) };
            frame.set_site(self.span);
            match (expected, entry.target) {
                (Callee::Ruby, Target::Quick(code)) => {
                    // SAFETY: the method holds its code.
                    return Activation::of_method(unsafe { &*code }, &method(), receiver)
                        .run_for_site(vm, args, None, held(owns));
                }
                (Callee::Builtin, Target::Builtin(function)) => {
                    let args = Args::new(&args);
                    let result = vm.run_builtin(function, &method(), receiver, args, held(owns));
                    return vm.mark_result(result, None, receiver);
                }
                _ => {}
            }
        }
        cold_path();
        // Moving them one by one lets the ways above keep the arguments in registers.
        let args = args.map(|value| value);
        self.call_any(vm, frame, receiver, args, None, held(owns))
    }

    #[inline(never)]
    fn call_any<const N: usize>(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        receiver: &Value,
        args: [Value; N],
        block: Option<Block>,
        held: u64,
    ) -> Result<Value> {
        frame.set_site(self.span);
        let Some(cell) = self.entry(vm, frame, receiver, N) else {
            let args = Args::new(&args).with_block(block);
            let found = self.resolve(vm, frame, receiver);
            return self.call_slowly(vm, found, receiver, args, held);
        };
        let entry = cell.get();
        // SAFETY: the version matches, so the class still holds the method, and so does the count taken here.
        let method = || unsafe { Method::containing(entry.method) };
        match entry.target {
            Target::Quick(code) => {
                // SAFETY: the method holds its code.
                Activation::of_method(unsafe { &*code }, &method(), receiver)
                    .run_for_site(vm, args, block, held)
            }
            Target::QuickLibrary(code) => {
                // SAFETY: as above.
                enter_library(
                    vm,
                    (unsafe { &*code }, &method()),
                    receiver,
                    args,
                    block,
                    held,
                )
            }
            // SAFETY: the entry is a reader or a writer.
            Target::Reader if N == 0 => Ok(unsafe { self.variable() }.read(receiver)),
            Target::LibraryReader if N == 0 => {
                // SAFETY: as above.
                let value = unsafe { self.variable() }.read(receiver);
                Ok(match value.is_unmarked_nil() {
                    true => vm.nil_of_call(Some(&method()), receiver),
                    false => value,
                })
            }
            Target::Writer if N == 1 && !receiver.is_frozen() => {
                // SAFETY: as above.
                let written = unsafe { self.variable() }.write(receiver, args[0].clone());
                debug_assert!(written.is_ok());
                Ok(args.into_iter().next().unwrap_or_default())
            }
            Target::LoggingWriter if N == 1 && !receiver.is_frozen() => {
                // SAFETY: as above.
                let cache = unsafe { self.variable() };
                let written = cache.write_logging(receiver, args[0].clone());
                debug_assert!(written.is_ok());
                Ok(args.into_iter().next().unwrap_or_default())
            }
            Target::Shortcut(shortcut)
                if N <= 1
                    && let Some(value) =
                        shortcut(vm, receiver, args.first().unwrap_or(&Value::NIL)) =>
            {
                vm.mark_result(Ok(value), None, receiver)
            }
            Target::Builtin(function) => {
                let args = Args::new(&args).with_block(block);
                let result = vm.run_builtin(function, &method(), receiver, args, held);
                vm.mark_result(result, None, receiver)
            }
            Target::Protected => {
                self.call_with(vm, frame, receiver, Args::new(&args).with_block(block))
            }
            Target::Missing(reason) => {
                let args = Args::new(&args).with_block(block);
                self.call_slowly(vm, Err(reason), receiver, args, held)
            }
            Target::Defaults(code) => {
                // SAFETY: the method holds its code.
                let (code, method) = (unsafe { &*code }, method());
                let result = Activation::of_method(code, &method, receiver)
                    .run_with_defaults(vm, args, block, held);
                vm.mark_result(result, Some(&method), receiver)
            }
            _ => invoke_holding(
                vm,
                &method(),
                receiver,
                Args::new(&args).with_block(block),
                held,
            ),
        }
    }

    #[inline]
    fn place(&self, frame: &Frame) -> NilPlace {
        NilPlace::in_frame(frame, self.span)
    }

    /// For an index done in line: the nil that its Array or Hash held unmarked.
    #[inline]
    pub fn held_nil(&self, frame: &Frame) -> Value {
        self.place(frame).nil(NilReason::Held).into()
    }

    /// For an index done in line: the nil for a key that its Array or Hash lacks.
    /// It takes them by value, so that the usual path can keep them in registers.
    #[cold]
    #[inline(never)]
    pub fn absent_nil(&self, vm: &Vm, frame: &Frame, holder: Value, key: Value) -> Value {
        self.place(frame).missed(vm, &self.misses, &holder, &key)
    }

    /// Calls what `method` or `resolve` found.
    #[inline]
    fn call_found(
        &self,
        vm: &mut Vm,
        found: Result<Method, MissingReason>,
        receiver: &Value,
        args: Args,
    ) -> Result<Value> {
        match found {
            Ok(method) => {
                let result = vm.invoke(&method, receiver, args);
                vm.mark_result(result, Some(&method), receiver)
            }
            Err(reason) => match vm.call_missing(receiver, self.name, args, reason)? {
                value if value.is_unmarked_nil() => {
                    let handler = receiver.find_method(sym!("method_missing"));
                    Ok(vm.nil_of_call(handler.as_ref(), receiver))
                }
                value => Ok(value),
            },
        }
    }

    /// Makes the call with any arguments.
    pub fn call_with(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        receiver: &Value,
        args: Args,
    ) -> Result<Value> {
        frame.set_site(self.span);
        let found = self.method(vm, frame, receiver);
        self.call_found(vm, found, receiver, args)
    }

    /// The method that the site would call, or why it would call `method_missing`.
    #[inline]
    pub fn method(
        &self,
        vm: &Vm,
        frame: &Frame,
        receiver: &Value,
    ) -> Result<Method, MissingReason> {
        let cell = self.entry(vm, frame, receiver, Code::NO_QUICK_ENTRY - 1);
        let Some(entry) = cell.map(Cell::get) else {
            return self.resolve(vm, frame, receiver);
        };
        // SAFETY: the version matches, so the class still holds the method.
        let method = unsafe { Method::containing(entry.method) };
        match entry.target {
            Target::Protected if !frame.this().is_a(&method.owner) => Err(MissingReason::Protected),
            Target::Missing(reason) => Err(reason),
            _ => Ok(method),
        }
    }

    #[inline(never)]
    fn call_slowly(
        &self,
        vm: &mut Vm,
        found: Result<Method, MissingReason>,
        receiver: &Value,
        args: Args,
        held: u64,
    ) -> Result<Value> {
        vm.owning(Held(receiver, args.values, held), |vm, _| {
            self.call_found(vm, found, receiver, args)
        })
    }

    /// The entry for the receiver's class, filled if need be. `None` if the call cannot be cached.
    #[inline(always)]
    fn entry(
        &self,
        vm: &Vm,
        frame: &Frame,
        receiver: &Value,
        count: usize,
    ) -> Option<&Cell<Entry>> {
        self.known_entry(receiver.class_version_of_object())
            .or_else(|| self.fill_entry(vm, frame, receiver, count))
    }

    #[inline(never)]
    fn other_entry(&self, version: u64) -> Option<&Cell<Entry>> {
        let mut entries = self.others.get()?.entries.iter();
        entries.find(|cell| cell.get().version == version)
    }
}
