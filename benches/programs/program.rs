//! A throw-away program, and what building it costs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn name(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }
}

pub struct Program {
    name: String,
}

impl Program {
    /// A program that can use `kleene`, `regex` and the benchmarks' harness.
    pub fn new(name: &str) -> Self {
        Self::with_dependency(name, r#"regex = "*""#)
    }

    /// The same with another peer in place of `regex`.
    pub fn with_dependency(name: &str, peer: &str) -> Self {
        let program = Self { name: name.into() };
        let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let manifest = format!(
            "[workspace]\n\n[package]\nname = \"{name}\"\nedition = \"2024\"\n\n[dependencies]\n\
             kleene.path = {repository:?}\nkleene-bench.path = {:?}\n{peer}\n\n\
             [profile.release]\nstrip = true\n",
            env!("CARGO_MANIFEST_DIR"),
        );
        program.write("Cargo.toml", &manifest);
        // The versions that this benchmark was built with are sure to be at hand offline.
        fs::copy(repository.join("Cargo.lock"), program.path("Cargo.lock")).expect("a lock file");
        program
    }

    pub fn path(&self, file: &str) -> PathBuf {
        root().join(&self.name).join(file)
    }

    pub fn write(&self, file: &str, text: &str) {
        let path = self.path(file);
        fs::create_dir_all(path.parent().expect("a file is in a folder"))
            .and_then(|()| fs::write(&path, text))
            .unwrap_or_else(|error| panic!("cannot write {}: {error}", path.display()));
    }

    /// Builds the program, and returns the seconds of CPU time that this took.
    pub fn build(&self, profile: Profile) -> f64 {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or(env!("CARGO").into()));
        cargo.current_dir(self.path("")).args(["build", "--offline", "--quiet", "--target-dir"]);
        cargo.arg(root().join("target"));
        if profile == Profile::Release {
            cargo.arg("--release");
        }
        // A compiler cache would answer in place of the macro.
        cargo.env_remove("RUSTC_WRAPPER").env_remove("CARGO_INCREMENTAL");
        let before = usage().seconds;
        assert!(cargo.status().expect("starting Cargo").success(), "building {}", self.name);
        usage().seconds - before
    }

    pub fn executable(&self, profile: Profile) -> PathBuf {
        let path = root().join("target").join(profile.name()).join(&self.name);
        path.with_extension(env::consts::EXE_EXTENSION)
    }
}

/// Makes the next debug build start afresh.
#[allow(dead_code, reason = "not every benchmark needs it")]
pub fn forget_increments() {
    // Before the first build there is no such folder.
    fs::remove_dir_all(root().join("target/debug/incremental")).ok();
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("programs")
}

/// What the builds so far have used.
pub struct Usage {
    /// Of CPU time, in all.
    pub seconds: f64,
    /// The most memory that any one process held.
    pub peak_megabytes: f64,
}

#[cfg(unix)]
pub fn usage() -> Usage {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;

    let usage = getrusage(UsageWho::RUSAGE_CHILDREN).expect("the children's usage");
    let unit = if cfg!(target_os = "macos") { 1e-6 } else { 1024e-6 };
    Usage {
        seconds: (usage.user_time() + usage.system_time()).num_microseconds() as f64 * 1e-6,
        peak_megabytes: usage.max_rss() as f64 * unit,
    }
}

/// This system does not say.
#[cfg(not(unix))]
pub fn usage() -> Usage {
    Usage { seconds: f64::NAN, peak_megabytes: f64::NAN }
}
