# shellcheck shell=sh
# Defines find_jdk, which sets $jdk to the home of a JDK 25 or later, or explains and fails.

# The command line runs with these, and its ahead-of-time cache is made with them.
# shellcheck disable=SC2034
jvm_options="-XX:+UseParallelGC -XX:-UsePerfData -XX:MaxRAMPercentage=50"

# Reads the release file, as starting a JVM to ask would cost more than most commands take.
is_recent_jdk() {
    [ -x "$1/bin/java" ] && [ -x "$1/bin/javac" ] && [ -r "$1/release" ] || return 1
    while IFS='=' read -r key value; do
        if [ "$key" = JAVA_VERSION ]; then
            value=${value#\"}
            [ "${value%%[!0-9]*}" -ge 25 ] 2>/dev/null
            return
        fi
    done <"$1/release"
    return 1
}

find_jdk() {
    for jdk in "${JAVA_HOME:-}" /usr/lib/jvm/*25* /usr/lib/jvm/* /usr/lib64/jvm/* /opt/java/* /opt/*jdk* \
        /Library/Java/JavaVirtualMachines/*/Contents/Home /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
        "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
        is_recent_jdk "$jdk" && return
    done
    if jdk=$(command -v javac) && jdk=$(readlink -f "$jdk") && jdk=${jdk%/bin/javac} && is_recent_jdk "$jdk"; then
        return
    fi
    echo "bpftwin: found no JDK 25 or later. Install one, or point JAVA_HOME at it." >&2
    return 1
}
