//! Starting and ending a frame of Ruby code.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::hint::cold_path;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ptr::{self, null};

use super::binder::{Keywords, fill_defaults};
use super::frame::RETURNS;
use super::{Args, Block, Code, CodeKind, Env, Frame, Result, stack};
use crate::runtime::{Array, Event, Hash, Method, MethodData, Scope, Value, Vm};
use crate::syntax::Span;

/// Code with up to this many slots can be entered the quickest way.
pub(super) const INLINE_SLOTS: usize = 14;
/// Code with up to this many keeps them in its native frame.
pub(super) const ROOMY_SLOTS: usize = 32;

/// Room for the slots of a frame.
struct Room(MaybeUninit<[Value; ROOMY_SLOTS]>);

impl Room {
    /// The first `count` slots, all nil, if there are so many.
    #[inline(always)]
    fn clear(&mut self, count: usize) -> Option<&mut [ManuallyDrop<Value>]> {
        let slots = self.0.as_mut_ptr().cast::<Value>();
        // SAFETY: all writes are within the room, and they cover the slice.
        unsafe {
            (0..INLINE_SLOTS).for_each(|index| slots.add(index).write(Value::NIL));
            if count > INLINE_SLOTS {
                cold_path();
                (INLINE_SLOTS..ROOMY_SLOTS).for_each(|index| slots.add(index).write(Value::NIL));
            }
            (count <= ROOMY_SLOTS).then(|| std::slice::from_raw_parts_mut(slots.cast(), count))
        }
    }
}

/// All that a run of some code needs, but for its arguments.
#[derive(Clone, Copy)]
pub struct Activation<'a> {
    pub code: &'a Code,
    pub this: &'a Value,
    pub method: Option<&'a Method>,
    /// For a block or an `eval`: the frame in which it was written.
    pub outer: Option<&'a Frame>,
    /// Whether it takes arguments and `return` as a method does.
    pub strict: bool,
    /// A lexical scope of its own.
    pub scope: Option<&'a Scope>,
}

impl<'a> Activation<'a> {
    #[inline(always)]
    pub fn of_method(code: &'a Code, method: &'a Method, this: &'a Value) -> Self {
        Self {
            code,
            this,
            method: Some(method),
            outer: None,
            strict: true,
            scope: None,
        }
    }

    #[inline(always)]
    fn method_pointer(&self) -> *const MethodData {
        self.method.map_or(null(), |method| &raw const **method)
    }

    #[inline(always)]
    fn frame(&self, vm: &Vm, slots: *mut Value, block: Option<Block>) -> Frame {
        Frame {
            slots: Cell::new(slots),
            // SAFETY: the activation borrows the receiver for longer than the frame lives.
            this: unsafe { self.this.uncounted() },
            code: self.code,
            method: self.method_pointer(),
            block: Block::to_pointer(block),
            outer: self.outer.map_or(null(), ptr::from_ref),
            caller: vm.execution.frame,
            env: Cell::new(null()),
            site: Cell::new(Span::default()),
            info: if self.strict { RETURNS } else { 0 },
        }
    }

    /// The quickest way in, for code that has a `quick_arity`: the arguments become the first slots.
    #[inline(always)]
    pub(super) fn run_quickly<const N: usize>(
        self,
        vm: &mut Vm,
        args: [Value; N],
        block: Option<Block>,
    ) -> Result<Value> {
        self.run_for_site(vm, args, block, 0)
    }

    /// `run_quickly`, with the flags that say which counts a call site holds.
    #[inline(always)]
    pub(super) fn run_for_site<const N: usize>(
        self,
        vm: &mut Vm,
        args: [Value; N],
        block: Option<Block>,
        held: u64,
    ) -> Result<Value> {
        const FEW: usize = 4;
        const { assert!(N + FEW <= INLINE_SLOTS) };
        let mut storage = MaybeUninit::<[Value; INLINE_SLOTS]>::uninit();
        let slots = storage.as_mut_ptr().cast::<Value>();
        let count = self.code.names.len();
        debug_assert!(N <= count && count <= INLINE_SLOTS);
        // SAFETY: all writes are within the storage, and they cover the code's slots.
        unsafe {
            for (index, value) in args.into_iter().enumerate() {
                slots.add(index).write(value);
            }
            (N..N + FEW).for_each(|index| slots.add(index).write(Value::NIL));
            if count > N + FEW {
                cold_path();
                (N + FEW..INLINE_SLOTS).for_each(|index| slots.add(index).write(Value::NIL));
            }
        }
        let mut frame = self.frame(vm, slots, block);
        frame.info |= held;
        vm.execution.frame = &raw const frame;
        let result = vm.run_body(self.code, &frame);
        // SAFETY: the frame is done. It has `N` slots or more, and `FEW` more are initialised.
        unsafe {
            if !frame.env.get().is_null() {
                cold_path();
                return vm.leave_twin(&frame, result);
            }
            vm.execution.frame = frame.caller;
            // A loop would take a branch or two for each slot.
            (0..N).for_each(|index| slots.add(index).drop_in_place());
            if count > N {
                (N..N + 2).for_each(|index| slots.add(index).drop_in_place());
                if count > N + 2 {
                    cold_path();
                    (N + 2..count).for_each(|index| slots.add(index).drop_in_place());
                }
            }
        }
        result
    }

