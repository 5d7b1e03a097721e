#!/bin/bash
# Builds kernel-tests/sample outside the checkout, on the machine's default Java, from installed artifacts alone.
set -euo pipefail
shopt -s nullglob
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A repository of its own for dev.bpftwin; all else is shared with the user's, to save downloading it again.
mkdir "$scratch/repository"
for group in ~/.m2/repository/*; do
    [ "${group##*/}" = dev ] || ln -s "$group" "$scratch/repository/"
done
maven=(mvn -B -ntp "-Dmaven.repo.local=$scratch/repository")

"${maven[@]}" -q -pl kernel-tests -am -Dmaven.test.skip=true install
mkdir "$scratch/sample"
cp -R kernel-tests/sample/{pom.xml,src} examples/*.o "$scratch/sample"
cd "$scratch/sample"
if command -v javac >/dev/null && javac --release 17 --version >/dev/null 2>&1; then unset JAVA_HOME; fi
"${maven[@]}" "-Dobjects=$PWD" test
