#!/bin/sh
# Prints found=true if ./bpftwin would find a JDK. Installing one changes the job's default java, so that is a last resort.
# shellcheck source=scripts/find-jdk.sh
. "$(dirname "$0")/../../scripts/find-jdk.sh"
if find_jdk 2>/dev/null; then echo found=true; else echo found=false; fi
