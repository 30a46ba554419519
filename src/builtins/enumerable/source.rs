//! Where an Enumerable method gets its elements, and how it hands them to a block.

use crate::runtime::{
    Args, Array, Block, Core, Flow, FromValue, Hash, Method, MethodBody, Result, Trace, Tracer,
    Value, Vm, operators_are_intact, sym,
};

/// What `each` yields at one step.
pub enum Item<'a> {
    One(Value),
    /// A Hash's `[key, value]`, which is made only if something needs it.
    Entry(Value, Value),
    /// None, or more than one.
    Several(&'a [Value]),
}

impl Item<'_> {
    #[inline(always)]
    pub fn value(self) -> Value {
        match self {
            Self::One(value) => value,
            Self::Entry(key, value) => Array::pair(key, value).into(),
            Self::Several(values) => Args::new(values).packed(),
        }
    }

    /// Yields the values as `each` did, so that `|first|` takes the first of several.
    #[inline(always)]
    pub fn spread(&self, vm: &mut Vm, block: Block) -> Result<Value> {
        match self {
            Self::One(value) => block.call1(vm, value.clone()),
            Self::Entry(key, value) => block.call_pair(vm, key.clone(), value.clone()),
            Self::Several(values) => block.call(vm, values),
        }
    }

    /// Yields the values as one element, so that `|all|` takes an Array of several.
    #[inline(always)]
    pub fn offer(&self, vm: &mut Vm, block: Block) -> Result<Value> {
        match self {
            Self::Several(values) if !values.is_empty() && !takes_several(block) => {
                block.call1(vm, Args::new(values).packed())
            }
            _ => self.spread(vm, block),
        }
    }
}

/// Whether the block is a lambda that would refuse an Array in place of its elements.
pub fn takes_several(block: Block) -> bool {
    block.is_lambda() && block.symbol().is_none() && !matches!(block.arity(), -2..=1)
}

/// A receiver that can be walked.
pub trait Source: FromValue + Into<Value> {
    fn walk(&self, vm: &mut Vm, step: impl FnMut(&mut Vm, Item) -> Result<Flow>) -> Result<()>;

    /// How many elements to make room for.
    fn expected(&self) -> usize;

    /// The elements, if they lie in a row and reading them there is the same as walking them.
    fn as_slice<'a>(&'a self, _vm: &'a Vm) -> Option<&'a [Value]> {
        None
    }

    /// `as_slice`, if there are elements and all are small Integers whose operators are their own.
    fn small_integers<'a>(&'a self, vm: &'a Vm) -> Option<impl Iterator<Item = i64>> {
        let elements = self.as_slice(vm).filter(|_| operators_are_intact())?;
        elements.first()?.as_int()?;
        // With no early exit, the tags of many elements are tested at once.
        let all_small = elements
            .iter()
            .fold(true, |all, element| all & element.as_int().is_some());
        all_small.then(|| elements.iter().map(|element| element.bits() as i64 >> 1))
    }

    /// `walk` to the end.
    #[inline(always)]
    fn for_each(
        &self,
        vm: &mut Vm,
        mut step: impl FnMut(&mut Vm, Item) -> Result<()>,
    ) -> Result<()> {
        self.walk(vm, |vm, item| step(vm, item).map(|()| Flow::Next))
    }

    /// The first answer that `step` gives.
    #[inline(always)]
    fn find_map<T>(
        &self,
        vm: &mut Vm,
        mut step: impl FnMut(&mut Vm, Item) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let mut found = None;
        self.walk(vm, |vm, item| {
            found = step(vm, item)?;
            Ok(if found.is_some() {
                Flow::Stop
            } else {
                Flow::Next
            })
        })?;
        Ok(found)
    }

    fn elements(&self, vm: &mut Vm) -> Result<Vec<Value>> {
        let mut elements = Vec::with_capacity(self.expected());
        self.for_each(vm, |vm, item| {
            elements.push(item.value());
            check_growth(vm, elements.len())
        })?;
        Ok(elements)
    }
}

impl Source for Array {
    #[inline(always)]
    fn walk(&self, vm: &mut Vm, mut step: impl FnMut(&mut Vm, Item) -> Result<Flow>) -> Result<()> {
        let mut index = 0;
        while let Some(element) = self.get(index) {
            if let Flow::Stop = step(vm, Item::One(element))? {
                break;
            }
            index += 1;
        }
        Ok(())
    }

    fn expected(&self) -> usize {
        self.len()
    }

    fn as_slice<'a>(&'a self, vm: &'a Vm) -> Option<&'a [Value]> {
        Some(self.items(vm))
    }

    fn elements(&self, _: &mut Vm) -> Result<Vec<Value>> {
        Ok(self.to_vec())
    }
}

impl Source for Hash {
    fn walk(&self, vm: &mut Vm, mut step: impl FnMut(&mut Vm, Item) -> Result<Flow>) -> Result<()> {
        for (key, value) in self.iter() {
            if let Flow::Stop = step(vm, Item::Entry(key, value))? {
                break;
            }
        }
        Ok(())
    }

