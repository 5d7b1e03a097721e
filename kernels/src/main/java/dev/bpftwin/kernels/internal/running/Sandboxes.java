package dev.bpftwin.kernels.internal.running;

import dev.bpftwin.bridge.internal.Link;
import dev.bpftwin.bridge.internal.Stub;
import dev.bpftwin.bridge.internal.StubMachine;
import dev.bpftwin.bridge.internal.Tail;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.Sandbox;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.image.LockedFacts;
import dev.bpftwin.kernels.internal.vm.Qemu;
import dev.bpftwin.kernels.internal.vm.StubFiles;
import dev.bpftwin.kernels.internal.vm.VirtualMachines;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Opens kernels through a {@link Sandbox}, by running the stub in it. */
public final class Sandboxes {
    private static final String STUB = "/bpftwin-stub";
    private static final String KERNEL = "/bpftwin-kernel";
    private static final String INITRAMFS = "/bpftwin-initramfs";

    private Sandboxes() {}

    /** Opens the kernel that a sandbox runs on. */
    public static Kernel host(String name, Sandbox sandbox, KernelOptions options) {
        Path stub = StubFiles.program(sandbox.architecture(), options);
        List<String> words = List.of(STUB, "serve", Stub.patience(options.timeout()));
        Link link = start(sandbox, new Sandbox.Command(words, Map.of(STUB, stub), true));
        return RunningMachines.open(name, StubMachine.connect(name, link, options.timeout()), options);
    }

    /** Boots an image in a sandbox. */
    public static Kernel boot(Sandbox sandbox, Supplier<KernelImage> source, KernelOptions options) {
        // Before the image, so that nothing is downloaded for a sandbox that cannot be had.
        Path stub = StubFiles.program(sandbox.architecture(), options);
        KernelImage image = source.get();
        options.progress().accept("booting " + image.release() + " under software emulation in " + sandbox.name());
        Map<String, Path> files = Map.of(STUB, stub, KERNEL, image.bootFile(), INITRAMFS, StubFiles.initramfs(options));
        KernelFacts facts = LockedFacts.of(image, options.lockdown());
        List<String> words = Qemu.command(STUB, Qemu.PROGRAM, KERNEL, INITRAMFS, false, facts.lockdown());
        return VirtualMachines.connect(() -> start(sandbox, new Sandbox.Command(words, files, false)), facts, options);
    }

    private static Link start(Sandbox sandbox, Sandbox.Command command) {
        Tail errors = new Tail();
        try {
            return new SandboxLink(sandbox.start(command, bytes -> errors.add(bytes, bytes.length)), errors);
        } catch (KernelUnavailableException e) {
            throw new KernelUnavailableException((e.getMessage() + "\n" + errors.lines()).strip(), e);
        }
    }

    private record SandboxLink(Sandbox.Running running, Tail errors) implements Link {
        @Override
        public InputStream input() {
            return running.input();
        }

        @Override
        public OutputStream output() {
            return running.output();
        }

        @Override
        public void abort() {
            running.abort();
        }

        @Override
        public String lastWords() {
            return errors.lines();
        }

        @Override
        public void close() {
            running.close();
        }
    }
}
