#!/bin/sh
# Gives a bare Debian 13 container what it takes to build bpftwin and boot kernels, and the packages that are named.
set -eu
apt-get update -qq
DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
    ca-certificates gcc libc6-dev maven openjdk-25-jdk-headless qemu-system-x86 "$@"
