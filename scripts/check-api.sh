#!/bin/bash
# Fails if the libraries' public API breaks what a release had. The release is built from git, not downloaded.
#
#   --since REVISION   the release; by default the last in scripts/releases.txt
#   --module NAME      checks this library alone; may be repeated
#   --no-build         takes the jars that are in */target
#
# Exits with 0 if compatible, 1 if not, and 2 if it could not tell.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/find-jdk.sh
. scripts/find-jdk.sh

give_up() { echo "check-api: $1" >&2 && exit 2; }

since='' build=true modules=()
while [ $# != 0 ]; do
    case $1 in
    --since) since=${2:-} && shift 2 || give_up "--since needs a revision" ;;
    --module) modules+=("${2:-}") && shift 2 || give_up "--module needs a name" ;;
    --no-build) build=false && shift ;;
    *) give_up "usage: $0 [--since REVISION] [--module NAME]... [--no-build]" ;;
    esac
done
if [ -z "$since" ]; then
    since=$(tail -n 1 scripts/releases.txt | cut -d ' ' -f 1)
    if [ "${CI:-}" = true ] && [ "$(git rev-parse --is-shallow-repository)" = true ]; then git fetch -q --unshallow; fi
    if ! git cat-file -e "$since" 2>/dev/null; then
        [ "${CI:-}" != true ] || give_up "this clone lacks the release $since; fetch the whole history"
        echo "check-api: nothing compared, as this copy lacks the history with the release $since"
        exit
    fi
fi
commit=$(git rev-parse -q --verify "$since^{commit}") || give_up "no such revision: $since"
find_jdk || exit 2
export JAVA_HOME=$jdk MAVEN_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${MAVEN_OPTS:-}"

old=$(mktemp -d)
trap 'rm -rf "$old"' EXIT
git archive "$commit" | tar -xf - -C "$old"
# The release's list, so that a library that has gone since is noticed.
[ ${#modules[@]} != 0 ] || mapfile -t modules < <(sed -n 's#.*<module>\(.*\)</module>.*#\1#p' "$old/pom.xml" | grep -vxE 'cli|examples/.*|host-tests|layer-tests')

package() { (cd "$1" && mvn -q -B -Dmaven.test.skip=true -pl "$(IFS=, && echo "${modules[*]}")" -am package); }

jars() {
    local version module
    version=$(sed -n 's#^  <version>\(.*\)</version>#\1#p' "$1/pom.xml")
    for module in "${modules[@]}"; do
        ls "$1/$module/target/bpftwin-$module-$version.jar" || return
    done | paste -sd';'
}

package "$old" || give_up "$since does not build"
! $build || package . || give_up "the checkout does not build"
old_jars=$(jars "$old") && new_jars=$(jars .) || give_up "a library's jar is missing"
mvn -q -B -f scripts/japicmp.pom.xml org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies \
    "-DoutputDirectory=$old/tool" || give_up "cannot fetch japicmp"

"$jdk/bin/java" -XX:TieredStopAtLevel=1 -cp "$old/tool/*" japicmp.JApiCmp \
    --old "$old_jars" --new "$new_jars" --exclude '*.internal' \
    --only-incompatible --ignore-missing-classes --error-on-binary-incompatibility --error-on-source-incompatibility
echo "check-api: compatible with $since"
