# shellcheck shell=bash
# Runs checks and counts their results. Sourced by ci/test.

passed=0 failed=0 skipped=0 failures=()
logs=${project:?}/target/logs
rm -rf "$logs"
mkdir -p "$logs"

fail() {
  failed=$((failed + ${2:-1}))
  failures+=("$1")
}

skip() {
  skipped=$((skipped + 1))
  echo "SKIP $1"
}

# usage: check LABEL COMMAND...
# One check, whose output is shown only if it fails.
check() {
  local label=$1 log=$logs/${1//[^[:alnum:].]/-}.log start=$SECONDS
  shift
  if "$@" >"$log" 2>&1; then
    passed=$((passed + 1))
    echo "ok   $label ($((SECONDS - start)) s)"
    sed -n 's/^summary:/    /p' "$log"
  else
    cat "$log"
    echo "FAIL $label"
    fail "$label"
    return 1
  fi
}

# usage: obtain LABEL COMMAND...
# As check, for a command that gets something from Debian, and exits with 3 when that is no longer served.
# $why gives another reason.
obtain() {
  local label=$1 log=$logs/${1//[^[:alnum:].]/-}.log start=$SECONDS
  shift
  "$@" >"$log" 2>&1
  case $? in
    0) echo "ok   $label ($((SECONDS - start)) s)" && return ;;
    3) skip "$label: ${why:-Debian no longer serves it}" ;;
    *) cat "$log" && echo "FAIL $label" && fail "$label" ;;
  esac
  return 1
}

# usage: suite LABEL PHP-NAME MODE [RUN-TESTS-OPTION...] PATH...
# A run of phpt files, each of which counts.
suite() {
  local label=$1 log=$logs/${1//[^[:alnum:].]/-}.log php=$2 mode=$3 start=$SECONDS status=0 good skips bad
  shift 3
  : >"$log.results"
  "$project/ci/phpt" "$php" "$mode" -W "$log.results" "$@" >"$log" 2>&1 || status=$?
  good=$(grep -ac '^PASSED' "$log.results")
  skips=$(grep -c '^SKIPPED' "$log.results")
  bad=$(($(wc -l <"$log.results") - good - skips))
  ((bad > 0 || (status == 0 && good > 0))) || bad=1
  passed=$((passed + good)) skipped=$((skipped + skips))
  if ((bad > 0)); then
    cat "$log"
    echo "FAIL $label"
    fail "$label" "$bad"
  else
    echo "ok   $label: $good passed ($((SECONDS - start)) s)"
    tr '\r' '\n' <"$log" | sed -n 's/.*SKIP.*\[\(.*\)\] reason: */     skipped \1: /p'
  fi
}

# usage: unit_tests LABEL COMPOSER-NAME
# A run of the plugin's PHPUnit tests, each of which counts.
unit_tests() {
  local label=$1 log=$logs/${1//[^[:alnum:].]/-}.log start=$SECONDS total bad
  if "$project/ci/phpunit" "$2" >"$log" 2>&1 && total=$(grep -aoP '^OK \(\K\d+' "$log"); then
    passed=$((passed + total))
    echo "ok   $label: $total passed ($((SECONDS - start)) s)"
  else
    cat "$log"
    echo "FAIL $label"
    bad=$(grep -acE '^[0-9]+\) ' "$log") || bad=1
    fail "$label" "$bad"
  fi
}

finish() {
  ((failed == 0)) || printf 'failed: %s\n' "${failures[@]}"
  echo "$passed passed, $failed failed, $skipped skipped"
  exit $((failed > 0))
}
