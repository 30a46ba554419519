//! The constants that say which Ruby this is, and those of the parts that balas leaves out.

use crate::eval::Binding;
use crate::runtime::{Core, Str, Visibility};

const RUBY_VERSION: &str = "3.4.1";
const RELEASE_DATE: &str = "2024-12-25";

fn platform() -> String {
    let system = if cfg!(target_os = "macos") {
        "darwin"
    } else {
        std::env::consts::OS
    };
    format!("{}-{system}", std::env::consts::ARCH)
}

/// `RUBY_DESCRIPTION`, which `-v` prints.
pub fn description() -> String {
    format!(
        "balas {} (ruby {RUBY_VERSION}) [{}]",
        env!("CARGO_PKG_VERSION"),
        platform()
    )
}

pub fn install() {
    let object = Core::Object.get();
    let texts = [
        ("RUBY_VERSION", RUBY_VERSION),
        ("RUBY_ENGINE", "balas"),
        ("RUBY_ENGINE_VERSION", env!("CARGO_PKG_VERSION")),
        ("RUBY_PLATFORM", &platform()),
        ("RUBY_RELEASE_DATE", RELEASE_DATE),
        ("RUBY_REVISION", env!("CARGO_PKG_VERSION")),
        ("RUBY_DESCRIPTION", &description()),
        (
            "RUBY_COPYRIGHT",
            "balas - Copyright (C) the balas maintainers",
        ),
    ];
    for (name, text) in texts {
        object.constant(name, Str::ascii(text).frozen());
    }
    object.constant("RUBY_PATCHLEVEL", 0);
    object.constants_on_demand(&["TOPLEVEL_BINDING"], |vm| {
        if let Ok(binding) = Binding::top_level(vm) {
            Core::Object.get().constant("TOPLEVEL_BINDING", binding);
        }
    });
    let kernel = Core::Kernel.get();
    kernel.methods_in_ruby("pp", Visibility::Private, &["pp"]);
    kernel
        .metaclass()
        .methods_in_ruby("pp", Visibility::Public, &["pp"]);
}
