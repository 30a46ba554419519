//! The storage of a Range.

use std::cell::{Cell, RefCell};

use crate::runtime::{
    Class, Core, Fault, Kind, Native, Obj, Result, Trace, Tracer, Value, Vm, sym,
};

pub type Range = Obj<RangeData>;

pub struct RangeData {
    ends: RefCell<[Value; 2]>,
    exclusive: Cell<bool>,
}

impl Native for RangeData {
    const NAME: &'static str = "Range";
    const KIND: Kind = Kind::Range;

    fn trace(&self, tracer: &mut Tracer) {
        self.ends.borrow().trace(tracer);
    }
}

impl Range {
    /// `first..last`, or ArgumentError if the two do not compare.
    pub fn new(vm: &mut Vm, first: Value, last: Value, exclusive: bool) -> Result<Self> {
        let range = Self::of_class(Core::Range.get());
        range.initialize(vm, first, last, exclusive)?;
        Ok(range.frozen())
    }

    /// `nil..nil`, waiting for `initialize`.
    pub fn of_class(class: &Class) -> Self {
        Self::wrap(
            class,
            RangeData {
                ends: RefCell::default(),
                exclusive: Cell::new(false),
            },
        )
    }
}

impl RangeData {
    pub fn initialize(
        &self,
        vm: &mut Vm,
        first: Value,
        last: Value,
        exclusive: bool,
    ) -> Result<()> {
        let plain =
            first.as_int().is_some() && last.as_int().is_some() || first.is_nil() || last.is_nil();
        if !plain
            && vm
                .send(&first, sym!("<=>"), std::slice::from_ref(&last))?
                .is_nil()
        {
            let unwind = vm.error(Core::ArgumentError, "bad value for range");
            return Err(unwind.blaming(vm, Fault::Incomparable(first, last)));
        }
        self.ends.replace([first, last]);
        self.exclusive.set(exclusive);
        Ok(())
    }

    pub fn first(&self) -> Value {
        self.ends.borrow()[0].clone()
    }

    pub fn last(&self) -> Value {
        self.ends.borrow()[1].clone()
    }

    pub fn is_exclusive(&self) -> bool {
        self.exclusive.get()
    }

    /// The start and the length that the range selects from a sequence of `length` items; `None` if it
    /// starts before the first. The start may lie past the end, and the length is not clipped.
    pub fn offsets(&self, vm: &mut Vm, length: usize) -> Result<Option<(usize, usize)>> {
        let (first, last) = (self.first(), self.last());
        let from_end = |index: i64| {
            if index < 0 {
                index + length as i64
            } else {
                index
            }
        };
        let start = if first.is_nil() {
            0
        } else {
            from_end(vm.convert_to_i64(&first)?)
        };
        let end = match last.is_nil() {
            true => length as i64,
            false => {
                from_end(vm.convert_to_i64(&last)?).saturating_add(i64::from(!self.is_exclusive()))
            }
        };
        Ok((start >= 0).then(|| (start as usize, end.saturating_sub(start).max(0) as usize)))
    }

    /// The indices that `sequence[range]` reads; `None` where that gives nil.
    pub fn indices(&self, vm: &mut Vm, length: usize) -> Result<Option<std::ops::Range<usize>>> {
        let offsets = self
            .offsets(vm, length)?
            .filter(|&(start, _)| start <= length);
        Ok(offsets.map(|(start, count)| start..start + count.min(length - start)))
    }
}
