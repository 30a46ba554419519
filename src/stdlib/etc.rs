//! `etc`: the facts that `ruby/etc.rb` presents.

use crate::os::accounts::{self, Group, User};
use crate::os::{Io, system};
use crate::runtime::{
    Array, Core, Hash, Result, Str, Sym, Value, Vm, convert_to_int, methods, system_text,
};

pub fn install(_: &mut Vm) -> Result<()> {
    let module = Core::Object.get().define_module("Etc");
    module.define_module_functions(methods! {
        "nprocessors" => |_: &mut Vm, _: Value| system::processor_count(),
        "uname" => uname,
        "sysconf" => sysconf,
        "confstr" => confstr,
    });
    Core::Io.get().define(methods! { "pathconf" => pathconf });
    module.metaclass().define_private(methods! {
        "user_named" => |vm: &mut Vm, _: Value, name: Str| {
            accounts::user_named(name.bytes(vm)).map(|own| user(vm, own))
        },
        "user_with_id" => |vm: &mut Vm, _: Value, id: i64| {
            accounts::user_with_id(id as u32).map(|own| user(vm, own))
        },
        "all_users" => all_users,
        "group_named" => |vm: &mut Vm, _: Value, name: Str| {
            accounts::group_named(name.bytes(vm)).map(|own| group(vm, own))
        },
        "group_with_id" => |vm: &mut Vm, _: Value, id: i64| {
            accounts::group_with_id(id as u32).map(|own| group(vm, own))
        },
        "all_groups" => all_groups,
    });
    macro_rules! constants {
        ($($name:ident)*) => { $(module.constant(&stringify!($name)[1..], libc::$name);)* };
    }
    constants!(_SC_ARG_MAX _SC_CHILD_MAX _SC_CLK_TCK _SC_HOST_NAME_MAX _SC_LOGIN_NAME_MAX _SC_NGROUPS_MAX _SC_VERSION);
    constants!(_SC_NPROCESSORS_CONF _SC_NPROCESSORS_ONLN _SC_OPEN_MAX _SC_PAGESIZE _SC_PAGE_SIZE _SC_PHYS_PAGES);
    constants!(_SC_RE_DUP_MAX _SC_STREAM_MAX _SC_SYMLOOP_MAX _SC_TTY_NAME_MAX _SC_TZNAME_MAX _SC_LINE_MAX);
    constants!(_PC_LINK_MAX _PC_MAX_CANON _PC_MAX_INPUT _PC_NAME_MAX _PC_PATH_MAX _PC_PIPE_BUF);
    constants!(_PC_CHOWN_RESTRICTED _PC_NO_TRUNC _PC_VDISABLE _CS_PATH);
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    constants!(_CS_GNU_LIBC_VERSION _CS_GNU_LIBPTHREAD_VERSION);
    Ok(())
}

fn user(vm: &mut Vm, user: User) -> Array {
    let [name, password, description, home, shell] = [
        user.name,
        user.password,
        user.description,
        user.home,
        user.shell,
    ]
    .map(|text| Value::from(system_text(vm, &text)));
    Array::from_slice(&[
        name,
        password,
        user.id.into(),
        user.group.into(),
        description,
        home,
        shell,
    ])
}

fn group(vm: &mut Vm, group: Group) -> Array {
    let members: Array = group
        .members
        .iter()
        .map(|name| system_text(vm, name))
        .collect();
    let [name, password] =
        [group.name, group.password].map(|text| Value::from(system_text(vm, &text)));
    Array::from_slice(&[name, password, group.id.into(), members.into()])
}

fn all_users(vm: &mut Vm, _: Value) -> Array {
    accounts::all_users()
        .into_iter()
        .map(|own| user(vm, own))
        .collect()
}

fn all_groups(vm: &mut Vm, _: Value) -> Array {
    accounts::all_groups()
        .into_iter()
        .map(|own| group(vm, own))
        .collect()
}

fn uname(_: &mut Vm, _: Value) -> Hash {
    let names = Hash::new();
    for (key, name) in ["sysname", "nodename", "release", "version", "machine"]
        .into_iter()
        .zip(system::system_names())
    {
        names.set_symbol(Sym::from_static(key), name);
    }
    names
}

fn sysconf(vm: &mut Vm, _: Value, name: Value) -> Result<Option<i64>> {
    system::configuration(convert_to_int(vm, &name)?)
        .map_err(|error| vm.system_error(error, "", "sysconf"))
}

fn confstr(vm: &mut Vm, _: Value, name: Value) -> Result<Option<Str>> {
    let text = system::configuration_text(convert_to_int(vm, &name)?)
        .map_err(|error| vm.system_error(error, "", "confstr"))?;
    Ok(text.map(|text| system_text(vm, &text)))
}

fn pathconf(vm: &mut Vm, this: Io, name: Value) -> Result<Option<i64>> {
    let name = convert_to_int(vm, &name)?;
    system::file_configuration(this.check_open(vm)?, name)
        .map_err(|error| vm.system_error(error, "", "fpathconf"))
}
