//! Which process has the keyboard, when several on one terminal have stopped.
//!
//! A file names the process whose prompt is open, and that process locks it except while an entry runs. An entry may
//! wait for a child that stops in its turn, so a lock that has been free for a while is taken from its holder. The
//! system frees the lock of a process that dies, and a forked child does not inherit it.

use std::fs::{DirBuilder, File};
use std::io::{Read, Result as IoResult};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::Instant;

use rustix::fs::{FlockOperation, fcntl_lock};
use rustix::io::Errno;

use super::history::xdg_file;
use super::tenancy::{LONG_ENTRY, POLL};
use crate::os::{descriptor, system};
use crate::runtime::{Core, Result, Vm};
use crate::scheduler;

struct Lock {
    file: File,
    path: PathBuf,
    process: u32,
}

#[derive(Default)]
struct Held(Option<Lock>);

enum Attempt {
    Taken(Lock),
    /// Another process is reading entries.
    Busy,
    /// Another process is running an entry.
    Spoken,
}

/// The processes of a terminal are those of one session.
fn lock_path() -> Option<PathBuf> {
    let name = format!("terminal-{}", system::getsid(0).ok()?);
    xdg_file("XDG_STATE_HOME", ".local/state", &name)
}

fn attempt(path: &Path, takes_over: bool) -> IoResult<Attempt> {
    let folder = path.parent().unwrap_or(path);
    DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(folder)?;
    let mut options = File::options();
    let mut file = options
        .read(true)
        .write(true)
        .create(true)
        .mode(0o600)
        .open(path)?;
    match fcntl_lock(&file, FlockOperation::NonBlockingLockExclusive) {
        Err(Errno::AGAIN | Errno::ACCESS) => return Ok(Attempt::Busy),
        locked => locked?,
    }
    // Its holder may have removed it just now.
    let named = path.metadata().ok().map(|it| (it.dev(), it.ino()));
    if named != descriptor::identity(file.as_raw_fd()) {
        return Ok(Attempt::Busy);
    }
    let (mut holder, process) = (String::new(), std::process::id());
    file.read_to_string(&mut holder)?;
    let is_another = |holder: i32| holder as u32 != process && system::kill(holder, 0).is_ok();
    if !takes_over && holder.trim().parse().is_ok_and(is_another) {
        return Ok(Attempt::Spoken);
    }
    file.write_all_at(format!("{process:10}\n").as_bytes(), 0)?;
    let path = path.into();
    Ok(Attempt::Taken(Lock {
        file,
        path,
        process,
    }))
}

fn is_held(vm: &mut Vm) -> bool {
    let held = &mut vm.state::<Held>().0;
    held.take_if(|lock| lock.process != std::process::id());
    held.is_some()
}

/// Waits for the keyboard. Where the file cannot be made, the prompt does without.
pub fn take(vm: &mut Vm) -> Result<()> {
    let Some(path) = lock_path() else {
        return Ok(());
    };
    let mut free_since = Instant::now();
    while !is_held(vm) {
        match attempt(&path, free_since.elapsed() >= LONG_ENTRY) {
            Ok(Attempt::Taken(lock)) => vm.state::<Held>().0 = Some(lock),
            Err(_) => break,
            Ok(refusal) => {
                if matches!(refusal, Attempt::Busy) {
                    free_since = Instant::now();
                }
                // A Ctrl-C is meant for the process that has the keyboard.
                let slept = scheduler::sleep(vm, Some(POLL));
                let _interrupt = vm.rescue(slept, Core::Interrupt)?;
            }
        }
    }
    Ok(())
}

/// Takes the lock again after `loosen`, unless another process has come in.
pub fn tighten(vm: &mut Vm) {
    if !is_held(vm)
        && let Some(Ok(Attempt::Taken(lock))) = lock_path().map(|path| attempt(&path, false))
    {
        vm.state::<Held>().0 = Some(lock);
    }
}

/// Unlocks the file, which still names this process.
pub fn loosen(vm: &mut Vm) {
    vm.state::<Held>().0 = None;
}

pub fn release(vm: &mut Vm) {
    if is_held(vm)
        && let Some(Lock { file, path, .. }) = vm.state::<Held>().0.take()
    {
        let _ = std::fs::remove_file(path);
        drop(file);
    }
}
