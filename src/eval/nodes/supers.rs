//! `super`.

use super::arguments::{Arguments, BlockSource, Values, take_marked_keywords};
use crate::runtime::{Args, CodeKind, Frame, Hash, MissingReason, Node, Result, Value, Vm, raise};
use crate::syntax::Span;

pub struct Super {
    /// `None` passes on the method's parameters.
    arguments: Option<Arguments>,
    /// `None` passes on the method's block.
    block: BlockSource,
    span: Span,
}

impl Super {
    pub fn new(arguments: Option<Arguments>, block: BlockSource, span: Span) -> Self {
        Self {
            arguments,
            block,
            span,
        }
    }
}

impl Node for Super {
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        frame.set_site(self.span);
        let Some((method_frame, current)) = frame.method_frame().zip(frame.method()) else {
            raise!(vm, RuntimeError, "super called outside of method");
        };
        let this = frame.this();
        if !this.same(method_frame.this()) && !current.home.is_module() && !this.is_a(&current.home)
        {
            let (given, expected) = (this.class_name(), current.home.display_name());
            raise!(
                vm,
                TypeError,
                "self has wrong type to call super in this context: {given} (expected {expected})"
            );
        }
        let mut values = Values::new();
        let keywords = match &self.arguments {
            Some(arguments) => arguments.collect(vm, frame, &mut values)?,
            None => collect_parameters(vm, method_frame, &mut values)?,
        };
        self.block.with(vm, frame, |vm, block| {
            let block = if matches!(self.block, BlockSource::None) {
                frame.home().block()
            } else {
                block
            };
            let args = Args {
                values: &values,
                keywords,
                block,
            };
            frame.set_site(self.span);
            match this.dispatch_class().find_super_method(&current) {
                Some(next) => {
                    let result = vm.invoke(&next, this, args);
                    vm.mark_result(result, Some(&next), this)
                }
                None => vm.call_missing(this, current.original_name, args, MissingReason::Super),
            }
        })
    }
}

/// The present values of a method's parameters, as arguments. Returns whether the last is keywords.
fn collect_parameters(vm: &mut Vm, frame: &Frame, values: &mut Values) -> Result<bool> {
    let Some(code) = frame.code().filter(|code| code.kind == CodeKind::Method) else {
        raise!(
            vm,
            RuntimeError,
            "implicit argument passing of super from method defined by define_method() is not supported. \
             Specify all arguments explicitly."
        );
    };
    let parameters = &code.parameters;
    values.extend((0..parameters.rest_slot()).map(|slot| frame.local(slot)));
    if parameters.rest {
        values.extend(vm.splat(&frame.local(parameters.rest_slot()))?.iter());
    }
    values
        .extend((parameters.post_slot()..parameters.keyword_slot()).map(|slot| frame.local(slot)));
    let keywords = if parameters.takes_keywords() {
        let rest = parameters
            .keyword_rest
            .then(|| frame.local(parameters.keyword_rest_slot()));
        let hash = rest.map_or_else(
            || Ok(Hash::new()),
            |rest| vm.convert_to_hash(&rest).map(|hash| hash.copy()),
        )?;
        for (slot, keyword) in (parameters.keyword_slot()..).zip(&parameters.keywords) {
            hash.set_symbol(keyword.name, frame.local(slot));
        }
        Some(hash)
    } else if parameters.rest && parameters.post == 0 {
        take_marked_keywords(values)
    } else {
        None
    };
    let Some(keywords) = keywords.filter(|hash| !hash.is_empty()) else {
        return Ok(false);
    };
    values.push(keywords.into());
    Ok(true)
}
