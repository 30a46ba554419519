//! Matching the arguments of a call to the parameters of Ruby code.

use super::{Activation, Args, Frame, Parameters, Result, Unwind};
use crate::runtime::{Array, Core, Fault, Hash, Sym, Value, Vm};

/// The keywords of a call.
#[derive(Clone, Copy)]
pub(super) enum Keywords<'a> {
    Hash(&'a Hash),
    /// Written out at the call site, so that no Hash need be made. No name repeats.
    Listed(&'a [Sym], &'a [Value]),
}

impl Keywords<'_> {
    pub(super) const NONE: Self = Self::Listed(&[], &[]);

    #[inline]
    fn get(self, name: Sym) -> Option<Value> {
        match self {
            Self::Hash(hash) => hash.get_symbol(name),
            Self::Listed(names, values) => names
                .iter()
                .position(|&own| own == name)
                .map(|at| values[at].clone()),
        }
    }

    #[inline]
    fn contains(self, name: Sym) -> bool {
        match self {
            Self::Hash(hash) => hash.get_symbol(name).is_some(),
            Self::Listed(names, _) => names.contains(&name),
        }
    }

    fn len(self) -> usize {
        match self {
            Self::Hash(hash) => hash.len(),
            Self::Listed(names, _) => names.len(),
        }
    }

    pub(super) fn to_hash(self) -> Hash {
        match self {
            Self::Hash(hash) => hash.copy(),
            Self::Listed(names, values) => {
                let hash = Hash::with_capacity(names.len());
                names
                    .iter()
                    .zip(values)
                    .for_each(|(&name, value)| hash.set_symbol(name, value));
                hash
            }
        }
    }

    /// Those that no parameter names.
    fn leftovers(self, vm: &mut Vm, parameters: &Parameters) -> Result<Hash> {
        let rest = self.to_hash();
        for keyword in &parameters.keywords {
            rest.delete(vm, &keyword.name.into())?;
        }
        Ok(rest)
    }
}

impl Activation<'_> {
    /// Runs the code with any arguments.
    pub fn run(self, vm: &mut Vm, args: Args) -> Result<Value> {
        let parameters = &self.code.parameters;
        match args.split_keywords() {
            (positional, Some(hash)) if parameters.takes_keywords() => self.bind(
                vm,
                Args::new(positional).with_block(args.block),
                Keywords::Hash(hash),
            ),
            (_, Some(_)) if parameters.refuses_keywords => Err(self.refuse(vm, args, |vm| {
                vm.error(Core::ArgumentError, "no keywords accepted")
            })),
            (positional, Some(hash)) if parameters.ruby2_keywords.get() => {
                let marked = hash.copy();
                marked.passes_as_keywords.set(true);
                let values = [positional, &[marked.into()]].concat();
                self.bind(
                    vm,
                    Args::new(&values).with_block(args.block),
                    Keywords::NONE,
                )
            }
            _ => self.bind(vm, args, Keywords::NONE),
        }
    }

    pub(super) fn bind(self, vm: &mut Vm, args: Args, keywords: Keywords) -> Result<Value> {
        let parameters = &self.code.parameters;
        let spread;
        let mut values = args.values;
        if let [only] = values
            && parameters.spreads
            && !self.strict
            && keywords.len() == 0
            && let Some(array) = vm.try_to_array(only)?
        {
            spread = array.to_vec();
            values = &spread;
        }
        if !self.accepts(values.len(), keywords) {
            return Err(self.complain(vm, args, keywords));
        }
        self.enter(vm, args.block, |vm, frame| {
            let given_optional = fill_positional(parameters, frame, values);
            if parameters.takes_keywords() {
                fill_keywords(vm, parameters, frame, keywords)?;
                if keywords.len() > 0
                    && parameters.block_slot() == parameters.required + parameters.keywords.len()
                {
                    parameters
                        .sizes_of_keyword_calls
                        .update(|sizes| sizes | size_bit(values.len(), keywords));
                }
            }
            if let Some(block) = args
                .block
                .filter(|_| parameters.block && !parameters.block_is_lazy)
            {
                frame.set_local(parameters.block_slot(), block.to_proc().into());
            }
            if (given_optional < parameters.optional.len() || !parameters.keywords.is_empty())
                && vm
                    .deeper(|vm| fill_defaults(vm, parameters, frame, given_optional, keywords))
                    .is_err()
            {
                return vm.land_return(frame);
            }
            vm.run_body(self.code, frame)
        })
    }

    #[inline]
    fn accepts_count(&self, count: usize) -> bool {
        let parameters = &self.code.parameters;
        let least = parameters.required + parameters.post;
        !self.strict
            || count >= least && (parameters.rest || count <= least + parameters.optional.len())
    }

    #[inline]
    pub(super) fn accepts(&self, count: usize, keywords: Keywords) -> bool {
        let parameters = &self.code.parameters;
        let mut known = 0;
        for keyword in &parameters.keywords {
            match keywords.contains(keyword.name) {
                true => known += 1,
                false if keyword.default.is_none() => return false,
                false => {}
            }
        }
        self.accepts_count(count) && (parameters.keyword_rest || known == keywords.len())
    }

    #[cold]
    fn complain(self, vm: &mut Vm, args: Args, keywords: Keywords) -> Unwind {
        let (message, fault) = match self.complaint(vm, args.values.len(), keywords) {
            Ok(complaint) => complaint,
            Err(unwind) => return unwind,
        };
        let mut values = args.values.to_vec();
        values.extend((keywords.len() > 0).then(|| keywords.to_hash().into()));
        let as_called = Args {
            values: &values,
            keywords: args.keywords || keywords.len() > 0,
            ..args
        };
        self.refuse(vm, as_called, |vm| {
            vm.error(Core::ArgumentError, message).blaming(vm, fault)
        })
    }

    fn complaint(&self, vm: &mut Vm, count: usize, keywords: Keywords) -> Result<(String, Fault)> {
        let parameters = &self.code.parameters;
        let required = parameters
            .keywords
            .iter()
            .filter(|keyword| keyword.default.is_none())
            .map(|key| key.name);
        let missing: Vec<Sym> = required
            .clone()
            .filter(|&name| !keywords.contains(name))
            .collect();
        // Once a call of the same size has worked, Ruby 3.4 looks at the keywords before the count.
        let size_is_known = keywords.len() > 0
            && parameters.sizes_of_keyword_calls.get() & size_bit(count, keywords) != 0;
        if !self.accepts_count(count) && (missing.is_empty() || !size_is_known) {
            let least = parameters.required + parameters.post;
            let most = (!parameters.rest).then_some(least + parameters.optional.len());
            let mut message = Vm::arity_message(count, least, most);
            let names: Vec<String> = required.map(|name| name.to_string()).collect();
            if !names.is_empty() {
                let plural = if names.len() > 1 { "s" } else { "" };
                message.insert_str(
                    message.len() - 1,
                    &format!("; required keyword{plural}: {}", names.join(", ")),
                );
            }
            return Ok((message, Fault::ArgumentCount));
        }
        if !missing.is_empty() {
            let missing: Vec<Value> = missing.into_iter().map(Value::from).collect();
            return Ok((vm.keyword_message("missing", &missing)?, Fault::Keywords));
        }
        let unknown: Vec<Value> = keywords
            .leftovers(vm, parameters)?
            .iter()
            .map(|(key, _)| key)
            .collect();
        Ok((vm.keyword_message("unknown", &unknown)?, Fault::Keywords))
    }
}

