# shellcheck shell=bash disable=SC2154
# Guests for a benchmark's peers, on the machine that bpftwin would boot. The caller sets $work and $image.

# Runs a command of bpftwin's, and keeps its QEMU command without the stub's devices and initramfs.
learn_qemu_command() {
    local recorded i
    qemu=("${BPFTWIN_QEMU:-qemu-system-x86_64}")
    printf '#!/bin/bash\nprintf "%%s\\0" "$@" >%q\nexec %q "$@"\n' "$work/arguments" "${qemu[0]}" >"$work/recorder"
    chmod +x "$work/recorder"
    BPFTWIN_QEMU=$work/recorder "$@" >/dev/null
    mapfile -d '' recorded <"$work/arguments"
    for ((i = 0; i < ${#recorded[@]}; i++)); do
        case "${recorded[i]} ${recorded[i + 1]:-}" in
        '-chardev '* | '-object '* | '-device '* | '-initrd '* | '-serial chardev:'*) i=$((i + 1)) ;;
        '-kernel '*) unpacked=$(dirname "${recorded[i + 1]}") && qemu+=(-kernel) ;;
        *) qemu+=("${recorded[i]}") ;;
        esac
    done
}

add_programs() {
    local folder=$work/$1 program
    shift
    mkdir -p "$folder/bin"
    for program in "$@"; do
        cp "$program" "$folder/bin/"
        { ldd "$program" 2>/dev/null || true; } | tr -s ' \t' '\n' | sed -n '\#^/#p' | xargs -r cp -L --parents -t "$folder"
    done
}

# libbpf needs the kernel's config for __kconfig variables.
add_objects() {
    local folder=$work/$1 config
    shift
    mkdir -p "$folder/objects" "$folder/boot"
    cp "$@" "$folder/objects/"
    for config in "$unpacked/config" "${image/vmlinu[xz]-/config-}" "$(dirname "$image")"/{config,.config}; do
        [ "$config" = "$image" ] || [ ! -f "$config" ] || { cp "$config" "$folder/boot/config" && return; }
    done
}

# Makes a guest that runs a shell command and stops.
make_guest() {
    add_programs "$1" "$(command -v busybox)"
    mkdir -p "$work/$1"/{proc,sys,dev}
    cat >"$work/$1/init" <<END
#!/bin/busybox sh
if [ -d /objects ]; then
    /bin/busybox --install -s /bin
    mount -t proc proc /proc; mount -t sysfs sys /sys; mount -t devtmpfs dev /dev
    mv /boot/config "/boot/config-\$(uname -r)"
fi
$2
busybox reboot -f
END
    chmod +x "$work/$1/init"
    (cd "$work/$1" && find . | cpio --quiet -o -H newc >"../$1.cpio")
}

boot_guest() {
    "${qemu[@]}" -initrd "$work/$1.cpio"
}