    fn expected(&self) -> usize {
        self.len()
    }
}

/// Any object with an `each`.
pub struct Collection(pub Value);

impl FromValue for Collection {
    #[inline(always)]
    fn from_value(_: &mut Vm, value: &Value) -> Result<Self> {
        Ok(Self(value.clone()))
    }
}

impl From<Collection> for Value {
    fn from(collection: Collection) -> Self {
        collection.0
    }
}

impl Trace for Collection {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

type Step<'a> = &'a mut dyn FnMut(&mut Vm, Item) -> Result<Flow>;

impl Collection {
    /// The receiver's `each`, if it is the one that `class` was born with.
    pub(super) fn builtin_each(&self, vm: &Vm, class: Core) -> Option<Method> {
        self.0.find_method(sym!("each")).filter(|method| {
            matches!(method.body, MethodBody::Builtin { .. })
                && method.home.same(class.get())
                && method.original_name == sym!("each")
                && !vm.is_tracing()
        })
    }

    /// `walk`, with arguments for `each`.
    #[inline(always)]
    pub fn walk_with(
        &self,
        vm: &mut Vm,
        args: Args,
        mut step: impl FnMut(&mut Vm, Item) -> Result<Flow>,
    ) -> Result<()> {
        if !args.values.is_empty() {
            self.call_each(vm, args, &mut step)
        } else if let Some(array) = self.0.as_array()
            && let Some(each) = self.builtin_each(vm, Core::Array)
        {
            vm.in_place_of(&each, &self.0, |vm| array.walk(vm, step))
        } else {
            self.walk_indirectly(vm, &mut step)
        }
    }

    /// `walk_with` for a method that returns its receiver, and in which an enumerator may be abandoned.
    #[inline(always)]
    pub fn walk_and_return(
        self,
        vm: &mut Vm,
        args: Args,
        step: impl FnMut(&mut Vm, Item) -> Result<Flow>,
    ) -> Result<Value> {
        vm.owning(self, |vm, this| {
            this.walk_with(vm, args, step).map(|()| this.0.clone())
        })
    }

    #[inline(never)]
    fn walk_indirectly(&self, vm: &mut Vm, step: Step) -> Result<()> {
        if let Some(hash) = self.0.as_hash()
            && let Some(each) = self.builtin_each(vm, Core::Hash)
        {
            return vm.in_place_of(&each, &self.0, |vm| hash.walk(vm, step));
        }
        if let Some(numbers) = self.integers()
            && let Some(each) = self.builtin_each(vm, Core::Range)
        {
            return vm.in_place_of(&each, &self.0, |vm| {
                for number in numbers {
                    vm.poll()?;
                    if let Flow::Stop = step(vm, Item::One(Value::int(number)))? {
                        break;
                    }
                }
                Ok(())
            });
        }
        self.call_each(vm, Args::default(), step)
    }

    /// The members, if this is a Range of small Integers.
    fn integers(&self) -> Option<std::ops::Range<i64>> {
        let range = self.0.as_range()?;
        Some(range.first().as_int()?..range.last().as_int()? + i64::from(!range.is_exclusive()))
    }

    #[inline(never)]
    fn call_each(&self, vm: &mut Vm, args: Args, step: Step) -> Result<()> {
        let mut adapter = |vm: &mut Vm, yielded: Args| match yielded.values {
            [only] => step(vm, Item::One(only.clone())),
            several => step(vm, Item::Several(several)),
        };
        vm.iterate(&self.0, sym!("each"), args, &mut adapter)
            .map(drop)
    }
}

impl Source for Collection {
    #[inline(always)]
    fn walk(&self, vm: &mut Vm, step: impl FnMut(&mut Vm, Item) -> Result<Flow>) -> Result<()> {
        self.walk_with(vm, Args::default(), step)
    }

    fn as_slice<'a>(&'a self, vm: &'a Vm) -> Option<&'a [Value]> {
        let array = self.0.as_array()?;
        self.builtin_each(vm, Core::Array).map(|_| array.items(vm))
    }

    fn expected(&self) -> usize {
        let length = self.0.as_array().map(|array| array.len());
        length
            .or_else(|| self.0.as_hash().map(|hash| hash.len()))
            .unwrap_or(0)
    }
}

/// Appends to a result that an endless `each` could make too large.
#[inline(always)]
pub fn gather(vm: &mut Vm, result: &Array, value: Value) -> Result<()> {
    result.push(vm, value);
    check_growth(vm, result.len())
}

/// Asks now and then whether there is memory for a growing result to double.
#[inline(always)]
fn check_growth(vm: &mut Vm, length: usize) -> Result<()> {
    if length.is_multiple_of(1 << 22) {
        vm.check_array_size(length * 2)
    } else {
        Ok(())
    }
}