    /// `run_quickly`, for as many arguments as the code's `quick_arity`, which the caller keeps.
    #[inline(always)]
    pub(super) fn run_copying(self, vm: &mut Vm, args: Args) -> Result<Value> {
        let mut slots = [const { ManuallyDrop::new(Value::NIL) }; INLINE_SLOTS];
        for (slot, value) in slots.iter_mut().zip(args.values) {
            *slot = ManuallyDrop::new(value.clone());
        }
        let frame = self.frame(vm, slots.as_mut_ptr().cast(), args.block);
        vm.execution.frame = &raw const frame;
        let result = vm.run_body(self.code, &frame);
        // SAFETY: the frame is done.
        unsafe { vm.leave(&frame, self.code.names.len(), result) }
    }

    /// The way in for a strict call with one of the code's `simple_counts` of arguments, and no keywords.
    #[inline(always)]
    pub(super) fn run_with_defaults(
        self,
        vm: &mut Vm,
        args: impl IntoIterator<Item = Value>,
        block: Option<Block>,
        held: u64,
    ) -> Result<Value> {
        let mut room = Room(MaybeUninit::uninit());
        let slots = room
            .clear(self.code.names.len())
            .expect("code with `simple_counts` fits");
        let (parameters, mut args) = (&self.code.parameters, args.into_iter());
        let mut fill = |slot: usize, value: Value| slots[slot] = ManuallyDrop::new(value);
        let mut given = 0;
        while given < parameters.rest_slot()
            && let Some(value) = args.next()
        {
            fill(given, value);
            given += 1;
        }
        if parameters.rest {
            fill(parameters.rest_slot(), args.collect::<Array>().into());
        }
        if parameters.keyword_rest {
            fill(parameters.keyword_rest_slot(), Hash::new().into());
        }
        let mut frame = self.frame(vm, slots.as_mut_ptr().cast(), block);
        frame.info |= held;
        vm.execution.frame = &raw const frame;
        let result = if given < parameters.rest_slot() || !parameters.keywords.is_empty() {
            self.fill_defaults_and_run(vm, &frame, given - parameters.required)
        } else {
            vm.run_body(self.code, &frame)
        };
        // SAFETY: the frame is done.
        unsafe { vm.leave(&frame, self.code.names.len(), result) }
    }

    #[inline(never)]
    fn fill_defaults_and_run(&self, vm: &mut Vm, frame: &Frame, given: usize) -> Result<Value> {
        let parameters = &self.code.parameters;
        match vm.deeper(|vm| fill_defaults(vm, parameters, frame, given, Keywords::NONE)) {
            Ok(()) => vm.run_body(self.code, frame),
            Err(_) => vm.land_return(frame),
        }
    }

    /// Starts a frame whose slots are all nil, and runs `body` in it.
    #[inline(always)]
    pub(super) fn enter(
        self,
        vm: &mut Vm,
        block: Option<Block>,
        body: impl FnOnce(&mut Vm, &Frame) -> Result<Value>,
    ) -> Result<Value> {
        let count = self.code.names.len();
        let (mut room, mut spilled) = (Room(MaybeUninit::uninit()), Vec::new());
        let slots = room.clear(count).unwrap_or_else(|| {
            spilled.resize_with(count, ManuallyDrop::default);
            &mut spilled
        });
        let frame = self.frame(vm, slots.as_mut_ptr().cast(), block);
        vm.execution.frame = &raw const frame;
        if let Some(scope) = self.scope {
            frame.env().set_scope(scope.clone());
        }
        let result = body(vm, &frame);
        // SAFETY: the frame is done.
        unsafe { vm.leave(&frame, count, result) }
    }

    /// Runs code that has no parameters. `started` sees its frame first.
    pub fn run_with(self, vm: &mut Vm, started: impl FnOnce(&mut Vm, &Frame)) -> Result<Value> {
        self.enter(vm, None, |vm, frame| {
            started(vm, frame);
            vm.run_body(self.code, frame)
        })
    }

