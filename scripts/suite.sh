# shellcheck shell=bash
# Sourced by the scripts that run the tests' programs outside JUnit. They set $root.
# shellcheck disable=SC2154
# shellcheck source=scripts/find-jdk.sh
. "$root/scripts/find-jdk.sh"

build_suite() {
    find_jdk
    "$root/bpftwin" --version >/dev/null
    local classes=$root/target/suite sources
    classpath=$classes:${BPFTWIN_CLASSPATH:-$root/target/launcher/current/lib/*}
    mapfile -t sources < <(find "$root"/verifier/src/test/java/dev/bpftwin/{suite,records} \
        "$root"/kernel-tests/src/test/java/dev/bpftwin/{generated,kerneltests/records} -name '*.java' ! -name '*Test.java')
    rm -rf "$classes"
    "$jdk/bin/javac" -proc:none -nowarn -d "$classes" -cp "$classpath" "${sources[@]}"
}

run_suite() {
    # shellcheck disable=SC2086
    exec "$jdk/bin/java" ${BPFTWIN_JAVA_OPTS:-} --enable-native-access=ALL-UNNAMED -cp "$classpath" "$@"
}
