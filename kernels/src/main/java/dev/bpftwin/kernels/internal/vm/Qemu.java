package dev.bpftwin.kernels.internal.vm;

import dev.bpftwin.bridge.internal.HostFiles;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernels.internal.process.Tool;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds QEMU, and words its command line. */
public final class Qemu {
    /** The program's usual name. */
    public static final String PROGRAM = "qemu-system-x86_64";

    private static final Pattern VIRTUALISATION = Pattern.compile("(?m)^flags\\s*:.* (?:vmx|svm)\\b");
    private static final List<String> KERNEL_ARGUMENTS = List.of(
            "console=ttyS0",
            "quiet",
            // With -no-reboot, an oops or a panic ends QEMU, and is reported with the console.
            "oops=panic",
            "panic=-1",
            // The image's symbols are then the guest's, and an arena's address is the same in each run.
            "nokaslr",
            "norandmaps",
            // A guest that is short of CPU time fails this check.
            "no_timer_check",
            "cryptomgr.notests");

    private Qemu() {}

    /** Returns {@code $BPFTWIN_QEMU}, or else the QEMU on the path. */
    public static Path find() {
        if (!HostFiles.isLinux()) {
            throw new KernelUnavailableException(
                    "VMs need a Linux host; here, use model: or ssh: targets, or run the VMs in a container", null);
        }
        String program = System.getenv().getOrDefault("BPFTWIN_QEMU", PROGRAM);
        return Tool.find(program)
                .orElseThrow(() -> new KernelUnavailableException(
                        program + " was not found; install QEMU (the package qemu-system-x86), or name it in "
                                + "BPFTWIN_QEMU",
                        null));
    }

    /** Returns why KVM cannot be used, and what would help; nothing if it can. */
    public static Optional<String> kvmObstacle() {
        Path device = Path.of("/dev/kvm");
        if (!HostFiles.architecture().equals("x86_64")) {
            return Optional.of("the guests are x86-64, and this machine is not");
        }
        // Some sandboxes have the device without the hardware.
        if (!VIRTUALISATION.matcher(HostFiles.text("/proc/cpuinfo")).find()) {
            return Optional.of("the CPU has neither vmx nor svm; turn on virtualisation, or nested virtualisation");
        }
        if (!Files.exists(device)) {
            return Optional.of("there is no /dev/kvm; load kvm_intel or kvm_amd, or pass the device to the container");
        }
        return Files.isReadable(device) && Files.isWritable(device)
                ? Optional.empty()
                : Optional.of("this user may not open /dev/kvm; join the group kvm");
    }

    /** Returns the command that boots a kernel under the stub's relay. The paths are those where it will run. */
    public static List<String> command(
            String stub, String qemu, String kernel, String initramfs, boolean kvm, Lockdown lockdown) {
        boolean locked = lockdown != Lockdown.NONE;
        List<String> command = new ArrayList<>(List.of(stub, locked ? "locked-relay" : "relay", "/usr/bin/env", qemu));
        // One CPU model for both accelerators, since the verifier asks what the JIT can do on it.
        add(command, "-accel " + (kvm ? "kvm" : "tcg") + " -cpu qemu64,+cx16 -smp 1 -m 3G");
        add(command, "-nodefaults -no-user-config -nic none -display none -no-reboot -serial stdio");
        // The descriptors are those of native/stub/relay.c, the sizes those of rings.h, and the slot that of guest.c.
        add(command, "-chardev socket,id=bell,fd=31 -serial chardev:bell");
        add(
                command,
                "-object memory-backend-file,id=rings,share=on,mem-path=/proc/self/fd/30,size="
                        + (locked ? "3G" : "4M"));
        add(command, locked ? "-machine memory-backend=rings" : "-device ivshmem-plain,memdev=rings,addr=5");
        String arguments = String.join(" ", KERNEL_ARGUMENTS)
                + (locked ? " lockdown=" + lockdown.word() + " -- locked-guest" : " -- guest");
        command.addAll(List.of("-kernel", kernel, "-initrd", initramfs, "-append", arguments));
        return command;
    }

    private static void add(List<String> command, String words) {
        command.addAll(List.of(words.split(" ", -1)));
    }
}