fn size_bit(positional: usize, keywords: Keywords) -> u64 {
    1 << (positional + keywords.len()).min(63)
}

/// Returns how many of the optional parameters were given.
#[inline]
fn fill_positional(parameters: &Parameters, frame: &Frame, values: &[Value]) -> usize {
    let spare = values
        .len()
        .saturating_sub(parameters.required + parameters.post);
    let optional = spare.min(parameters.optional.len());
    let (leading, mut others) = values.split_at(values.len().min(parameters.required + optional));
    for (slot, value) in leading.iter().enumerate() {
        frame.set_local(slot, value.clone());
    }
    if parameters.rest {
        let rest;
        (rest, others) = others.split_at(spare - optional);
        frame.set_local(parameters.rest_slot(), Array::from_slice(rest).into());
    }
    for (offset, value) in others.iter().take(parameters.post).enumerate() {
        frame.set_local(parameters.post_slot() + offset, value.clone());
    }
    optional
}

fn fill_keywords(
    vm: &mut Vm,
    parameters: &Parameters,
    frame: &Frame,
    keywords: Keywords,
) -> Result<()> {
    for (slot, keyword) in (parameters.keyword_slot()..).zip(&parameters.keywords) {
        frame.set_local(slot, keywords.get(keyword.name).unwrap_or_default());
    }
    if parameters.keyword_rest {
        frame.set_local(
            parameters.keyword_rest_slot(),
            keywords.leftovers(vm, parameters)?.into(),
        );
    }
    Ok(())
}

pub(super) fn fill_defaults(
    vm: &mut Vm,
    parameters: &Parameters,
    frame: &Frame,
    given: usize,
    keywords: Keywords,
) -> Result<()> {
    for (slot, default) in (parameters.required..)
        .zip(&parameters.optional)
        .skip(given)
    {
        frame.set_local(slot, default.eval(vm, frame)?);
    }
    for (slot, keyword) in (parameters.keyword_slot()..).zip(&parameters.keywords) {
        if let Some(default) = keyword
            .default
            .as_ref()
            .filter(|_| !keywords.contains(keyword.name))
        {
            frame.set_local(slot, default.eval(vm, frame)?);
        }
    }
    Ok(())
}
