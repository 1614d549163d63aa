# shellcheck shell=bash
# Sourced by `run`, `.ci/run` and `tests/editor/run`. Puts on the PATH whatever a check lacks.
#
# Missing tools are unpacked from Debian 12's packages into a cache, so nothing is installed or
# removed system-wide. Rust's targets, versions and components come from rustup. Where it cannot download
# them, or with KLEENE_RUST=debian, Debian's Rust is used, and its standard library is built once for each
# target.

cache=${KLEENE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/kleene}
usr=$cache/root/usr
multiarch=$(uname -m)-linux-gnu
PATH=$PATH:$cache/bin

# unpack PACKAGE...: with the dependencies that this machine lacks.
unpack() {
  local debs missing deb
  mkdir -p "$cache/root"
  debs=$(mktemp -d)
  mapfile -t missing < <(apt-get install -s --no-install-recommends --no-upgrade "$@" |
    awk '/^Inst/ {for (i = 3; i <= NF; i++) if ($i ~ /^\(/) {print $2 "=" substr($i, 2); break}}')
  (cd "$debs" && printf '%s\n' "$@" "${missing[@]}" | sort -u |
    xargs apt-get download -qq -o APT::Sandbox::User="$(id -un)")
  for deb in "$debs"/*.deb; do dpkg -x "$deb" "$cache/root"; done
  rm -r "$debs"
}

# update_lists WHAT: once a run. Without root, the lists that are there must do.
update_lists() {
  command -v apt-get >/dev/null || { echo "please install $1" >&2 && exit 1; }
  echo "unpacking $1 into $cache" >&2
  [[ -n ${lists_are_fresh:-} || $EUID != 0 ]] || apt-get update -qq
  lists_are_fresh=1
}

# wrap FILE COMMAND: a script that runs COMMAND with the unpacked libraries.
wrap() {
  mkdir -p "$(dirname "$1")"
  printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec %s "$@"\n' \
    "$usr/lib:$usr/lib/$multiarch:$cache/root/lib/$multiarch" "$2" >"$1"
  chmod +x "$1"
}

# need_tool PROGRAM OPTIONS PACKAGE...
need_tool() {
  command -v "$1" >/dev/null && return
  update_lists "$1"
  unpack "${@:3}"
  wrap "$cache/bin/$1" "'$usr/bin/$1' $2"
}

need_qemu() { need_tool qemu-system-arm "" qemu-system-arm; }
need_qemu_x86() { need_tool qemu-x86_64 "" qemu-user; }
need_qemu_riscv() { need_tool qemu-system-riscv32 "" qemu-system-misc; }
need_re2rust() { need_tool re2rust "" re2c; }

need_avr_tools() {
  need_tool simavr "" simavr
  need_tool avr-gcc "" gcc-avr avr-libc
}

# Afterwards, `-Zbuild-std` works. rustup has no library for AVR or MSP430, only the source.
need_rust_source() {
  [[ ${KLEENE_RUST:-} == debian ]] || [[ -d $(rustc --print sysroot)/lib/rustlib/src/rust/library ]] ||
    RUSTUP_MAX_RETRIES=0 timeout 60 rustup component add rust-src >/dev/null 2>&1 ||
    KLEENE_RUST=debian
  [[ ${KLEENE_RUST:-} != debian ]] || use_debian_rust
}

# need_rust_version VERSION: afterwards, `cargo` and `rustc` are of that version, such as 1.85.
need_rust_version() {
  if [[ ${KLEENE_RUST:-} != debian ]] &&
    RUSTUP_MAX_RETRIES=0 timeout 120 rustup toolchain install "$1" --profile minimal --no-self-update; then
    export RUSTUP_TOOLCHAIN=$1
  else
    # Debian's packages of two versions have the same files, so this one gets a cache of its own.
    cache=$cache/rust-$1
    usr=$cache/root/usr
    use_debian_rust "$1"
  fi
  [[ $(rustc --version) == "rustc $1."* ]] || { echo "this is not Rust $1: $(rustc --version)" >&2 && exit 1; }
}

# It comes with the Rust that it analyses, since it must load macros that the same compiler has built.
need_rust_analyzer() {
  if [[ ${KLEENE_RUST:-} != debian ]]; then
    rust-analyzer --version >/dev/null 2>&1 && [[ -d $(rustc --print sysroot)/lib/rustlib/src ]] && return
    RUSTUP_MAX_RETRIES=0 timeout 120 rustup component add rust-analyzer rust-src && return
  fi
  use_debian_rust
  [[ ! -x $cache/rust/rust-analyzer ]] || return 0
  update_lists rust-analyzer
  unpack "rust-web-analyzer=$(<"$cache/rust/revision")"
  wrap "$cache/rust/rust-analyzer" "'$usr/bin/rust-analyzer'"
}

need_node() {
  command -v node >/dev/null && return
  # Debian's node reads its modules from fixed paths, so it cannot run from the cache.
  update_lists node
  apt-get install -qq --no-install-recommends nodejs
}

# need_python_packages REQUIREMENTS: afterwards, `python3` has them.
need_python_packages() {
  if ! python3 -c 'import ensurepip' 2>/dev/null; then
    update_lists python3-venv
    apt-get install -qq --no-install-recommends python3-venv
  fi
  [[ -x $cache/python/bin/pip ]] || python3 -m venv "$cache/python"
  "$cache/python/bin/pip" install -q --disable-pip-version-check -r "$1"
  PATH=$cache/python/bin:$PATH
}

need_aarch64_tools() {
  need_tool qemu-aarch64 "" qemu-user
  need_tool aarch64-linux-gnu-gcc "--sysroot='$cache/root'" gcc-aarch64-linux-gnu libc6-dev-arm64-cross
  export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
  [[ $(command -v aarch64-linux-gnu-gcc) != "$cache"/* ]] || QEMU_LD_PREFIX=$usr/aarch64-linux-gnu
}

# need_target TARGET...: afterwards, `cargo build --target TARGET` works.
need_target() {
  local target job jobs=()
  for target; do
    [[ ${KLEENE_RUST:-} == debian ]] || has_target "$target" ||
      RUSTUP_MAX_RETRIES=0 timeout 60 rustup target add "$target" >/dev/null 2>&1 ||
      KLEENE_RUST=debian
  done
  [[ ${KLEENE_RUST:-} == debian ]] || return 0
  use_debian_rust
  # Side by side, because one build of `core` keeps only one processor busy.
  for target; do
    has_target "$target" || { build_library "$target" & jobs+=($!); }
  done
  for job in "${jobs[@]}"; do wait "$job"; done
}

has_target() { compgen -G "$(rustc --print target-libdir --target "$1")/libcore-*.rlib" >/dev/null; }

# use_debian_rust [VERSION]: by default, the newest.
use_debian_rust() {
  local bin=$cache/rust revision
  if [[ ! -s $bin/revision ]]; then
    update_lists "Rust"
    revision=$(apt-cache madison rustc-web | awk -v v="${1:-1}." 'index($3, v) == 1 {print $3}' |
      sort -V | tail -n 1)
    [[ -n $revision ]] || { echo "neither rustup nor apt offers the Rust that is needed" >&2 && exit 1; }
    unpack {rustc-web,cargo-web,rust-web-src,libstd-rust-web-dev}"=$revision" \
      "libstd-rust-web-$(cut -d. -f1,2 <<<"$revision")=$revision"
    # Debian's Rust has no rust-lld of its own; rustup's does.
    mkdir -p "$bin"
    ln -sf "$(rustc --print target-libdir)/../bin/rust-lld" "$bin/rust-lld"
    wrap "$bin/rustc" "'$usr/bin/rustc'"
    wrap "$bin/cargo" "'$usr/bin/cargo'"
    echo "$revision" >"$bin/revision"
  fi
  [[ $PATH == "$bin":* ]] || PATH=$bin:$PATH
}

# Puts the library where rustup would, so that no later build, whatever its profile, repeats it.
build_library() {
  local crates=core,alloc level=3 scratch library
  # Nothing is measured on Linux, so its far larger library need not be optimised.
  [[ $1 != *-linux-* ]] || crates=std,test level=0
  echo "building $crates for $1" >&2
  scratch=$(mktemp -d)
  library=$(rustc --print target-libdir --target "$1")
  printf '[package]\nname = "empty"\nedition = "2024"\n[lib]\npath = "lib.rs"\n' >"$scratch/Cargo.toml"
  echo '#![no_std]' >"$scratch/lib.rs"
  (cd "$scratch" && RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Copt-level=$level" \
    cargo build -q --release --target "$1" --target-dir . -Zbuild-std="$crates")
  rm "$scratch/$1"/release/deps/libempty-*
  mkdir -p "$(dirname "$library")"
  mv "$scratch/$1/release/deps" "$library"
  rm -r "$scratch"
}
