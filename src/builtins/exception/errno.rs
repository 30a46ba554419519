//! SystemCallError and the Errno classes, which are made when the first is needed.

use crate::runtime::{Args, Class, Core, Result, Value, Vm, methods, sym};

macro_rules! error_numbers {
    ($($(#[$condition:meta])? [$($name:ident)*])*) => {
        const NUMBERS: &[&[(&str, i32)]] = &[
            &[("NOERROR", 0)],
            $($(#[$condition])? &[$((stringify!($name), libc::$name)),*]),*
        ];
    };
}

error_numbers! {
    [EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT ENOTBLK EBUSY EEXIST
     EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG ENOSPC ESPIPE EROFS EMLINK EPIPE EDOM
     ERANGE EDEADLK ENAMETOOLONG ENOLCK ENOSYS ENOTEMPTY ELOOP EWOULDBLOCK ENOMSG EIDRM EREMOTE ENOLINK EPROTO
     EMULTIHOP EBADMSG EOVERFLOW EILSEQ EUSERS ENOTSOCK EDESTADDRREQ EMSGSIZE EPROTOTYPE ENOPROTOOPT EPROTONOSUPPORT
     ESOCKTNOSUPPORT EOPNOTSUPP ENOTSUP EPFNOSUPPORT EAFNOSUPPORT EADDRINUSE EADDRNOTAVAIL ENETDOWN ENETUNREACH
     ENETRESET ECONNABORTED ECONNRESET ENOBUFS EISCONN ENOTCONN ESHUTDOWN ETOOMANYREFS ETIMEDOUT ECONNREFUSED
     EHOSTDOWN EHOSTUNREACH EALREADY EINPROGRESS ESTALE EDQUOT ECANCELED EOWNERDEAD ENOTRECOVERABLE]
    #[cfg(target_os = "linux")]
    [ENOSTR ENODATA ETIME ENOSR ENONET ENOPKG ECOMM ENOTUNIQ EBADFD ERESTART EUCLEAN EREMOTEIO ENOMEDIUM ENOKEY]
    #[cfg(any(target_os = "macos", target_os = "freebsd"))]
    [EAUTH EBADRPC EFTYPE ENEEDAUTH ENOATTR EPROCLIM EPROCUNAVAIL EPROGMISMATCH EPROGUNAVAIL ERPCMISMATCH]
}

fn numbers() -> impl Iterator<Item = (&'static str, i32)> {
    NUMBERS.iter().copied().flatten().copied()
}

pub fn install() {
    let class = Core::SystemCallError.get();
    class.define_private(methods! { "initialize" => initialize });
    class.define(methods! { "errno" => |_: &mut Vm, this: Value| this.ivar_or_nil(sym!("errno")) });
    class.define_singleton(methods! { "===" => matches });
    Core::Object
        .get()
        .constants_on_demand(&["Errno"], define_classes);
}

fn define_classes(_: &mut Vm) {
    let errno = Core::Object.get().define_module("Errno");
    let mut made: Vec<(i32, Class)> = Vec::new();
    for (name, number) in numbers() {
        if let Some((_, same)) = made.iter().find(|(known, _)| *known == number) {
            errno.constant(name, same.clone());
            continue;
        }
        let class = errno.define_class(name, Core::SystemCallError.get());
        class.constant("Errno", number);
        made.push((number, class));
    }
}

/// What the system says of an error, without its number.
pub fn reason(error: &std::io::Error) -> String {
    error
        .to_string()
        .split(" (os error")
        .next()
        .unwrap_or_default()
        .into()
}

fn own_number(vm: &mut Vm, class: &Class) -> Result<Value> {
    Ok(vm
        .public_constant(class, sym!("Errno"))?
        .unwrap_or_default())
}

fn initialize(vm: &mut Vm, this: Value, args: Args) -> Result<()> {
    let generic = this.class().same(Core::SystemCallError.get());
    let part = |index: usize| args.values.get(index).cloned().unwrap_or_default();
    let (detail, number, function) = match args.values {
        [] if generic => return Err(vm.arity_error(0, 1, Some(3))),
        [only] if generic && only.is_integer() => (Value::NIL, only.clone(), Value::NIL),
        _ if generic => (part(0), part(1), part(2)),
        _ => (part(0), own_number(vm, &this.class())?, part(1)),
    };
    let code = number
        .clone()
        .non_nil()
        .map(|number| vm.convert_to_i64(&number))
        .transpose()?;
    if let Some((name, _)) = numbers().find(|&(_, known)| generic && Some(known.into()) == code) {
        this.set_dispatch_class(vm.class_at(&format!("Errno::{name}"))?);
    }
    let mut message = code.map_or_else(
        || "unknown error".into(),
        |code| reason(&std::io::Error::from_raw_os_error(code as i32)),
    );
    if !detail.is_nil() {
        if !function.is_nil() {
            message += &format!(" @ {}", vm.to_s(&function)?.text(vm));
        }
        message += &format!(" - {}", vm.convert_to_str(&detail)?.text(vm));
    }
    this.set_ivar(sym!("message"), message);
    this.set_ivar(sym!("errno"), number);
    Ok(())
}

/// An Errno class matches any error with its number.
fn matches(vm: &mut Vm, class: Class, other: Value) -> Result<bool> {
    let is_instance = other.is_a(&class);
    if is_instance
        || class.same(Core::SystemCallError.get())
        || !vm.responds_to(&other, sym!("errno"), false)?
    {
        return Ok(is_instance);
    }
    let (own, theirs) = (
        own_number(vm, &class)?,
        vm.send(&other, sym!("errno"), &[])?,
    );
    vm.equal(&own, &theirs)
}
