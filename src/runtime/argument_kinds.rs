//! Readers for the kinds of argument that builtins of many classes take.

use super::{Block, Result, Value, Vm, raise};

/// An argument for a C `int`.
pub fn convert_to_int(vm: &mut Vm, value: &Value) -> Result<i32> {
    let number = vm.convert_to_i64(value)?;
    let Ok(narrow) = i32::try_from(number) else {
        let size = if number < 0 { "small" } else { "big" };
        raise!(
            vm,
            RangeError,
            "integer {number} too {size} to convert to 'int'"
        );
    };
    Ok(narrow)
}

/// A keyword that must be true or false.
pub fn boolean_option(vm: &mut Vm, name: &str, value: &Value) -> Result<bool> {
    if value.is_truthy() && !value.same(&Value::TRUE) {
        let shown = vm.inspect_text(value)?;
        raise!(
            vm,
            ArgumentError,
            "expected true or false as {name}: {shown}"
        );
    }
    Ok(value.is_truthy())
}

/// The block of a method that makes a Proc of it.
pub fn required_block<'a>(vm: &mut Vm, block: Option<Block<'a>>) -> Result<Block<'a>> {
    block.map_or_else(
        || {
            raise!(
                vm,
                ArgumentError,
                "tried to create Proc object without a block"
            )
        },
        Ok,
    )
}
