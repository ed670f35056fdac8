# shellcheck shell=bash
# What ci/test runs, in parts. Sourced by it.

# shellcheck disable=SC2034 # read by ci/test
{
  quick_parts=(8.4 plugin-newest linters)
  usual_parts=(8.4 8.2 8.5 8.6 plugin-newest plugin-2.5 install conda soak php-src-8.4 demo 8.4-{patched,zts-debug} linters)
  slow_parts=(8.4-asan 8.2-security php-src-8.2 8.2-{patched,zts-debug} valgrind 8.4-arm64)
}

is_full() { [[ ${extent:-} == --full ]]; }

# usage: run_part PART
run_part() {
  case $1 in
    8.[24]-asan) built_php "$1" && test_memory "$1" ;;
    8.[24]-zts-debug) built_php "$1" && test_on "$1" ;;
    8.[24]-patched) stock_php "${1%%-*}" && built_php "$1" && test_on "$1" && test_patch "$1" ;;
    8.4-arm64) stock_php "$1" && test_arm64 ;;
    8.*) stock_php "$1" && test_on "$1" && test_observed "$1" ;;
    plugin-newest) stock_php 8.4 && unit_tests "plugin, newest Composer" newest ;;
    plugin-2.5) stock_php 8.2 && unit_tests "plugin, Composer 2.5" system ;;
    php-src-*) stock_php "${1##*-}" && test_php_src "${1##*-}" ;;
    install) stock_php 8.2 && stock_php 8.4 && test_installs ;;
    conda) why="micromamba is not installed" obtain "conda-forge's programs" ci/get-conda && test_with_conda ;;
    soak) stock_php 8.4 && suite "8.4, soak" 8.4 plain tests/soak ;;
    valgrind) stock_php 8.2 && test_under_valgrind ;;
    demo) obtain "Debian's newest Laravel" ci/get-applications && check demo demo_is_as_expected ;;
    linters) for linter in rustfmt imports shellcheck phpcs types; do check "$linter" ci/lint "$linter"; done ;;
  esac
}

declare -A prepared
# usage: stock_php NAME
# Gets Debian's PHP and builds the extension for it, once. Only what a stable Debian has must be there.
stock_php() {
  if [[ -z ${prepared[$1]:-} ]]; then
    if [[ $1 == 8.[56] || $1 == *-arm64 ]]; then obtain "PHP $1" ci/get-php "$1"; else check "get PHP $1" ci/get-php "$1"; fi &&
      check "build for $1" ci/build "$1"
    prepared[$1]=$?
  fi
  return "${prepared[$1]}"
}

# usage: built_php VERSION-KIND
built_php() {
  obtain "PHP $1, from source" ci/build-php "${1%%-*}" "${1#*-}" && check "build for $1" ci/build "$1"
}

# usage: test_on PHP-NAME
test_on() {
  local mode
  # The extension's code is the same for stock PHP, where clippy sees it.
  [[ $1 == *-patched ]] || check "clippy for $1" ci/lint clippy "$1"
  for mode in plain opcache tracing function; do
    suite "$1, $mode" "$1" "$mode" tests/language
  done
  # On a debug build the rest of them take minutes.
  if [[ $1 == *-debug ]] && ! is_full; then
    suite "$1, threads and faults" "$1" plain tests/system/{threads,faults}
  else
    suite "$1, system" "$1" plain tests/system
  fi
}

# usage: test_observed PHP-NAME
test_observed() {
  local mode
  for mode in plain tracing; do
    check "$1, $mode, under an observer" tests/scripts/observed "$1" "$mode"
  done
}

# usage: php_src_suite PHP-NAME MODE LOADER
php_src_suite() {
  local more=()
  ! is_full || more=(--full)
  check "php-src's suite, $1, $2, $3" ci/php-src-suite "$@" "${more[@]}"
}

# usage: test_php_src VERSION
test_php_src() {
  obtain "php-src $1" ci/get-php-src "$1" || return
  php_src_suite "$1" tracing declining
  php_src_suite "$1" tracing declaring
  php_src_suite "$1" function declaring
  if is_full; then
    php_src_suite "$1" plain declining
    php_src_suite "$1" plain loaded
    php_src_suite "$1" function declining
  fi
}

# usage: test_patch PHP-NAME
test_patch() {
  php_src_suite "$1" tracing declining
  if is_full; then
    php_src_suite "$1" plain absent
    php_src_suite "$1" tracing declaring
    php_src_suite "$1" function declaring
  fi
}

# usage: test_memory PHP-NAME
test_memory() {
  local mode
  for mode in plain opcache tracing function; do
    TEST_SEEDS=${TEST_SEEDS:-20} suite "$1, $mode" "$1" "$mode" tests/language
  done
  TEST_SEEDS=${TEST_SEEDS:-3} suite "$1, histories" "$1" plain tests/system/jit/histories_{fpm,forked}.phpt
}

test_under_valgrind() {
  local mode
  need valgrind
  # PCRE's JIT reads past the end of strings by design. Changing the protection of large shared memory for each
  # trace takes minutes.
  for mode in plain opcache tracing function; do
    TEST_SEEDS=${TEST_SEEDS:-20} suite "8.2, valgrind, $mode" 8.2 "$mode" -m -d pcre.jit=0 \
      -d opcache.protect_memory=0 -d opcache.jit_buffer_size=8M tests/language
  done
}

test_installs() {
  local way
  for way in clone archive deb; do
    check "install: $way" tests/scripts/install "$way"
  done
  check "install: prebuilt" tests/scripts/prebuilt 8.4
  check "unsupported PHP" tests/scripts/unsupported-php
}

test_with_conda() {
  check actionlint ci/lint workflows
  is_full || return
  borrow_crates target/conda-cargo
  check "make test on conda-forge's PHP" \
    env "PATH=$PWD/target/conda/bin:$PATH" "CARGO_TARGET_DIR=$PWD/target/conda-cargo" ci/make-test
}

test_arm64() {
  local mode
  for mode in plain tracing; do
    suite "8.4-arm64, $mode" 8.4-arm64 "$mode" tests/language
  done
  check "install: prebuilt, arm64" tests/scripts/prebuilt 8.4-arm64
}

demo_is_as_expected() {
  ci/demo | sed -E "s/ +[0-9.]+ ms/ N ms/" | diff tests/fixtures/demo.txt -
}
