#!/bin/bash
# Fuzzes the parsers with Jazzer, one after another, each in a heap of 256 MiB.
#
#   scripts/fuzz.sh SECONDS [elf|btf|assembly|log|preset]...
#
# A finding is any exception but BadInputException, a full heap, or an input that takes 10 seconds. It is saved under
# matrix/src/test/resources/fuzz, where the tests replay it. The corpus in target/fuzz grows from run to run.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/find-jdk.sh
. scripts/find-jdk.sh

[[ ${1:-} =~ ^[1-9][0-9]*$ ]] || { echo "usage: $0 SECONDS [elf|btf|assembly|log|preset]..." >&2 && exit 2; }
seconds=$1
shift
[ $# != 0 ] || set -- elf btf assembly log preset
find_jdk
work=$PWD/target/fuzz
mkdir -p "$work/classes"

classes=${BPFTWIN_CLASSPATH:-}
if [ -z "$classes" ]; then
    ./bpftwin --version >/dev/null
    classes=$PWD/target/launcher/current/lib/bpftwin.jar
fi
for artifact in jazzer jazzer-api; do
    [ -r "$work/$artifact-0.30.0.jar" ] || JAVA_HOME=$jdk mvn -q -B -N "-DoutputDirectory=$work" \
        org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy "-Dartifact=com.code-intelligence:$artifact:0.30.0"
    classes+=:$work/$artifact-0.30.0.jar
done
"$jdk/bin/javac" -J-XX:TieredStopAtLevel=1 -proc:none -d "$work/classes" -cp "$classes" \
    matrix/src/test/java/dev/bpftwin/matrix/fuzz/{FuzzTarget,Parser,Seeds}.java

cd matrix
status=0
for parser in "$@"; do
    findings=src/test/resources/fuzz/$parser
    mkdir -p "$work/$parser" "$findings"
    result="nothing found"
    "$jdk/bin/java" -Xmx256m -XX:+UseSerialGC -XX:-OmitStackTraceInFastThrow -XX:+EnableDynamicAgentLoading \
        --enable-native-access=ALL-UNNAMED -cp "$work/classes:$classes" com.code_intelligence.jazzer.Jazzer \
        --target_class=dev.bpftwin.matrix.fuzz.FuzzTarget "--target_args=$parser $(realpath --relative-to=. "$work/$parser")" \
        '--instrumentation_includes=dev.bpftwin.**' '--custom_hook_includes=dev.bpftwin.**' "--reproducer_path=$work" \
        "-max_total_time=$seconds" -timeout=10 -print_final_stats=1 "-artifact_prefix=$findings/" "$work/$parser" \
        >"$work/$parser.log" 2>&1 || { result="FAILED, see target/fuzz/$parser.log" && status=1; }
    echo "$parser: $(sed -n 's/^stat::number_of_executed_units: *//p' "$work/$parser.log") inputs, $result"
done
exit $status
