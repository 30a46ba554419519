//! A frame: one running call.
//!
//! A frame lives on the native stack, inside the Rust function that runs it, and its locals (its *slots*) lie beside
//! it. So a call allocates nothing. Each frame points to its `caller`, which lets a backtrace be built at any moment,
//! and a block's frame also points to the `outer` one in which the block was written, whose variables it shares.
//!
//! A frame on the stack borrows its receiver, code, method and block from whoever started it. That is sound because
//! calls end in the reverse of the order in which they began, and a frame points only down its own stack or into
//! the heap.
//!
//! A Proc, a binding or an exception can outlive the call. Such a thing holds the frame's *twin*: a copy in the heap
//! that owns all that the frame borrows (see `Env`). The slots move there, and the frame is pointed at them. So no
//! reference to a slot may be kept while Ruby runs: it would go on reading the place that the value has left.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::null;
use std::rc::Rc;

use super::{Args, Block, BlockData, Code, EnvData};
use crate::runtime::{Location, Method, MethodBody, MethodData, Scope, Value, Vm, sym};
use crate::syntax::Span;

/// On the stack, a frame holds a count only on `env` and on the values in its slots.
pub struct Frame {
    /// The locals. For a builtin or a refused call, the arguments.
    pub(super) slots: Cell<*mut Value>,
    pub(super) this: ManuallyDrop<Value>,
    /// Null for a builtin.
    pub(super) code: *const Code,
    /// Null unless this is the frame of a method itself.
    pub(super) method: *const MethodData,
    pub(super) block: *const BlockData,
    /// For a block or an `eval`: the frame in which it was written.
    pub(super) outer: *const Frame,
    pub(super) caller: *const Frame,
    /// The twin on the heap, if there is one. In the twin, itself.
    pub(super) env: Cell<*const EnvData>,
    /// What the frame is evaluating: the name or operator of its latest call.
    pub(super) site: Cell<Span>,
    /// Flags, and above them the number of raw arguments.
    pub(super) info: u64,
}

/// `return` stops here: a method or a lambda.
pub(super) const RETURNS: u64 = 1;
/// The slots are the caller's arguments, as they came.
pub(super) const RAW_ARGUMENTS: u64 = 2;
pub(super) const KEYWORDS: u64 = 4;
/// The call site holds a count on the method, and one on each raw argument. Only the collector needs to know.
pub(super) const SITE_HOLDS_CALL: u64 = 8;
/// The call site holds a count on the receiver too.
pub(super) const SITE_HOLDS_RECEIVER: u64 = 16;
const COUNT_SHIFT: u32 = 8;

impl Frame {
    /// A frame for a builtin, or for Ruby code that refuses its arguments.
    #[inline(always)]
    pub(super) fn raw(vm: &Vm, method: *const MethodData, this: &Value, args: Args) -> Self {
        Self {
            slots: Cell::new(args.values.as_ptr().cast_mut()),
            // SAFETY: the caller holds the receiver until the frame is gone.
            this: unsafe { this.uncounted() },
            code: null(),
            method,
            block: Block::to_pointer(args.block),
            outer: null(),
            caller: vm.execution.frame,
            env: Cell::new(null()),
            site: Cell::new(Span::default()),
            info: (args.values.len() as u64) << COUNT_SHIFT
                | RAW_ARGUMENTS
                | if args.keywords { KEYWORDS } else { 0 },
        }
    }

    #[inline(always)]
    pub fn this(&self) -> &Value {
        &self.this
    }

