//! Marshal: Ruby's binary format for objects, version 4.8.

mod dump;
mod input;
mod load;
mod output;

use crate::runtime::{Core, Vm, methods};

const MAJOR_VERSION: u8 = 4;
const MINOR_VERSION: u8 = 8;

/// The byte that opens each kind of item.
mod tag {
    pub const NIL: u8 = b'0';
    pub const TRUE: u8 = b'T';
    pub const FALSE: u8 = b'F';
    pub const INTEGER: u8 = b'i';
    pub const BIG_INTEGER: u8 = b'l';
    pub const FLOAT: u8 = b'f';
    pub const SYMBOL: u8 = b':';
    pub const SYMBOL_LINK: u8 = b';';
    pub const LINK: u8 = b'@';
    pub const STRING: u8 = b'"';
    pub const REGEXP: u8 = b'/';
    pub const ARRAY: u8 = b'[';
    pub const HASH: u8 = b'{';
    pub const HASH_WITH_DEFAULT: u8 = b'}';
    pub const STRUCT: u8 = b'S';
    pub const OBJECT: u8 = b'o';
    pub const CLASS: u8 = b'c';
    pub const MODULE: u8 = b'm';
    pub const CLASS_OR_MODULE: u8 = b'M';
    /// What `marshal_dump`, `_dump` and a C extension's `_dump_data` gave.
    pub const CUSTOM_OBJECT: u8 = b'U';
    pub const CUSTOM_BYTES: u8 = b'u';
    pub const CUSTOM_DATA: u8 = b'd';
    /// Prefixes: variables follow the item; a module extends it; it is of a subclass.
    pub const VARIABLES: u8 = b'I';
    pub const EXTENDED: u8 = b'e';
    pub const SUBCLASS: u8 = b'C';
}

/// The hidden instance variables of exceptions that travel under their own names.
const EXCEPTION_DETAILS: &[&str] = &[
    "cause", "name", "args", "receiver", "key", "result", "status", "errno", "signo", "path",
];

pub fn install(_vm: &mut Vm) {
    Core::Object.get().constants_on_demand(&["Marshal"], |_| {
        let module = Core::Object.get().define_module("Marshal");
        module.constant("MAJOR_VERSION", MAJOR_VERSION);
        module.constant("MINOR_VERSION", MINOR_VERSION);
        module.define_module_functions(methods! { "dump" => dump::dump });
        module.define_singleton(methods! { "load" | "restore" => load::load });
    });
}
