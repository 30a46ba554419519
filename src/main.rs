//! The `balas` command.

#[global_allocator]
static ALLOCATOR: balas::Allocator = balas::Allocator;

fn main() -> std::process::ExitCode {
    balas::run(std::env::args_os().skip(1)).into()
}
