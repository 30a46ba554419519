//! Fibers, green threads, timers and waiting. Their Ruby methods are in `builtins`.
//!
//! All Ruby code runs on one system thread. A fiber is a coroutine. A Ruby thread is a *strand* of fibers (its first,
//! and the one that has control) with a place in the queue of turns. A thread gives up its turn when it waits, or when
//! the ticker raises `Interrupt::Timer` and it comes to its next call or loop iteration. So a builtin that neither
//! calls Ruby nor polls is atomic.
//!
//! The invariant is that only the scheduler sleeps: in one `poll`, over every descriptor that a thread waits for, until
//! the nearest timer. A builtin that blocked in a system call of its own would stop all threads, and Timeout with them.
//! It must try the call without blocking, and go to `wait_for_descriptors` or `sleep` if that fails. For the same
//! reason, one that can loop for long calls `Vm::poll`.
//!
//! A thread never unwinds another. `Thread#raise`, `kill` and signals leave a *request*, and rouse the thread, which
//! serves it on its own stack. So any wait can end early, and its caller must look again at what it waits for.

pub mod fiber;
pub mod lifecycle;
pub mod mutex;
pub mod pause;
mod polling;
pub mod requests;
mod signal_mask;
pub mod switching;
pub mod thread;
mod ticker;
pub mod turns;
pub mod waiting;

pub use lifecycle::{after_fork, finish_all};
pub use polling::{poll_descriptors, poll_now};
pub use requests::run_in_main_thread;
pub use signal_mask::block_terminal_signals;
pub use thread::running;
pub use turns::has_other_threads;
pub use waiting::{interval, notify_closed, sleep, wait_for_descriptors, wait_for_execution};
