#!/bin/bash
# Tests ./bpftwin and the action as a new user meets them: in a clone with no build, from another folder.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod a+rx "$work"
checkout="$work/a checkout"
# A repository of its own, so that the clone has the changes that are not committed yet.
git init -q --bare "$work/origin.git"
snapshot=(git --git-dir="$work/origin.git" --work-tree=. -c user.name=test -c user.email=test@invalid -c commit.gpgsign=false)
"${snapshot[@]}" add -A
"${snapshot[@]}" commit -qm snapshot
git clone -q "file://$work/origin.git" "$checkout"
cd "$work"

fail() {
    echo "launcher: $1" >&2
    tail -n 40 ./*.out ./*.err >&2
    exit 1
}

check() { "$checkout/bpftwin" check --on model:6.18 -o csv -e prog,verdict "$checkout/examples/xdp_filter.o"; }
expected=$'prog_name,verdict\ndrop_blocked,success'

check >first.out 2>first.err &
first=$!
check >second.out 2>second.err || fail "the second of two runs at once failed"
wait "$first" || fail "the first of two runs at once failed"
[ "$(cat first.out)" = "$expected" ] && [ "$(cat second.out)" = "$expected" ] || fail "wrong results"
[ "$(cat first.err second.err | grep -c 'bpftwin: building')" = 1 ] || fail "two runs at once should build once"

check >again.out 2>again.err
[ ! -s again.err ] || fail "a run after the build should print nothing but results"

if [ "$(id -u)" = 0 ]; then
    status=0
    HOME=/nonexistent setpriv --reuid=65534 --regid=65534 --clear-groups \
        "$checkout/bpftwin" compare "$checkout/examples/xdp_filter.o" >user.out 2>user.err || status=$?
    [ "$status" = 3 ] || fail "an ordinary user's compare should have no answer from the host, not status $status"
    grep -q 'drop_blocked .* success' user.out || fail "an ordinary user should get the model's verdict"
fi

# The action's script, as two shards and their merge run it.
action() { CONFIG="$checkout/examples/bpftwin.yaml" "$checkout/.github/scripts/matrix.sh" >action.out 2>action.err; }
SHARD=1/2 REPORT_DIR=shard1 action || fail "the first shard failed"
SHARD=2/2 REPORT_DIR=shard2 action || fail "the second shard failed"
MERGE=true OBJECTS='shard*/results.jsonl' GITHUB_STEP_SUMMARY=summary.md action || fail "the merge failed"
grep -q '^7 programs on 3 targets: .* 0 failed' summary.md || fail "the job summary lacks the totals"
! TARGETS='model:6.1, model:6.18' OBJECTS=absent.o action || fail "the action should fail when bpftwin does"

echo 'not Java' >"$checkout/core/src/main/java/Broken.java"
! check >broken.out 2>broken.err || fail "a changed source should be built"
grep -q Broken.java broken.err || fail "a failed build should say why"
echo "launcher: passed"
