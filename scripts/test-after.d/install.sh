#!/bin/bash
# Packs the classes that are already built, then uses the archive as a new user would, away from the checkout.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() { echo "install: $1" >&2 && exit 1; }

MAVEN_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${MAVEN_OPTS:-}" \
    mvn -q -B -Pdist -Dmaven.main.skip=true -Dmaven.test.skip=true -pl '!examples/agent,!host-tests,!layer-tests' package
version=$(sed -n 's#^  <version>\(.*\)</version>#\1#p' pom.xml)

has() { grep -q "$2" <<<"$("${JAVA_HOME:+$JAVA_HOME/bin/}jar" -tf "$1")"; }
for module in $(sed -n 's#.*<module>\(.*\)</module>.*#\1#p' pom.xml | grep -vxE 'cli|examples/.*|host-tests|layer-tests'); do
    library=$module/target/bpftwin-$module-$version
    has "$library-sources.jar" '^dev/bpftwin/.*\.java$' || fail "$module has no sources"
    # It has no API of its own.
    [ "$module" != witnesses ] || continue
    has "$library-javadoc.jar" 'dev/bpftwin/.*/package-summary\.html$' || fail "$module has no Javadoc"
    ! has "$library-javadoc.jar" /internal/ || fail "$module's Javadoc shows internal packages"
done
has "bridge-java/target/bpftwin-bridge-java-$version-sources.jar" FfmBackend.java || fail "the FFM back end has no source"

mkdir "$work/a folder" "$work/bin"
tar -xzf "cli/target/bpftwin-$version.tar.gz" -C "$work/a folder"
home="$work/a folder/bpftwin-$version"
ln -s "$home/bin/bpftwin" "$work/bin/"
cd "$work"
PATH=$work/bin:$PATH

[ "$(bpftwin --version)" = "bpftwin $version" ] || fail "wrong version"
check() { bpftwin check --on model:6.18 -o csv -e prog,verdict "$home/examples/xdp_filter.o"; }
expected=$'prog_name,verdict\ndrop_blocked,success'
[ "$(check)" = "$expected" ] || fail "wrong results"
# Without the right to call bpf() the status is 3, and the model's verdict is still there.
bpftwin compare "$home/examples/xdp_filter.o" >compare.out || [ $? = 3 ] || fail "compare failed"
grep -q 'drop_blocked .* success' compare.out || fail "compare gave no verdict"

"$home/scripts/make-aot-cache" >/dev/null || fail "the ahead-of-time cache cannot be made"
# In this mode the JVM stops if it cannot use the cache.
[ "$(BPFTWIN_JAVA_OPTS=-XX:AOTMode=on check)" = "$expected" ] || fail "the ahead-of-time cache is not used"

completes() {
    bash -c '. "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE=$*; _complete_bpftwin; echo "${COMPREPLY[*]}"' \
        "$home/share/bash-completion/completions/bpftwin" bpftwin "$@" 2>/dev/null
}
[ "$(completes expl)" = explain ] || fail "a command is not completed"
[ "$(completes compare --only-d)" = --only-differences ] || fail "an option is not completed"

groff -man -ww -Tascii -P-cbou "$home/share/man/man1/bpftwin.1" >man.out 2>man.err
[ ! -s man.err ] || fail "the man page has faults: $(cat man.err)"
grep -q 'bpftwin kernels pull NAME' man.out && grep -q -- --only-differences man.out || fail "the man page lacks a part"
echo "install: passed"