    /// Raises from a frame of this code that shows the arguments which it would not take.
    #[cold]
    pub(super) fn refuse(
        self,
        vm: &mut Vm,
        args: Args,
        raise: impl FnOnce(&mut Vm) -> super::Unwind,
    ) -> super::Unwind {
        let raw = Frame::raw(vm, self.method_pointer(), self.this, args);
        let frame = Frame {
            code: self.code,
            outer: self.outer.map_or(null(), ptr::from_ref),
            ..raw
        };
        vm.execution.frame = &raw const frame;
        let unwind = raise(vm);
        vm.execution.frame = frame.caller;
        unwind
    }
}

impl Vm {
    #[inline(always)]
    pub(super) fn run_body(&mut self, code: &Code, frame: &Frame) -> Result<Value> {
        if stack::needs_attention(frame.address()) {
            return self.run_body_attentively(code, frame);
        }
        match code.body.eval(self, frame) {
            Ok(value) => Ok(value),
            Err(_) => {
                cold_path();
                self.land_return(frame)
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn run_body_attentively(&mut self, code: &Code, frame: &Frame) -> Result<Value> {
        let events = match code.kind {
            CodeKind::Method => Some((Event::Call, Event::Return)),
            CodeKind::Block => Some((Event::BlockCall, Event::BlockReturn)),
            CodeKind::Class => Some((Event::Class, Event::End)),
            CodeKind::Top | CodeKind::Eval => None,
        };
        let run = |vm: &mut Vm| {
            vm.attend(frame, events, |vm| {
                code.body.eval(vm, frame).or_else(|_| vm.land_return(frame))
            })
        };
        // A block that `define_method` has made a method of is heard of as both.
        if self.is_tracing() && code.kind == CodeKind::Block && !frame.method.is_null() {
            return self.attend(frame, Some((Event::Call, Event::Return)), run);
        }
        run(self)
    }

    /// What a tracer hears that a frame gave: its result, or the value of its own `break`.
    fn traced_value(&self, frame: &Frame, result: &Result<Value>) -> Value {
        let is_outer = |address: usize| {
            let mut frames = self.frames().filter(|it| it.address() == address);
            frames.any(|it| frame.outer().is_some_and(|outer| outer.is_twin_of(it)))
        };
        match result.as_ref().map_err(|unwind| self.pending_jump(unwind)) {
            Ok(value) => value.clone(),
            Err(super::Jump::Break { frame, value }) if is_outer(*frame) => value.clone(),
            Err(_) => Value::NIL,
        }
    }

    /// Runs the body of a frame with interrupts served, enough stack, and a tracer told of its start and end.
    pub(super) fn attend(
        &mut self,
        frame: &Frame,
        events: Option<(Event, Event)>,
        body: impl FnOnce(&mut Vm) -> Result<Value>,
    ) -> Result<Value> {
        if stack::is_exhausted() {
            // The call never starts, so the error is its caller's.
            self.execution.frame = frame.caller;
            return Err(self.stack_overflow());
        }
        self.deeper(|vm| {
            vm.poll()?;
            let Some((start, end)) = events.filter(|_| vm.is_tracing()) else {
                return body(vm);
            };
            vm.trace(start, &Value::NIL)?;
            let result = body(vm);
            // An error or a `throw` leaves from where the frame stands.
            if let Some(code) = frame.code().filter(|_| result.is_ok()) {
                frame.set_site(Span {
                    start: code.span.end.saturating_sub(1),
                    end: code.span.end,
                });
            }
            let value = vm.traced_value(frame, &result);
            vm.ensure(result, |vm| vm.trace(end, &value))
        })
    }

    /// # Safety
    /// `frame` must be the innermost, with `count` slots, and must not be used again.
    #[inline(always)]
    unsafe fn leave(
        &mut self,
        frame: &Frame,
        count: usize,
        result: Result<Value>,
    ) -> Result<Value> {
        // SAFETY: the frame owns either a count on its twin or the values in its slots.
        unsafe {
            if !frame.env.get().is_null() {
                cold_path();
                return self.leave_twin(frame, result);
            }
            self.execution.frame = frame.caller;
            let slots = frame.slots.get();
            (0..count).for_each(|index| slots.add(index).drop_in_place());
        }
        result
    }

    /// `leave`, for a frame that has a twin. A debugger gives one to each frame whose end it waits for.
    #[inline(never)]
    unsafe fn leave_twin(&mut self, frame: &Frame, mut result: Result<Value>) -> Result<Value> {
        if Self::observes_ends() {
            result = self.observe_end(frame, result);
        }
        self.execution.frame = frame.caller;
        // SAFETY: the frame owns a count on its twin.
        unsafe { Env::taking_over(frame.env.get()) }.outlive_frame();
        result
    }
}
