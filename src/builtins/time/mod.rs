//! Time.

use crate::runtime::{Core, Result, Value, Vm, sym};

pub fn install(_vm: &mut Vm) {}

/// The local Time at so many seconds and nanoseconds after the epoch.
pub fn from_unix(vm: &mut Vm, seconds: i64, nanoseconds: i64) -> Result<Value> {
    let values = [seconds.into(), nanoseconds.into(), sym!("nsec").into()];
    vm.send(Core::Time.get().value(), sym!("at"), &values)
}

/// The seconds and nanoseconds after the epoch of a Time or a number, as `File.utime` takes them.
pub fn to_unix(vm: &mut Vm, time: &Value) -> Result<(i64, i64)> {
    let time = vm.send(Core::Time.get().value(), sym!("at"), &[time.clone()])?;
    let seconds = vm.send(&time, sym!("to_i"), &[])?;
    let nanoseconds = vm.send(&time, sym!("nsec"), &[])?;
    Ok((
        vm.convert_to_i64(&seconds)?,
        vm.convert_to_i64(&nanoseconds)?,
    ))
}
