# shellcheck shell=bash
# What the scripts in this folder share. Sourced, not run.

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034 # read by the scripts that source this file
phps=$project/target/php
# As PHP_INI_SCAN_DIR, keeps the system's extensions, which may be of another release, out of those PHPs.
# An empty value would not reach run-tests.php's workers, since proc_open() drops it.
no_ini_files=/dev/null
# Leaks are for the debug build and tests/soak to find.
export ASAN_OPTIONS=detect_leaks=0

say() { printf '==> %s\n' "$*" >&2; }

die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# usage: lock PATH
# Waits until no other script is making PATH, and keeps the others waiting until this one ends.
lock() {
  exec 9>"$1.lock"
  flock 9
}

project_version() { sed -n 's/^version = "\(.*\)"/\1/p' "$project/Cargo.toml"; }

# Installs those of the named packages that are missing.
need() {
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  say "Installing ${missing[*]}"
  # Scripts run side by side, and apt would give up on its own locks.
  as_root flock /run/lock/function_autoload-apt apt-get -qq update
  as_root flock /run/lock/function_autoload-apt env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq install -y --no-install-recommends "${missing[@]}" >/dev/null
}

# usage: require COMMAND:PACKAGE...
# As need, for the scripts that users run: it installs nothing, and says what is missing.
require() {
  local pair missing=()
  for pair in "$@"; do
    command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  ((${#missing[@]} == 0)) || die "install ${missing[*]} first. On Debian or Ubuntu: sudo apt install ${missing[*]}"
}

# usage: borrow_crates CARGO-TARGET-DIR
# Most crates do not depend on the PHP, so a first build starts from another one's.
borrow_crates() {
  local built
  for built in "$phps"/8.?/function_autoload.so; do
    [[ -d $1 || ! -d ${built%/*}/cargo ]] || cp -a "${built%/*}/cargo" "$1"
  done
}

require_cargo() {
  command -v cargo >/dev/null || die "cargo is not on PATH: install Rust with rustup"
}

need_build_tools() {
  require_cargo
  need build-essential libclang-dev clang
}

# The Debian archive to take PHP from: $DEBIAN_MIRROR, else apt's own, else debootstrap's default.
debian_mirror() {
  local uri=${DEBIAN_MIRROR:-}
  if [[ -z $uri ]]; then
    # shellcheck disable=SC2016 # apt expands the field name
    uri=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -m1 '/debian/$' || true)
  fi
  if [[ -z $uri ]]; then
    need debootstrap
    uri=$(sed -n 's/^DEF_MIRROR="\(.*\)"/\1/p' /usr/sbin/debootstrap)
  fi
  printf '%s\n' "$uri"
}

# usage: private_apt_init DIR TYPES SUITE...
# Sets up an apt state under DIR in which nothing is installed, so that the system stays as it is.
# Security updates come from $DEBIAN_SECURITY_MIRROR, else from beside the archive.
private_apt_init() {
  local mirror suite uri
  need debian-archive-keyring
  mirror=$(debian_mirror)
  mkdir -p "$1"/{lists/partial,archives/partial,sources}
  : >"$1/status"
  for suite in "${@:3}"; do
    uri=$mirror
    [[ $suite != *-security ]] || uri=${DEBIAN_SECURITY_MIRROR:-${mirror%/}-security}
    printf '%s\n' "Types: $2" "URIs: $uri" "Suites: $suite" "Components: main" \
      "Signed-By: /usr/share/keyrings/debian-archive-keyring.gpg" ""
  done >"$1/sources/debian.sources"
  private_apt "$1" apt-get update --error-on=any
}

# usage: private_apt DIR apt-get|apt-cache ARGUMENT...
# For the processor that $architecture names, if it is set.
private_apt() {
  local state=$1 tool=$2
  shift 2
  [[ -z ${architecture:-} ]] || set -- -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" "$@"
  "$tool" -qq -o Dir::Cache="$state" -o Dir::State::lists="$state/lists" -o Dir::State::status="$state/status" \
    -o Dir::Etc::sourcelist=/dev/null -o Dir::Etc::sourceparts="$state/sources" \
    -o APT::Sandbox::User="$(id -un)" -o Acquire::Languages=none -o Acquire::Retries=3 "$@"
}

# usage: mode_options PHP-DIR plain|opcache|tracing|function
# Sets the array "options" to the command-line options that put that PHP in that mode.
mode_options() {
  options=(-n -d "extension_dir=$1/ext")
  [[ $2 != plain ]] || return 0
  # Opcache is built in from PHP 8.5.
  [[ ! -e $1/ext/opcache.so ]] || options+=(-d zend_extension=opcache)
  options+=(-d opcache.enable_cli=1 -d opcache.protect_memory=1)
  case $2 in
    opcache) options+=(-d opcache.jit=disable) ;;
    tracing | function) options+=(-d "opcache.jit=$2" -d opcache.jit_buffer_size=64M) ;;
    *) die "unknown mode: $2" ;;
  esac
}

# usage: run_tests PHP-DIR RUN-TESTS-ARGUMENT...
run_tests() {
  local dir=$1
  shift
  [[ $dir != *-asan ]] || set -- --asan "$@"
  TEST_PHP_EXECUTABLE=$dir/bin/php TEST_PHP_CGI_EXECUTABLE=$dir/bin/php-cgi NO_INTERACTION=1 \
    PHP_INI_SCAN_DIR=$no_ini_files "$dir/bin/php" -n "$dir/run-tests.php" -q --no-color --no-progress \
    -j"$(nproc)" --set-timeout 300 -g FAIL,BORK,LEAK,WARN,SKIP --show-diff "$@"
}
