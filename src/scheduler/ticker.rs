//! The timer that ends a green thread's turn: a system thread that exists only once a program has needed it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::runtime::Interrupt;
use crate::scheduler;

const TICK: Duration = Duration::from_millis(25);
const STACK_SIZE: usize = 64 << 10;

#[derive(Default)]
pub struct Ticker {
    armed: Arc<AtomicBool>,
    thread: Option<std::thread::Thread>,
}

impl Ticker {
    /// Asks for one `Interrupt::Timer`, a tick from now at the latest.
    pub fn arm(&mut self) {
        if self.armed.load(Ordering::SeqCst) {
            return;
        }
        if self.thread.is_none() {
            let armed = self.armed.clone();
            let spawned = std::thread::Builder::new()
                .stack_size(STACK_SIZE)
                .spawn(move || tick(&armed));
            // Without a timer, threads still take turns at blocking calls.
            self.thread = spawned.ok().map(|handle| handle.thread().clone());
        }
        self.armed.store(true, Ordering::SeqCst);
        self.thread.iter().for_each(std::thread::Thread::unpark);
    }
}

fn tick(armed: &AtomicBool) {
    scheduler::block_terminal_signals(true);
    loop {
        if armed.load(Ordering::SeqCst) {
            std::thread::sleep(TICK);
            armed.store(false, Ordering::SeqCst);
        } else if !Interrupt::is_pending() {
            std::thread::park();
            continue;
        }
        // A switch of fibers can hide a request from calls, so it is repeated until it has been served.
        Interrupt::Timer.request();
        std::thread::park_timeout(TICK);
    }
}
