# shellcheck shell=bash
# The host library is tested on Java 17 too. Where the distribution has no such JDK, set JAVA17_HOME.
if [ -z "${JAVA17_HOME:-}" ] && ! compgen -G '/usr/lib/jvm/*17*/bin/jlink' >/dev/null && command -v apt-get >/dev/null; then
    install_packages openjdk-17-jdk-headless || echo "test: no JDK 17; set JAVA17_HOME"
fi
