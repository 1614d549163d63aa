//! A Cargo workspace of throw-away crates, under the target directory.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Instant, SystemTime};
use std::{env, fs};

use crate::caps;

/// Cargo's defaults, spelled out because the figures depend on them.
const MANIFEST: &str = r#"[workspace]
members = ["crates/*"]
resolver = "3"

[profile.dev]
opt-level = 0

[profile.dev.build-override]
opt-level = 0
"#;

pub struct Workspace {
    root: PathBuf,
}

/// A member of the workspace, with one source file.
pub struct Crate {
    name: String,
    source: PathBuf,
}

/// The outcome of `cargo check`.
pub struct Checked {
    pub seconds: f64,
    pub errors: Option<String>,
}

impl Workspace {
    /// A workspace with no members. It keeps the dependencies that an earlier run built.
    pub fn new() -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("build_cost");
        let crates = root.join("crates");
        if crates.exists() {
            fs::remove_dir_all(crates).expect("removing the last run's crates");
        }
        write(&root.join("Cargo.toml"), MANIFEST);
        // The versions that this benchmark was built with are sure to be at hand offline.
        fs::copy(repository().join("Cargo.lock"), root.join("Cargo.lock"))
            .expect("copying the lock file");
        Self { root }
    }

    /// Adds a crate whose `file` is `lib.rs` or `main.rs`, and which has one `dependency`.
    pub fn add(&self, name: &str, dependency: &str, file: &str, text: &str) -> Crate {
        let folder = self.root.join("crates").join(name);
        let requirement = match dependency {
            "kleene" => format!("{{ path = {:?} }}", repository().display().to_string()),
            _ => r#""*""#.into(),
        };
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n\
             [dependencies]\n{dependency} = {requirement}\n"
        );
        write(&folder.join("Cargo.toml"), &manifest);
        let source = folder.join("src").join(file);
        write(&source, text);
        Crate { name: name.into(), source }
    }

    /// Runs `cargo check` or `cargo build` on one crate.
    pub fn cargo(&self, subcommand: &str, member: &Crate) -> Output {
        let mut cargo = self.command(subcommand, "target", member);
        caps::impose_on(cargo.env("CARGO_INCREMENTAL", "1"));
        cargo.output().expect("starting Cargo")
    }

    /// Checks a crate from nothing but its dependencies, with its memory capped as well as its time.
    pub fn check_capped(&self, member: &Crate) -> Checked {
        let mut cargo = self.command("check", "target-capped", member);
        caps::impose_on(cargo.env("CARGO_INCREMENTAL", "0").env(caps::CAPS_MEMORY, "1"));
        member.touch();
        timed(&mut cargo)
    }

    /// The seconds to build a crate and its dependencies. No crate from a registry is built
    /// incrementally, so none is here.
    pub fn first_build(&self, profile: &str, member: &Crate) -> f64 {
        let target = self.root.join("target-first");
        if target.exists() {
            fs::remove_dir_all(target).expect("removing the last build");
        }
        let mut cargo = self.command("build", "target-first", member);
        let Checked { seconds, errors } =
            timed(cargo.args(["--profile", profile]).env("CARGO_INCREMENTAL", "0"));
        assert!(errors.is_none(), "{errors:?}");
        seconds
    }

    fn command(&self, subcommand: &str, target: &str, member: &Crate) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or(env!("CARGO").into()));
        cargo.current_dir(&self.root);
        cargo.args([subcommand, "--offline", "--quiet", "--target-dir", target]);
        cargo.args(["--package", &member.name]);
        // A compiler cache would answer in place of the macro.
        cargo.env_remove("RUSTC_WRAPPER");
        cargo
    }

    /// Where `cargo build` puts a crate's executable.
    pub fn executable(&self, member: &Crate) -> PathBuf {
        self.root.join("target/debug").join(&member.name).with_extension(env::consts::EXE_EXTENSION)
    }
}

impl Crate {
    pub fn touch(&self) {
        let file = fs::File::options().write(true).open(&self.source);
        file.and_then(|file| file.set_modified(SystemTime::now())).expect("touching a source file");
    }
}

fn timed(cargo: &mut Command) -> Checked {
    let start = Instant::now();
    let Output { status, stderr, .. } = cargo.output().expect("starting Cargo");
    let seconds = start.elapsed().as_secs_f64();
    Checked {
        seconds,
        errors: (!status.success()).then(|| String::from_utf8_lossy(&stderr).into_owned()),
    }
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this package is inside the repository")
}

fn write(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().expect("a file is in a folder"))
        .and_then(|()| fs::write(path, text))
        .unwrap_or_else(|error| panic!("cannot write {}: {error}", path.display()));
}
