//! Fibers, green threads, timers and waiting. Their Ruby methods are in `builtins`.

pub mod fiber;
pub mod lifecycle;
pub mod mutex;
pub mod requests;
mod signal_mask;
pub mod switching;
pub mod thread;
mod ticker;
pub mod turns;
pub mod waiting;

pub use lifecycle::{after_fork, finish_all};
pub use requests::run_in_main_thread;
pub use signal_mask::block_terminal_signals;
pub use thread::running;
pub use waiting::{interval, notify_closed, sleep, wait_for_descriptors, wait_for_execution};
