//! What the user sees should a bug of ours panic: the Ruby frames, and a request to report it.

use std::io::Write;

use super::text::{count, escape};
use crate::runtime::{self, Vm};

/// The exit status after a panic: `EX_SOFTWARE`.
pub const PANIC_STATUS: u8 = 70;
const MOST_FRAMES: usize = 30;

/// Makes a panic on this thread print its report. It must do so at once, since unwinding takes the frames away.
pub fn install_panic_hook(vm: &'static mut Vm) -> &'static mut Vm {
    std::panic::set_hook(Box::new(|panic| {
        let place = panic
            .location()
            .map(ToString::to_string)
            .unwrap_or_default();
        let reason = panic.payload().downcast_ref::<String>().map(String::as_str);
        let reason = reason
            .or(panic.payload().downcast_ref::<&str>().copied())
            .unwrap_or("no message");
        _ = std::io::stderr()
            .write_all(describe(reason, &place, &runtime::frames_at_panic()).as_bytes());
    }));
    vm.watch_for_panics()
}

fn describe(reason: &str, place: &str, frames: &[String]) -> String {
    let mut text = format!(
        "balas {}: internal error at {place}: {}\n",
        env!("CARGO_PKG_VERSION"),
        escape(reason)
    );
    for frame in frames.iter().take(MOST_FRAMES) {
        text += &format!("  from {}\n", escape(frame));
    }
    if frames.len() > MOST_FRAMES {
        text += &format!("  … {}\n", count(frames.len() - MOST_FRAMES, "more frame"));
    }
    text + "This is a bug in balas, not in your program. Please report it, with these lines and the program.\n"
}
