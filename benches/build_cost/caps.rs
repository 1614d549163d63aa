//! Caps on the time and the memory of `rustc`.
//!
//! Killing Cargo would leave its `rustc` running. So Cargo is told to start `rustc` through this
//! same executable, which is then the parent of the process that it may have to kill.

use std::process::{self, Child, Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{env, thread};

pub const TIME_LIMIT: Duration = Duration::from_secs(10);

pub const MEMORY_LIMIT_MB: usize = 600;

/// What the wrapper writes to standard error when it kills `rustc`.
pub const TIMED_OUT: &str = "rustc passed the benchmark's time limit";

/// Set when this executable is run as the wrapper.
const WRAPPING: &str = "KLEENE_BENCH_WRAPS_RUSTC";

/// Set if the wrapper is to cap the memory too, which costs it a shell.
pub const CAPS_MEMORY: &str = "KLEENE_BENCH_CAPS_MEMORY";

/// Puts the time limit on each workspace member that `cargo` compiles, though not on dependencies.
pub fn impose_on(cargo: &mut Command) {
    let this = env::current_exe().expect("the benchmark's own path");
    cargo.env("RUSTC_WORKSPACE_WRAPPER", this).env(WRAPPING, "1");
}

/// If Cargo started this process as the wrapper, runs `rustc` and exits.
pub fn wrap_rustc_if_asked() {
    if env::var_os(WRAPPING).is_none() {
        return;
    }
    let mut arguments = env::args_os().skip(1);
    let rustc = arguments.next().expect("Cargo names the compiler first");
    let mut command = Command::new(&rustc);
    if cfg!(unix) && env::var_os(CAPS_MEMORY).is_some() {
        command = Command::new("sh");
        command
            .args(["-c", &format!(r#"ulimit -d {} && exec "$0" "$@""#, MEMORY_LIMIT_MB << 10)])
            .arg(rustc);
    }
    let status = wait(&mut command.args(arguments).spawn().expect("starting rustc"));
    if status.is_none() {
        eprintln!("{TIMED_OUT}");
    }
    process::exit(status.and_then(|status| status.code()).unwrap_or(1));
}

/// Waits for `child`, or kills it at the limit and returns `None`.
pub fn wait(child: &mut Child) -> Option<ExitStatus> {
    let deadline = Instant::now() + TIME_LIMIT;
    while Instant::now() < deadline {
        if let Some(status) = child.try_wait().expect("waiting for a child process") {
            return Some(status);
        }
        thread::sleep(Duration::from_micros(250));
    }
    child.kill().and_then(|()| child.wait()).expect("killing a child process");
    None
}
