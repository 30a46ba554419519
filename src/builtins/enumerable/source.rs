//! Where an Enumerable method gets its elements, and how it hands them to a block.

use crate::runtime::{
    Args, Array, Block, Core, Flow, FromValue, Hash, Memo, Method, MethodBody, Result, Trace,
    Tracer, Value, Vm, operators_are_intact, sym,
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

/// What a walk remembers from one element to the next.
pub trait State: Trace + Clone + 'static {}

impl<S: Trace + Clone + 'static> State for S {}

/// What a walk does with each element. A program's `each` may keep it, so it borrows nothing: it is given the
/// method's block and the walk's state, as a `ClosureBody` is. It gives a `Flow`, or `()` to go on.
pub trait Step<S, R>: Fn(&mut Vm, Option<Block>, &S, Item) -> Result<R> + Copy + 'static {}

impl<S, R, F: Fn(&mut Vm, Option<Block>, &S, Item) -> Result<R> + Copy + 'static> Step<S, R> for F {}

/// The `Step` of a method that must have a block.
#[inline(always)]
pub fn with_its_block<S: 'static, R: 'static>(
    step: impl Fn(&mut Vm, Block, &S, Item) -> Result<R> + Copy + 'static,
) -> impl Step<S, R> {
    move |vm: &mut Vm, block: Option<Block>, state: &S, item: Item| {
        step(vm, block.expect("the walk was given a block"), state, item)
    }
}

/// A receiver that can be walked.
pub trait Source: FromValue + Into<Value> {
    /// Takes `step` for each element, and gives the state that this leaves.
    fn walk<S: State, R: Into<Flow> + 'static>(
        &self,
        vm: &mut Vm,
        block: Option<Block>,
        state: S,
        step: impl Step<S, R>,
    ) -> Result<S>;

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
        all_small.then(|| elements.iter().map(Value::known_int))
    }

    /// `walk`, for a method that must have a block.
    #[inline(always)]
    fn yield_each<S: State, R: Into<Flow> + 'static>(
        &self,
        vm: &mut Vm,
        block: Block,
        state: S,
        step: impl Fn(&mut Vm, Block, &S, Item) -> Result<R> + Copy + 'static,
    ) -> Result<S> {
        self.walk(vm, Some(block), state, with_its_block(step))
    }

    fn elements(&self, vm: &mut Vm) -> Result<Vec<Value>> {
        let elements = Memo::new(Vec::with_capacity(self.expected()));
        self.walk(vm, None, elements, |vm, _, elements, item| {
            let length = elements.change(|elements| {
                elements.push(item.value());
                elements.len()
            });
            check_growth(vm, length)
        })
        .map(Memo::into_inner)
    }
}

impl Source for Array {
    #[inline(always)]
    fn walk<S: State, R: Into<Flow> + 'static>(
        &self,
        vm: &mut Vm,
        block: Option<Block>,
        state: S,
        step: impl Step<S, R>,
    ) -> Result<S> {
        let mut index = 0;
        while let Some(element) = self.get(index) {
            if let Flow::Stop = step(vm, block, &state, Item::One(element))?.into() {
                break;
            }
            index += 1;
        }
        Ok(state)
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

fn walk_hash(
    vm: &mut Vm,
    hash: &Hash,
    mut step: impl FnMut(&mut Vm, Item) -> Result<Flow>,
) -> Result<()> {
    for (key, value) in hash.iter() {
        if let Flow::Stop = step(vm, Item::Entry(key, value))? {
            break;
        }
    }
    Ok(())
}

impl Source for Hash {
    fn walk<S: State, R: Into<Flow> + 'static>(
        &self,
        vm: &mut Vm,
        block: Option<Block>,
        state: S,
        step: impl Step<S, R>,
    ) -> Result<S> {
        walk_hash(vm, self, |vm, item| {
            step(vm, block, &state, item).map(R::into)
        })?;
        Ok(state)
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

    /// `walk`, with arguments for `each`. The block that `step` is given is theirs.
    #[inline(always)]
    pub fn walk_with<S: State, R: Into<Flow> + 'static>(
        &self,
        vm: &mut Vm,
        args: Args,
        state: S,
        step: impl Step<S, R>,
    ) -> Result<S> {
        if args.values.is_empty()
            && let Some(array) = self.0.as_array()
            && let Some(each) = self.builtin_each(vm, Core::Array)
        {
            vm.in_place_of(&each, &self.0, |vm| array.walk(vm, args.block, state, step))
        } else {
            self.walk_indirectly(vm, args, state, step)
        }
    }

    /// `walk_with` for a method that must have a block and returns its receiver. An enumerator may be abandoned in it.
    #[inline(always)]
    pub fn yield_and_return<S: State, R: Into<Flow> + 'static>(
        self,
        vm: &mut Vm,
        args: Args,
        state: S,
        step: impl Fn(&mut Vm, Block, &S, Item) -> Result<R> + Copy + 'static,
    ) -> Result<Value> {
        vm.owning(self, |vm, this| {
            this.walk_with(vm, args, state, with_its_block(step))?;
            Ok(this.0.clone())
        })
    }

    #[inline(never)]
    fn walk_indirectly<S: State, R: Into<Flow> + 'static>(
        &self,
        vm: &mut Vm,
        args: Args,
        state: S,
        step: impl Step<S, R>,
    ) -> Result<S> {
        let take = |vm: &mut Vm, item: Item| step(vm, args.block, &state, item).map(R::into);
        if args.values.is_empty()
            && let Some(walked) = self.walk_builtin(vm, &take)
        {
            return walked.map(|()| state);
        }
        let each = (&self.0, sym!("each"), args);
        vm.iterate(each, args.block, state, move |vm, block, state, yielded| {
            let item = match yielded.values {
                [only] => Item::One(only.clone()),
                several => Item::Several(several),
            };
            step(vm, block, state, item).map(R::into)
        })
        .map(|(_, state)| state)
    }

    /// Walks a Hash or a Range of small Integers, if its `each` is the built-in one.
    #[inline(never)]
    fn walk_builtin(
        &self,
        vm: &mut Vm,
        step: &dyn Fn(&mut Vm, Item) -> Result<Flow>,
    ) -> Option<Result<()>> {
        if let Some(hash) = self.0.as_hash() {
            let each = self.builtin_each(vm, Core::Hash)?;
            return Some(vm.in_place_of(&each, &self.0, |vm| walk_hash(vm, hash, step)));
        }
        let (numbers, each) = (self.integers()?, self.builtin_each(vm, Core::Range)?);
        Some(vm.in_place_of(&each, &self.0, |vm| {
            for number in numbers {
                vm.poll()?;
                if let Flow::Stop = step(vm, Item::One(Value::int(number)))? {
                    break;
                }
            }
            Ok(())
        }))
    }

    /// The members, if this is a Range of small Integers.
    fn integers(&self) -> Option<std::ops::Range<i64>> {
        let range = self.0.as_range()?;
        Some(range.first().as_int()?..range.last().as_int()? + i64::from(!range.is_exclusive()))
    }
}

impl Source for Collection {
    #[inline(always)]
    fn walk<S: State, R: Into<Flow> + 'static>(
        &self,
        vm: &mut Vm,
        block: Option<Block>,
        state: S,
        step: impl Step<S, R>,
    ) -> Result<S> {
        self.walk_with(vm, Args::default().with_block(block), state, step)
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
