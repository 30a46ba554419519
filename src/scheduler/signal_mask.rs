//! Which system thread gets the signals of the terminal.
#![allow(unsafe_code)]

/// Keeps the terminal's signals from the calling system thread, or lets them come again. They must go to the
/// thread that reads the terminal, since they are meant to interrupt or to stop that very one.
pub fn block_terminal_signals(blocked: bool) {
    let change = if blocked {
        libc::SIG_BLOCK
    } else {
        libc::SIG_UNBLOCK
    };
    // SAFETY: the set is initialised before it is read, and no pointer outlives the calls.
    unsafe {
        let mut set: libc::sigset_t = std::mem::zeroed();
        libc::sigemptyset(&raw mut set);
        for signal in [libc::SIGINT, libc::SIGWINCH, libc::SIGTSTP] {
            libc::sigaddset(&raw mut set, signal);
        }
        libc::pthread_sigmask(change, &raw const set, std::ptr::null_mut());
    }
}
