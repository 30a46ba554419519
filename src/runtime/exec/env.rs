//! A frame's twin on the heap, made when a Proc, a binding or an exception keeps the frame.
//!
//! The slots move to the twin and the frame is pointed at them, so both see the same variables.
#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr::{self, null};
use std::rc::Rc;

use super::{Block, Code, Frame};
use crate::runtime::journal::{self, Change};
use crate::runtime::{
    Backtrace, Kind, Location, Method, Native, Obj, Scope, Sym, Trace, Tracer, Value, Vm,
};

pub type Env = Obj<EnvData>;

pub struct EnvData {
    /// Holds counts on its receiver, code, method, block and outer frame.
    frame: Frame,
    extras: RefCell<Option<Box<Extras>>>,
}

#[derive(Default)]
struct Extras {
    scope: Option<Scope>,
    /// `$~` and `$_`.
    specials: [Value; 2],
    /// The parameters as they were when a binding first made them assignable from outside. One that was still
    /// waiting for its default is undefined.
    passed: Vec<Value>,
    /// Whether `rescue => error` has run in the frame.
    has_rescued: bool,
}

impl EnvData {
    #[inline(always)]
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    pub fn code(&self) -> &Code {
        // SAFETY: only frames of Ruby code have twins, which hold a count on the code.
        unsafe { &*self.frame.code }
    }

    fn slots(&self) -> *mut [Value] {
        ptr::slice_from_raw_parts_mut(self.frame.slots.get(), self.code().names.len())
    }

    /// Calls `visit` with each count that the frame holds on a method, a block or an outer frame.
    fn each_link(&self, mut visit: impl FnMut(ManuallyDrop<Value>)) {
        let frame = &self.frame;
        // SAFETY: each pointer that is not null is the payload of a cell on which this holds a count.
        unsafe {
            if !frame.method.is_null() {
                visit(Method::uncounted_around(frame.method));
            }
            if let Some(block) = frame.block() {
                visit(Obj::uncounted_around(block.0.proc.get()));
            }
            if let Some(outer) = frame.outer() {
                visit(Env::uncounted_around(outer.env.get()));
            }
        }
    }

    fn change_extras<T>(&self, change: impl FnOnce(&mut Extras) -> T) -> T {
        change(self.extras.borrow_mut().get_or_insert_default())
    }

    pub(super) fn scope(&self) -> Option<Scope> {
        self.extras.borrow().as_ref()?.scope.clone()
    }

    pub fn note_rescue(&self) {
        self.change_extras(|extras| extras.has_rescued = true);
    }

    pub fn set_scope(&self, scope: Scope) {
        self.change_extras(|extras| extras.scope = Some(scope));
    }

    /// The frame's own `$~` and `$_`.
    pub fn specials(&self) -> [Value; 2] {
        let extras = self.extras.borrow();
        (extras.as_ref()).map_or_else(Default::default, |it| it.specials.clone())
    }

    pub(in crate::runtime) fn replace_special(&self, index: usize, value: Value) -> Value {
        self.change_extras(|extras| std::mem::replace(&mut extras.specials[index], value))
    }

    /// What was passed for the parameter in a slot, whatever has been assigned to it since.
    pub fn passed(&self, slot: usize) -> Value {
        let code = self.code();
        if let Some(&(_, saved)) = code
            .saved_parameters
            .iter()
            .find(|&&(parameter, _)| parameter == slot)
        {
            return self.frame.local(saved);
        }
        let kept = self
            .extras
            .borrow()
            .as_ref()
            .and_then(|extras| extras.passed.get(slot).cloned());
        kept.filter(|kept| !kept.is_undefined())
            .unwrap_or_else(|| self.frame.local(slot))
    }

    /// Keeps the arguments of this frame and the outer ones, before a binding at `place` lets any code assign them.
    pub fn keep_arguments(&self, place: &Location) {
        for env in self.frame.outwards().filter_map(Frame::existing_env) {
            let (code, parameters) = (env.code(), &env.code().parameters);
            let count = parameters.count().max(code.destructured.end);
            if count == 0 {
                continue;
            }
            let is_in_default = Rc::ptr_eq(&code.source, &place.source)
                && (parameters.defaults.start..parameters.defaults.end).contains(&place.span.start);
            env.change_extras(|extras| {
                extras.passed.resize(count, Value::UNDEFINED);
                for (slot, kept) in extras.passed.iter_mut().enumerate() {
                    let value = env.frame.local(slot);
                    let may_wait = is_in_default && value.is_nil() && parameters.has_default(slot);
                    if kept.is_undefined() && !may_wait {
                        *kept = value;
                    }
                }
            });
        }
    }