    #[inline(always)]
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self) as usize
    }

    #[inline(always)]
    pub fn code(&self) -> Option<&Code> {
        // SAFETY: whatever started the frame keeps its code alive.
        unsafe { self.code.as_ref() }
    }

    pub fn shared_code(&self) -> Option<Rc<Code>> {
        // SAFETY: all code lives in an `Rc`.
        (!self.code.is_null()).then(|| unsafe { Code::share(self.code) })
    }

    /// The block that was passed to this very frame.
    #[inline(always)]
    pub fn block(&self) -> Option<Block<'_>> {
        // SAFETY: the caller keeps the block alive, and a twin holds a count on it.
        unsafe { self.block.as_ref() }.map(Block)
    }

    #[inline(always)]
    pub fn outer(&self) -> Option<&Frame> {
        // SAFETY: a block runs only while its outer frame, or that frame's twin, is alive.
        unsafe { self.outer.as_ref() }
    }

    /// The frame that is `depth` blocks out. Lowering has counted that there is one.
    #[inline(always)]
    pub fn up(&self, depth: usize) -> &Frame {
        let mut frame = self;
        for _ in 0..depth {
            debug_assert!(!frame.outer.is_null());
            // SAFETY: as for `outer`, and the depth comes from the nesting of the code.
            frame = unsafe { &*frame.outer };
        }
        frame
    }

    /// This frame and those in which it was written.
    pub fn outwards(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(Some(self), |frame| frame.outer())
    }

    /// The frame of the method, class body or file in which this one's code stands.
    pub fn home(&self) -> &Frame {
        self.outwards().last().unwrap_or(self)
    }

    /// The method whose frame this very one is.
    #[inline]
    pub fn own_method(&self) -> Option<Method> {
        // SAFETY: whatever started the frame holds a count on its method.
        (!self.method.is_null()).then(|| unsafe { Method::containing(self.method) })
    }

    /// The nearest frame outwards that is a method's, be it by `define_method`.
    #[inline]
    pub fn method_frame(&self) -> Option<&Frame> {
        self.outwards().find(|frame| !frame.method.is_null())
    }

    /// The method that `__method__` and `super` mean here.
    pub fn method(&self) -> Option<Method> {
        self.method_frame()?.own_method()
    }

    /// The lexical scope of the code that runs here.
    pub fn scope(&self) -> Scope {
        let of_frame = |frame: &Frame| {
            frame
                .own_scope()
                .or_else(|| match &frame.own_method()?.body {
                    MethodBody::Ruby { scope, .. } => Some(scope.clone()),
                    _ => None,
                })
        };
        self.outwards()
            .find_map(of_frame)
            .unwrap_or_else(Scope::top)
    }

    /// The scope that this very frame opened, as a class body or `class_eval` does.
    pub fn own_scope(&self) -> Option<Scope> {
        self.existing_env()?.scope()
    }

    /// The scope whose default visibility applies here: none inside a method's own body.
    pub fn visibility_scope(&self) -> Option<Scope> {
        self.outwards().find_map(Frame::own_scope)
    }

    /// Whether `return` stops at this frame.
    pub fn is_lambda_or_method(&self) -> bool {
        self.info & RETURNS != 0
    }

    /// Whether this frame has arguments as they came, and no locals.
    pub fn has_raw_arguments(&self) -> bool {
        self.info & RAW_ARGUMENTS != 0
    }

    /// The arguments of a builtin or a refused call; none for other frames.
    #[inline(always)]
    pub fn args(&self) -> Args<'_> {
        // SAFETY: the count is zero unless the slots are the caller's arguments.
        let values = unsafe {
            std::slice::from_raw_parts(self.slots.get(), (self.info >> COUNT_SHIFT) as usize)
        };
        Args {
            values,
            keywords: self.info & KEYWORDS != 0,
            block: self.block(),
        }
    }

    /// Whether the frame leaves no line in a backtrace.
    pub fn is_hidden(&self) -> bool {
        // Ruby does `list[index]` with no call, unless there are two indices or the index is a String literal.
        let is_called = |method: &Method| {
            self.this().as_array().is_some()
                && method.original_name == sym!("[]")
                && !matches!(self.args().values, [index] if index.as_str().is_none())
        };
        self.code.is_null()
            && self.own_method().is_none_or(|method| match method.body {
                MethodBody::Builtin { hidden, .. } => hidden && !is_called(&method),
                _ => true,
            })
    }

    #[inline(always)]
    pub fn site(&self) -> Span {
        self.site.get()
    }

    #[inline(always)]
    pub fn set_site(&self, site: Span) {
        self.site.set(site);
    }

    /// Where a frame of Ruby code has got to.
    pub fn location(&self) -> Option<Location> {
        let code = self.code()?;
        let span = if self.site() == Span::default() {
            code.span
        } else {
            self.site()
        };
        Some(Location {
            source: code.source.clone(),
            span,
        })
    }

    #[inline(always)]
    fn slot(&self, index: usize) -> *mut Value {
        debug_assert!(
            !self.has_raw_arguments() && self.code().is_some_and(|code| index < code.names.len())
        );
        // SAFETY: indices come from the frame's own code, which has a slot for each.
        unsafe { self.slots.get().add(index) }
    }

    #[inline(always)]
    pub fn local(&self, index: usize) -> Value {
        // SAFETY: the slot is initialised, and the reference is given up at once.
        unsafe { (*self.slot(index)).clone() }
    }

    /// A local without a count.
    ///
    /// # Safety
    /// The result must not be used after the local has been assigned.
    #[inline(always)]
    pub unsafe fn peek(&self, index: usize) -> ManuallyDrop<Value> {
        // SAFETY: by the contract above.
        unsafe { (*self.slot(index)).uncounted() }
    }

    #[inline(always)]
    pub fn set_local(&self, index: usize, value: Value) {
        drop(self.replace_local(index, value));
    }

    #[inline(always)]
    pub fn replace_local(&self, index: usize, value: Value) -> Value {
        // SAFETY: the slot is initialised, and no reference to one is ever kept.
        unsafe { self.slot(index).replace(value) }
    }

    /// Whether the two are the same frame, or twins.
    pub fn is_twin_of(&self, other: &Frame) -> bool {
        std::ptr::eq(self, other) || !self.env.get().is_null() && self.env == other.env
    }
}

impl Vm {
    /// The running frames of this fiber, innermost first. Within a builtin, the first is its own.
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.execution.frames()
    }

    /// The innermost frame of Ruby code: within a builtin, the one that called it.
    pub fn ruby_frame(&self) -> Option<&Frame> {
        self.frames().find(|frame| !frame.has_raw_arguments())
    }

    /// Where the program has got to, leaving out the Ruby that implements the core.
    pub fn location(&self) -> Option<Location> {
        self.frames()
            .filter_map(Frame::location)
            .find(|location| !location.source.internal)
    }
}

impl crate::runtime::Execution {
    /// The frames of a fiber that is running or suspended, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        // SAFETY: a frame unlinks itself before it goes, and its caller outlives it.
        std::iter::successors(unsafe { self.frame.as_ref() }, |frame| unsafe {
            frame.caller.as_ref()
        })
    }
}
