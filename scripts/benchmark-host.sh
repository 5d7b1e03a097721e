#!/bin/bash
# Times map lookups and ring-buffer events for each back end, beside C on libbpf. Arguments go to JMH.
# With the one argument btf, it times opening the kernel's types instead.
# It needs root, clang, gcc and libbpf-dev. It loads and test-runs, and attaches nothing.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/find-jdk.sh
. scripts/find-jdk.sh
find_jdk
sources=host-tests/src/test/resources/dev/bpftwin/hosttests
out=host-tests/target/benchmark

JAVA_HOME=$jdk mvn -q -B -pl host-tests -am -Dmaven.test.skip=true package \
    org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath -Dmdep.outputFile=target/class-path
class_path=$(cat host-tests/target/class-path)
rm -rf "$out" && mkdir -p "$out"
"${CLANG:-clang}" --target=bpfel -O2 -g -Iexamples -c "$sources/benchmark.c" -o "$out/benchmark.o"
gcc -O2 -Wall -Wextra -Werror -shared -fPIC "$sources/libbpf_peer.c" -lbpf -o "$out/libbpf_peer.so"
"$jdk/bin/javac" -proc:full -cp "$class_path" -d "$out" \
    host-tests/src/test/java/dev/bpftwin/hosttests/{BtfBenchmark,HostBenchmark,Workload}.java
if [ "$*" = btf ]; then
    # Or else glibc may hand its pages back after each use, and libbpf would be charged for faults that a warm JVM is spared.
    export MALLOC_TRIM_THRESHOLD_=$((64 << 20)) MALLOC_MMAP_THRESHOLD_=$((32 << 20)) MALLOC_ARENA_MAX=1
    exec "$jdk/bin/java" -Xms256m -Xmx256m --enable-native-access=ALL-UNNAMED -cp "$out:$class_path" \
        dev.bpftwin.hosttests.BtfBenchmark "$out"
fi
"$jdk/bin/java" "-Dbenchmark.files=$out" -cp "$out:$class_path" org.openjdk.jmh.Main -foe true -prof gc "$@"
