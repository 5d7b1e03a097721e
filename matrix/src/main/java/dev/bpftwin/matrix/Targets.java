package dev.bpftwin.matrix;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernels.Sandbox;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.names.ImageNames;
import dev.bpftwin.kernels.internal.running.RunningMachines;
import dev.bpftwin.kernels.internal.running.Sandboxes;
import dev.bpftwin.kernels.internal.vm.VirtualMachines;
import dev.bpftwin.matrix.internal.twin.TwinFile;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/** Makes the target that a name stands for. */
final class Targets {
    private Targets() {}

    /** Does the work of {@link Target#parse}. */
    static Target parse(String text, TargetOptions options) {
        TargetName parsed = TargetName.of(text);
        String name = parsed.toString();
        String argument = parsed.argument();
        if (parsed.isAllModels()) {
            throw new BadInputException(name + " is several targets, which only matrix and bisect take");
        }
        return switch (parsed.scheme()) {
            case "host" -> new RealTarget(name, Target.Kind.HOST, options, () -> RunningMachines.host(options));
            case "model" -> new ModelTarget(name, SyscallKernel::hostFacts, options);
            case "model:" -> {
                Path file = ImageNames.path(argument);
                yield TwinFile.isOne(file)
                        ? ModelTarget.ofTwin(name, file, options)
                        : new ModelTarget(name, modelFacts(argument, options), options);
            }
            case "vm:" -> {
                if (TwinFile.isOne(ImageNames.path(argument))) {
                    throw new BadInputException(argument + ": a twin cannot be booted; give model:" + argument);
                }
                Supplier<KernelImage> image = ImageNames.find(argument, KernelImage.Use.BOOT, options);
                yield new RealTarget(name, Target.Kind.VM, options, () -> VirtualMachines.boot(image, options));
            }
            case "ssh:" ->
                new RealTarget(
                        name,
                        Target.Kind.REMOTE,
                        options,
                        RunningMachines.ssh(argument, System.getenv().getOrDefault("BPFTWIN_SSH_CONFIG", ""), options));
            case "vagrant:" ->
                new RealTarget(
                        name, Target.Kind.REMOTE, options, RunningMachines.vagrant("vagrant", argument, options));
            default ->
                throw new BadInputException("'" + name + "' is not a target: give host, model, model:6.12, "
                        + "model:IMAGE, model:TWIN, vm:IMAGE, vm:debian/6.12, ssh:HOST or vagrant:NAME");
        };
    }

    static Target hostIn(Sandbox sandbox, TargetOptions options) {
        String name = "host in " + sandbox.name();
        return new RealTarget(name, Target.Kind.REMOTE, options, () -> Sandboxes.host(name, sandbox, options));
    }

    static Target vmIn(Sandbox sandbox, String kernel, TargetOptions options) {
        Supplier<KernelImage> image = ImageNames.find(kernel, KernelImage.Use.BOOT, options);
        return new RealTarget(
                "vm:" + kernel + " in " + sandbox.name(),
                Target.Kind.VM,
                options,
                () -> Sandboxes.boot(sandbox, image, options));
    }

    /** Refuses the options that would change a machine that is not ours, or that a model cannot honour. */
    static void requireSuited(String name, Target.Kind kind, TargetOptions options) {
        if (options.attaches() && kind != Target.Kind.VM) {
            throw new BadInputException(name + ": --attach works only in a VM, such as vm:debian/6.12");
        }
        if (options.lockdown() != Lockdown.NONE && kind != Target.Kind.VM && kind != Target.Kind.MODEL) {
            throw new BadInputException(
                    name + ": --lockdown works only on a VM or a model; a running machine has its own level");
        }
    }

    private static Supplier<? extends KernelFacts> modelFacts(String argument, TargetOptions options) {
        Optional<Supplier<KernelFacts>> ubuntu = SeriesFacts.ofUbuntu(argument, options);
        if (ubuntu.isPresent()) {
            return ubuntu.get();
        }
        return ImageNames.isVersion(argument)
                ? SeriesFacts.source(argument.replaceFirst("^[vV]", ""), options)
                : ImageNames.find(argument, KernelImage.Use.MODEL, options);
    }
}
