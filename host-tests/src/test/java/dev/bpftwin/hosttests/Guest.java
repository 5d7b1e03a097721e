package dev.bpftwin.hosttests;

import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.names.ImageNames;
import dev.bpftwin.kernels.internal.vm.Qemu;
import dev.bpftwin.matrix.TargetOptions;
import java.nio.file.Path;
import java.util.List;

/** A VM that runs this machine's own programs from an initramfs. */
final class Guest {
    private final Path qemu;
    private final Path image;

    private Guest(Path qemu, Path image) {
        this.qemu = qemu;
        this.image = image;
    }

    /** Skips the test if the kernel cannot be booted here. */
    static Guest of(String kernel) {
        assumeTrue(
                System.getProperty("os.arch").equals("amd64"), "the guest runs this machine's programs, and is x86-64");
        try {
            return new Guest(
                    Qemu.find(),
                    ImageNames.find(kernel, KernelImage.Use.BOOT, TargetOptions.defaults())
                            .get()
                            .bootFile());
        } catch (KernelUnavailableException e) {
            return abort(e.getMessage());
        }
    }

    /** Returns all that the guest printed until it powered off. */
    String boot(Path initramfs, List<String> arguments) {
        String machine = "-accel " + (Qemu.kvmObstacle().isEmpty() ? "kvm" : "tcg")
                + " -cpu qemu64,+cx16 -m 2G -nodefaults -no-user-config -nic none -display none -no-reboot -serial stdio";
        return Tools.run(
                        qemu,
                        List.of(machine.split(" ", -1)),
                        List.of("-kernel", image, "-initrd", initramfs),
                        "-append",
                        "console=ttyS0 quiet oops=panic panic=-1 no_timer_check cryptomgr.notests mitigations=off -- "
                                + String.join(" ", arguments))
                .replace("\r", "");
    }

    /** Returns the line that starts with "=== NAME", and those up to the next such line. */
    static String part(String console, String name) {
        int start = console.indexOf("=== " + name);
        return console.substring(start, console.indexOf("\n=== ", start) + 1);
    }
}
