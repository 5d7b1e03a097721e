# shellcheck shell=sh disable=SC2154
# The slow half of ./bpftwin, which sets $root, $jdk and $builds, and defines is_current.
# Each build gets a folder of its own under $builds, and the link "current" names the newest.

# Another user's checkout, or another user's build in ours, is left alone.
may_build_in_place() {
    for folder in "$root" "$root/target" "$root/target/launcher" "$root"/*/target; do
        [ ! -e "$folder" ] || [ -O "$folder" ] || return 1
    done
    [ -w "$root" ]
}

# Holds until the calling subshell ends.
take_lock() {
    if command -v flock >/dev/null; then
        exec 9>"$builds/lock"
        flock -n 9 || { echo "bpftwin: waiting for another build" && flock 9; }
        return
    fi
    until mkdir "$builds/lock.d" 2>/dev/null; do
        echo "bpftwin: waiting for another build; if there is none, remove $builds/lock.d"
        sleep 5
    done
    trap 'rmdir "$builds/lock.d"' EXIT
    trap 'exit 130' INT TERM HUP
}

copy_sources() {
    rm -rf "$1" && mkdir "$1" || return
    (cd "$root" && tar -cf - --exclude=target --exclude=.git .) | tar -xf - --no-same-owner -C "$1" && chmod -R u+w "$1"
}

build() {
    command -v mvn >/dev/null || { echo "bpftwin: building needs Maven (Debian: apt-get install maven)" && return 1; }
    echo "bpftwin: building; this happens once, and again when a source changes"
    new=$(mktemp -d "$builds/build.XXXXXX") && chmod a+rx "$new" && touch "$new/started" || return
    [ "$sources" = "$root" ] || copy_sources "$sources" || return
    rm -rf "$sources/cli/target/app"
    if ! (cd "$sources" && JAVA_HOME=$jdk MAVEN_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${MAVEN_OPTS:-}" \
        mvn -q -B -Dmaven.test.skip=true -pl cli -am package) >"$new/build.log" 2>&1; then
        cat "$new/build.log"
        rm -rf "$new"
        echo "bpftwin: the build failed"
        return 1
    fi
    cp -R "$sources/cli/target/app/lib" "$new/lib" || return
    # The cache only shortens start-up, so a build goes on without it.
    JAVA_HOME=$jdk "$root/scripts/make-aot-cache" "$new" >>"$new/build.log" 2>&1 || true
    ln -sfn "${new##*/}" "$builds/current" || return
    # An hour's grace for runs that have just started on an older build.
    find "$builds" -maxdepth 1 -name 'build.*' ! -name "${new##*/}" -mmin +60 -exec rm -rf {} +
}

build_if_stale() {
    sources=$root
    if ! may_build_in_place; then
        key=$(printf %s "$root" | cksum)
        builds=${XDG_CACHE_HOME:-${HOME:?}/.cache}/bpftwin/builds/${key%% *}
        sources=$builds/sources
    fi
    is_current "$builds" || { mkdir -p "$builds" && (take_lock && { is_current "$builds" || build; }); }
}
