//! A call site whose keywords are written out, which needs no Hash when the method names them.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use smallvec::SmallVec;

use super::binder::{Keywords, fill_defaults};
use super::{Activation, Args, Block, CallSite, Code, Frame, Result};
use crate::runtime::{MethodBody, Sym, Value, Vm};

/// The last values of each call are those of the keywords.
pub struct KeywordSite {
    site: CallSite,
    names: Box<[Sym]>,
    /// The first code called that takes each value into a slot of its own, and those slots.
    known: RefCell<Weak<Code>>,
    slots: Cell<[u8; Self::MOST_PLACED]>,
}

impl KeywordSite {
    const MOST_PLACED: usize = 8;

    pub fn new(site: CallSite, names: Vec<Sym>) -> Self {
        Self {
            site,
            names: names.into(),
            known: RefCell::default(),
            slots: Cell::default(),
        }
    }

    /// `call_with`, by a quick way if the values' slots are known.
    #[inline(always)]
    pub fn call<const N: usize>(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        receiver: &Value,
        values: [Value; N],
        block: Option<Block>,
    ) -> Result<Value> {
        frame.set_site(self.site.span);
        if let Ok(method) = self.site.method(vm, frame, receiver)
            && let MethodBody::Ruby { code, .. } = &method.body
            && let code = code.get()
            && self.known.borrow().as_ptr() == Rc::as_ptr(code)
        {
            let result =
                Activation::of_method(code, &method, receiver).enter(vm, block, |vm, frame| {
                    for (value, slot) in values.into_iter().zip(self.slots.get()) {
                        frame.set_local(slot.into(), value);
                    }
                    let parameters = &code.parameters;
                    if N < parameters.block_slot() {
                        let given = N - self.names.len() - parameters.required;
                        let keywords = Keywords::Listed(&self.names, &[]);
                        if vm
                            .deeper(|vm| fill_defaults(vm, parameters, frame, given, keywords))
                            .is_err()
                        {
                            return vm.land_return(frame);
                        }
                    }
                    vm.run_body(code, frame)
                });
            return vm.mark_result(result, Some(&method), receiver);
        }
        self.call_with(vm, frame, receiver, Args::new(&values).with_block(block))
    }

    pub fn call_with(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        receiver: &Value,
        args: Args,
    ) -> Result<Value> {
        frame.set_site(self.site.span);
        let (positional, values) = args.values.split_at(args.values.len() - self.names.len());
        let keywords = Keywords::Listed(&self.names, values);
        if let Ok(method) = self.site.method(vm, frame, receiver)
            && let MethodBody::Ruby { code, .. } = &method.body
            && let code = code.get()
            && code.parameters.takes_keywords()
        {
            let activation = Activation::of_method(code, &method, receiver);
            if self.known.borrow().strong_count() == 0
                && activation.accepts(positional.len(), keywords)
            {
                self.learn(code, positional.len());
            }
            let result = activation.bind(
                vm,
                Args {
                    values: positional,
                    ..args
                },
                keywords,
            );
            return vm.mark_result(result, Some(&method), receiver);
        }
        let mut values: SmallVec<[Value; 4]> = positional.iter().cloned().collect();
        values.push(keywords.to_hash().into());
        self.site.call_with(
            vm,
            frame,
            receiver,
            Args {
                values: &values,
                keywords: true,
                ..args
            },
        )
    }

    /// Notes the slots in code that accepts the call, unless it has a parameter that collects or converts.
    fn learn(&self, code: &Rc<Code>, positional: usize) -> Option<()> {
        let parameters = &code.parameters;
        let is_plain = !(parameters.rest || parameters.keyword_rest)
            && parameters.post == 0
            && (!parameters.block || parameters.block_is_lazy);
        let mut slots = is_plain.then_some([0; Self::MOST_PLACED])?;
        for index in 0..positional + self.names.len() {
            let slot = match index.checked_sub(positional) {
                Some(at) => {
                    let mut keywords = parameters.keywords.iter();
                    parameters.keyword_slot()
                        + keywords.position(|keyword| keyword.name == self.names[at])?
                }
                None => index,
            };
            *slots.get_mut(index)? = slot.try_into().ok()?;
        }
        self.slots.set(slots);
        self.known.replace(Rc::downgrade(code));
        Some(())
    }
}
