//! Who this process is: its ids, user, groups and session.

use rustix::process::{getegid, geteuid, getgid, getuid};

use crate::os::{accounts, system};
use crate::runtime::{Array, Core, OrNil, Result, Str, Value, Vm, methods, raise, read_only, sym};

pub(super) fn install(vm: &mut Vm) {
    Core::Process.get().define_singleton(methods! {
        "pid" => |_: &mut Vm, _: Value| system::process_id(),
        "ppid" => |_: &mut Vm, _: Value| std::os::unix::process::parent_id(),
        "uid" => |_: &mut Vm, _: Value| getuid().as_raw(),
        "euid" => |_: &mut Vm, _: Value| geteuid().as_raw(),
        "gid" => |_: &mut Vm, _: Value| getgid().as_raw(),
        "egid" => |_: &mut Vm, _: Value| getegid().as_raw(),
        "uid=" => |vm: &mut Vm, _: Value, user: Value| report(system::setreuid(user_id(vm, &user)?, -1), vm),
        "euid=" => |vm: &mut Vm, _: Value, user: Value| report(system::setreuid(-1, user_id(vm, &user)?), vm),
        "gid=" => |vm: &mut Vm, _: Value, group: Value| report(system::setregid(group_id(vm, &group)?, -1), vm),
        "egid=" => |vm: &mut Vm, _: Value, group: Value| report(system::setregid(-1, group_id(vm, &group)?), vm),
        "groups" => groups,
        "groups=" => set_groups,
        "initgroups" => initialize_groups,
        "maxgroups" => |vm: &mut Vm, _: Value| vm.state::<GroupLimit>().0.unwrap_or(MOST_GROUPS),
        "maxgroups=" => set_group_limit,
        "getpgrp" => |vm: &mut Vm, _: Value| report(system::getpgid(0), vm),
        "setpgrp" => |vm: &mut Vm, _: Value| report(system::setpgid(0, 0), vm),
        "getpgid" => |vm: &mut Vm, _: Value, process: i64| report(system::getpgid(process as i32), vm),
        "setpgid" => |vm: &mut Vm, _: Value, process: i64, group: i64| {
            report(system::setpgid(process as i32, group as i32), vm)
        },
        "getsid" => |vm: &mut Vm, _: Value, id: OrNil<i64>| report(system::getsid(id.0.unwrap_or(0) as i32), vm),
        "setsid" => |vm: &mut Vm, _: Value| report(system::setsid(), vm),
        "argv0" => |_: &mut Vm, _: Value| Core::Process.get().value().ivar(sym!("argv0")),
        "setproctitle" => |_: &mut Vm, _: Value, title: Str| title,
    });
    vm.define_global(
        "$$",
        Value::NIL,
        Some(|_, _| Ok(std::process::id().into())),
        Some(read_only),
    );
}

/// Keeps what `$0` holds at the start, for `Process.argv0`.
pub fn keep_program_name(vm: &mut Vm) {
    let name = vm
        .stored_global(sym!("$0"))
        .as_str()
        .map(|name| name.snapshot(vm));
    Core::Process.get().value().set_ivar(sym!("argv0"), name);
}

const MOST_GROUPS: i64 = 65536;

#[derive(Default)]
struct GroupLimit(Option<i64>);

fn report(result: std::io::Result<i32>, vm: &mut Vm) -> Result<i32> {
    result.map_err(|error| vm.system_error(error, "", ""))
}

/// The id of a user, given that or a name.
pub(super) fn user_id(vm: &mut Vm, user: &Value) -> Result<i64> {
    let Some(name) = user.as_str() else {
        return vm.convert_to_i64(user);
    };
    match accounts::user_named(name.bytes(vm)) {
        Some(user) => Ok(user.id.into()),
        None => raise!(vm, ArgumentError, "can't find user for {}", name.text(vm)),
    }
}

/// The id of a group, given that or a name.
pub(super) fn group_id(vm: &mut Vm, group: &Value) -> Result<i64> {
    let Some(name) = group.as_str() else {
        return vm.convert_to_i64(group);
    };
    match accounts::group_named(name.bytes(vm)) {
        Some(group) => Ok(group.id.into()),
        None => raise!(vm, ArgumentError, "can't find group for {}", name.text(vm)),
    }
}

fn groups(vm: &mut Vm, _: Value) -> Result<Array> {
    let groups =
        rustix::process::getgroups().map_err(|error| vm.system_error(error, "", "getgroups"))?;
    Ok(groups.iter().map(|group| group.as_raw()).collect())
}

fn set_groups(vm: &mut Vm, this: Value, list: Array) -> Result<Array> {
    let most = vm.state::<GroupLimit>().0.unwrap_or(MOST_GROUPS);
    if list.len() as i64 > most {
        raise!(vm, ArgumentError, "too many groups, {most} max");
    }
    let ids: Vec<u32> = list
        .iter()
        .map(|group| Ok(group_id(vm, &group)? as u32))
        .collect::<Result<_>>()?;
    report(system::set_groups(&ids), vm)?;
    groups(vm, this)
}

fn initialize_groups(vm: &mut Vm, this: Value, user: Str, base: Value) -> Result<Array> {
    let joined = accounts::all_groups()
        .into_iter()
        .filter(|group| group.members.iter().any(|own| own == user.bytes(vm)));
    let list = joined
        .map(|group| Value::from(group.id))
        .chain([base])
        .collect();
    set_groups(vm, this, list)
}

fn set_group_limit(vm: &mut Vm, _: Value, most: i64) -> Result<i64> {
    if most <= 0 {
        raise!(vm, ArgumentError, "maxgroups {most} should be positive");
    }
    Ok(*vm.state::<GroupLimit>().0.insert(most.min(MOST_GROUPS)))
}
