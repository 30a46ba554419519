//! Ties the layers together: what each calls in those above it.

use super::ending;
use crate::builtins::{regexp, tracing};
use crate::runtime::Hooks;
use crate::{debug, load, os, repl, report, scheduler, stdlib};

pub static HOOKS: Hooks = Hooks {
    regexp_literal: regexp::literal,
    load_core_file: load::load_core_file,
    on_required: report::failures::attach,
    autoload_is_pending: load::is_pending,
    wait_for_thread: scheduler::wait_for_execution,
    on_signal: os::signals::serve_in_main_thread,
    on_timer: scheduler::turns::tick,
    on_deadline: report::expire,
    on_event: tracing::report,
    stops_at: debug::stops_at,
    on_occurrence: debug::observe,
    on_stop: repl::stop,
    flush_output: os::channel::flush_idle,
    backtrace_arguments: report::backtrace_arguments,
    error_report: report::for_thread,
    finish_child: ending::finish_child,
    libraries: &[stdlib::LIBRARIES, repl::LIBRARIES],
};