    /// The frame and the slot of the local that a name means here.
    pub fn find_local(&self, name: Sym) -> Option<(&Frame, usize)> {
        self.frame.outwards().find_map(|frame| {
            Some((
                frame,
                frame.code()?.names.iter().position(|&own| own == name)?,
            ))
        })
    }

    /// Ruby's `local_variables`.
    pub fn local_names(&self) -> Vec<Sym> {
        let mut names = Vec::new();
        for &name in self
            .frame
            .outwards()
            .filter_map(Frame::code)
            .flat_map(|code| &code.names)
        {
            if Code::is_visible_name(name) && !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}

impl Env {
    /// Gives up the count of the frame, which has ended.
    ///
    /// An error that a frame has rescued into a local keeps that frame in turn. If nothing else holds either,
    /// that cycle is cut here, which spares the collector all the error's frames.
    #[inline]
    pub(super) fn outlive_frame(self) {
        let has_rescued = self
            .extras
            .borrow()
            .as_ref()
            .is_some_and(|extras| extras.has_rescued);
        if !has_rescued || !self.value().has_count(2) {
            return;
        }
        // Each count that is tested includes the one taken to test it.
        let alone_keeps_this = |error: Value| {
            let backtrace = error.has_count(2).then(|| Backtrace::of(&error)).flatten();
            backtrace
                .is_some_and(|backtrace| backtrace.value().has_count(2) && backtrace.keeps(&self))
        };
        if let Some(slot) =
            (0..self.slots().len()).find(|&slot| alone_keeps_this(self.frame.local(slot)))
        {
            self.frame.set_local(slot, Value::NIL);
        }
    }
}

impl Native for EnvData {
    const NAME: &'static str = "frame";
    const KIND: Kind = Kind::Env;

    fn trace(&self, tracer: &mut Tracer) {
        self.frame.this.trace(tracer);
        self.each_link(|link| link.trace(tracer));
        // SAFETY: the slots are initialised.
        unsafe { &*self.slots() }.trace(tracer);
        if let Some(extras) = &*self.extras.borrow() {
            extras.scope.trace(tracer);
            extras.specials.trace(tracer);
            extras.passed.trace(tracer);
        }
    }
}

impl Drop for EnvData {
    fn drop(&mut self) {
        let slots = self.slots();
        self.each_link(|link| drop(ManuallyDrop::into_inner(link)));
        // SAFETY: these are the counts and the storage that `twin` took.
        unsafe {
            if slots.len() > Env::MAX_ROOM {
                drop(Box::from_raw(slots))
            } else {
                slots.drop_in_place()
            }
            ManuallyDrop::drop(&mut self.frame.this);
            drop(Rc::from_raw(self.frame.code));
        }
    }
}

impl Frame {
    #[inline(always)]
    pub fn existing_env(&self) -> Option<&EnvData> {
        // SAFETY: the frame holds a count on its twin, or is part of it.
        unsafe { self.env.get().as_ref() }
    }

    /// The twin of a frame of Ruby code, made if need be.
    #[inline]
    pub fn env(&self) -> Env {
        if self.env.get().is_null() {
            self.move_to_heap();
        }
        // SAFETY: as for `existing_env`.
        unsafe { Env::containing(self.env.get()) }
    }

    /// A frame that must have a twin before this one can.
    fn prerequisite(&self) -> Option<&Frame> {
        let of_block = self.block().and_then(Block::outer_frame);
        [self.outer(), of_block]
            .into_iter()
            .flatten()
            .find(|frame| frame.env.get().is_null())
    }

    fn move_to_heap(&self) {
        assert!(!self.has_raw_arguments(), "only Ruby code has locals");
        if self.prerequisite().is_none() {
            return self.twin();
        }
        // Not by recursion, since the chain can be as long as the stack is deep.
        let mut waiting = Vec::new();
        let mut frame = self;
        loop {
            if let Some(first) = frame.prerequisite() {
                waiting.push(std::mem::replace(&mut frame, first));
                continue;
            }
            frame.twin();
            let Some(next) = waiting.pop() else { return };
            frame = next;
        }
    }

    fn twin(&self) {
        let Some(code) = self.shared_code() else {
            return;
        };
        let count = code.names.len();
        let proc = self.block().map(Block::to_proc);
        if let Some(proc) = proc.as_ref().filter(|_| code.parameters.block_is_lazy) {
            self.set_local(code.parameters.block_slot(), proc.to_value());
        }
        // The twin takes over these three counts.
        let block = ManuallyDrop::new(proc)
            .as_ref()
            .map_or(null(), |proc| ptr::from_ref(proc.block().0));
        let outer = self.outer().map_or(null(), |outer| {
            ptr::from_ref(ManuallyDrop::new(outer.env()).frame())
        });
        std::mem::forget(self.own_method());
        let in_cell = count <= Env::MAX_ROOM;
        let mut slots = ptr::null_mut();
        let env = Env::with_room(None, if in_cell { count } else { 0 }, |room, _| {
            slots = room;
            EnvData {
                frame: Frame {
                    slots: Cell::new(room),
                    this: ManuallyDrop::new(self.this().clone()),
                    code: Rc::into_raw(code),
                    method: self.method,
                    block,
                    outer,
                    caller: null(),
                    env: Cell::new(null()),
                    site: self.site.clone(),
                    info: self.info,
                },
                extras: RefCell::new(None),
            }
        });
        if !in_cell {
            slots = Box::into_raw(Box::<[Value]>::new_uninit_slice(count)).cast();
            env.frame.slots.set(slots);
        }
        let from = self.slots.replace(slots);
        // SAFETY: the values move; the frame drops its own slots only if it has no twin.
        // Volatile keeps so short a loop from becoming a call.
        (0..count)
            .for_each(|index| unsafe { slots.add(index).write(from.add(index).read_volatile()) });
        let data = &raw const **ManuallyDrop::new(env);
        self.env.set(data);
        // SAFETY: the frame now holds the twin's one count.
        unsafe { (*data).frame.env.set(data) };
    }
}

const LAST_MATCH: usize = 0;
const LAST_LINE: usize = 1;

#[cold]
fn note_special(home: &Frame, is_borrowed: bool, index: usize, value: &Value) {
    let old = (home.existing_env()).map_or(Value::NIL, |env| env.specials()[index].clone());
    if is_borrowed {
        journal::note_change(Change::BorrowedSpecial(home.env(), index, value.clone()));
    } else if !old.same(value) {
        journal::note_change(Change::Special(home.env(), index, old));
    }
}

/// `$~` and `$_` belong to the calling method, which shares them with its blocks, but not across fibers or threads.
impl Vm {
    /// The home of a frame, and whether it runs on another fiber's stack.
    fn home_of<'a>(&self, frame: &'a Frame) -> (&'a Frame, bool) {
        let home = frame.home();
        (
            home,
            !self.execution.is_main() && !self.frames().any(|frame| frame.is_twin_of(home)),
        )
    }

    fn special(&self, index: usize) -> Option<Value> {
        let (home, is_borrowed) = self.home_of(self.ruby_frame()?);
        if is_borrowed {
            return Some(self.execution.borrowed_specials.get(&home.address())?[index].clone());
        }
        Some(home.existing_env()?.extras.borrow().as_ref()?.specials[index].clone())
    }

    /// Gives back the value, and the key to keep it under, if the frame's home is borrowed.
    fn set_in_home(&self, frame: &Frame, index: usize, value: Value) -> Option<(usize, Value)> {
        let (home, is_borrowed) = self.home_of(frame);
        if journal::logs_changes() && home.runs_users_code() {
            note_special(home, is_borrowed, index, &value);
        }
        if is_borrowed {
            return Some((home.address(), value));
        }
        if !value.is_nil() || home.existing_env().is_some() {
            home.env().replace_special(index, value);
        }
        None
    }

    /// Sets it for `frame`, or else for the caller.
    fn set_special(&mut self, frame: Option<&Frame>, index: usize, value: Value) {
        let borrowed = frame
            .or_else(|| self.ruby_frame())
            .and_then(|frame| self.set_in_home(frame, index, value));
        if let Some((key, value)) = borrowed {
            self.execution.borrowed_specials.entry(key).or_default()[index] = value;
        }
    }

    /// Sets `$~` and `$_` as the running fiber sees them in a frame.
    pub fn show_specials(&mut self, env: &Env, values: [Value; 2]) {
        for (index, value) in values.into_iter().enumerate() {
            self.set_special(Some(env.frame()), index, value);
        }
    }

    /// Gives the caller's `$~` to the frame in which a block was written, so that the block can read it.
    pub fn share_last_match(&mut self, frame: &Frame) {
        self.set_special(Some(frame), LAST_MATCH, self.last_match());
    }

    pub fn last_match(&self) -> Value {
        self.special(LAST_MATCH).unwrap_or_default()
    }

    pub fn set_last_match(&mut self, value: Value) {
        self.set_special(None, LAST_MATCH, value);
    }

    pub fn last_line(&self) -> Value {
        self.special(LAST_LINE).unwrap_or_default()
    }

    pub fn set_last_line(&mut self, value: Value) {
        self.set_special(None, LAST_LINE, value);
    }
}
