# shellcheck shell=bash
# Starts a Docker engine of the tests' own, with no network, and gives it an image that has this machine's QEMU.
# It needs root. Without it, set BPFTWIN_TEST_IMAGE to an image with QEMU, or the container tests are skipped.

stop_docker() {
    kill "$docker_pid" 2>/dev/null && wait "$docker_pid" || true
    umount "$docker_home/data" "$docker_home/exec/netns/default" 2>/dev/null || true
    rm -rf "$docker_home"
}

qemu_files() {
    local programs=(/usr/bin/env /usr/bin/qemu-system-x86_64 /usr/lib/*/qemu/accel-tcg-x86_64.so)
    printf '%s\n' "${programs[@]}" /usr/share/qemu/*.bin /usr/share/seabios/bios*.bin
    ldd "${programs[@]}" | grep -oP '\s\K/\S+' | sort -u
}

start_docker() {
    docker_home=$(mktemp -d)
    local host=unix://$docker_home/docker.sock
    echo '{}' >"$docker_home/daemon.json"
    dockerd --host "$host" --config-file "$docker_home/daemon.json" --data-root "$docker_home/data" \
        --exec-root "$docker_home/exec" --pidfile "$docker_home/pid" --storage-driver vfs \
        --iptables=false --ip-forward=false --bridge=none >"$docker_home/log" 2>&1 &
    docker_pid=$!
    trap stop_docker EXIT
    for _ in $(seq 120); do
        if docker --host "$host" version >/dev/null 2>&1 || ! kill -0 "$docker_pid"; then break; fi
        sleep 0.5
    done
    if qemu_files | tar -chf - -T - 2>/dev/null | docker --host "$host" import - bpftwin-test-qemu:latest >/dev/null; then
        export DOCKER_HOST=$host BPFTWIN_TEST_IMAGE=bpftwin-test-qemu:latest
        # Ryuk is an image that would have to be pulled, and there is no bridge whose gateway could be looked up.
        export TESTCONTAINERS_RYUK_DISABLED=true TESTCONTAINERS_HOST_OVERRIDE=localhost
    else
        echo "test: Docker did not start:" && tail "$docker_home/log"
    fi
}

if [ -z "${BPFTWIN_TEST_IMAGE:-}" ] && [ "$(id -u)" = 0 ] && command -v dockerd qemu-system-x86_64 >/dev/null; then
    start_docker
fi
