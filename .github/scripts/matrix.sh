#!/bin/bash
# The body of the matrix action. Its inputs are the variables below, so it runs the same on any machine:
#   OBJECTS='build/*.o' TARGETS='model:6.1 vm:debian/6.12' .github/scripts/matrix.sh
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
reports=${REPORT_DIR:-bpftwin-report}

options=()
[ -z "${CONFIG:-}" ] || options+=("--config=$CONFIG")
[ -z "${BASELINE:-}" ] || options+=("--baseline=$BASELINE")
[ -z "${THRESHOLD:-}" ] || options+=("--threshold=$THRESHOLD")
[ -z "${SHARD:-}" ] || options+=("--shard=$SHARD")
[ -z "${MIRROR:-}" ] || options+=("--mirror=$MIRROR")
read -r -d '' -a targets < <(printf '%s' "${TARGETS:-}" | tr ',\r' '  ') || true
# Before 4.4, bash takes an empty array for an unset one.
for target in ${targets[@]+"${targets[@]}"}; do options+=("--on=$target"); done
if [ "${MERGE:-}" = true ]; then options+=(--merge); else options+=("--results=$reports/results.jsonl"); fi
for format in html xml json md; do options+=("--report=$reports/report.$format"); done

files=()
while read -r pattern; do
    [ -n "$pattern" ] || continue
    # A pattern that matches nothing is passed on, so that bpftwin names it.
    while IFS= read -r file; do files+=("$file"); done < <(compgen -G "$pattern" || printf '%s\n' "$pattern")
done < <(printf '%s\n' "${OBJECTS:-}" | tr -d '\r')

wants_vm() {
    [ "${MERGE:-}" != true ] && { [[ ${TARGETS:-} == *vm:* ]] || { [ -z "${TARGETS:-}" ] && grep -qs vm: "${CONFIG:-bpftwin.yaml}"; }; }
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Only on GitHub's own throw-away machines: elsewhere, what is installed is the owner's business.
if [ "${RUNNER_ENVIRONMENT:-}" = github-hosted ] && wants_vm; then
    command -v qemu-system-x86_64 >/dev/null ||
        { as_root apt-get update -qq && as_root apt-get install -qq -y --no-install-recommends qemu-system-x86; }
    [ ! -e /dev/kvm ] || as_root chown "$(id -u)" /dev/kvm
fi

status=0
rm -f "$reports/report.md"
"$root/bpftwin" matrix "${options[@]}" -- ${files[@]+"${files[@]}"} || status=$?
if [ -n "${GITHUB_STEP_SUMMARY:-}" ] && [ -f "$reports/report.md" ]; then
    cat "$reports/report.md" >>"$GITHUB_STEP_SUMMARY"
fi
exit "$status"
