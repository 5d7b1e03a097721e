package dev.bpftwin.matrix.doctor;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.bridge.internal.HostFiles;
import dev.bpftwin.bridge.internal.Stub;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.debian.BuildQuery;
import dev.bpftwin.kernels.internal.process.Tool;
import dev.bpftwin.kernels.internal.vm.Qemu;
import dev.bpftwin.matrix.KernelCache;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.internal.input.Clang;
import dev.bpftwin.verifier.ModelKernel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Examines this machine. It contacts no other. */
public final class Doctor {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final TargetOptions options;

    /** Creates a doctor for the cache and the mirror of these options. */
    public Doctor(TargetOptions options) {
        this.options = options;
    }

    /** Returns the findings, with the most needed first. */
    public List<Finding> examine() {
        return List.of(
                new Finding("model:SERIES", true, "Linux " + String.join(", ", ModelKernel.series())),
                attempt("model", this::hostModel),
                attempt("host", this::host),
                attempt("host's types", Doctor::hostTypes),
                attempt("host's config", Doctor::hostConfig),
                attempt("vm:", Doctor::vm),
                attempt("KVM", Doctor::kvm),
                attempt(
                        "Debian mirror",
                        () -> BuildQuery.ANY.repository(options).location()),
                attempt("cache", this::cache),
                attempt("ssh:", Doctor::ssh),
                attempt("vagrant:", () -> tool("vagrant", "install Vagrant")),
                attempt(".c input", Doctor::clang));
    }

    /** Opens a target, which boots or contacts it, and tells how that went. */
    public Finding tryTarget(Target target) {
        return attempt(target.name(), () -> {
            try (Kernel kernel = target.open()) {
                KernelFacts facts = kernel.facts();
                return describe(facts)
                        + (facts.btf().isPresent() ? ", with types" : ", no types")
                        + (facts.config().isPresent() ? ", with config" : ", no config");
            }
        });
    }

    private static Finding attempt(String subject, Supplier<String> check) {
        try {
            return new Finding(subject, true, check.get());
        } catch (KernelUnavailableException | BadInputException e) {
            return new Finding(subject, false, String.valueOf(e.getMessage()));
        }
    }

    private static KernelUnavailableException lack(String advice) {
        return new KernelUnavailableException(advice, null);
    }

    private static String describe(KernelFacts facts) {
        return "Linux " + facts.version() + " (" + facts.release() + ", " + facts.architecture() + ")";
    }

    private String hostModel() {
        return Target.parse("model", options)
                .approximation()
                .map(why -> "approximate: " + why
                        + ". To measure this kernel, run `bpftwin snapshot host.twin`, and use model:host.twin")
                .orElse("this kernel's series has a profile of its own");
    }

    private String host() {
        try (Kernel kernel = Target.parse("host", options).open()) {
            return describe(kernel.facts()) + " loads programs for this user";
        }
    }

    private static String hostTypes() {
        return SyscallKernel.hostFacts()
                .btf()
                .map(btf -> (btf.typeCount() - 1) + " types")
                .orElseThrow(() -> lack("there is no /sys/kernel/btf/vmlinux, which CO-RE, kfuncs and tracing need; "
                        + "use a kernel built with CONFIG_DEBUG_INFO_BTF"));
    }

    private static String hostConfig() {
        KernelFacts facts = SyscallKernel.hostFacts();
        if (facts.config().isEmpty()) {
            throw lack("the model assumes a distribution's usual options, and __kconfig externs fail; put it in "
                    + "/boot/config-" + facts.release() + ", or run `modprobe configs`");
        }
        return "found";
    }

    private static String vm() {
        String qemu = Qemu.find().toString();
        requireStub("x86_64");
        requireStub(HostFiles.architecture());
        if (!Tool.run(PATIENCE, List.of(qemu, "-device", "help")).output().contains("ivshmem-plain")) {
            throw lack(qemu + " lacks the device ivshmem-plain; install a full QEMU, or name one in BPFTWIN_QEMU");
        }
        return Tool.run(PATIENCE, List.of(qemu, "--version")).firstLine();
    }

    private static void requireStub(String architecture) {
        if (!Stub.exists(architecture)) {
            throw Stub.missing(architecture);
        }
    }

    private static String kvm() {
        Optional<String> obstacle = Qemu.kvmObstacle();
        if (obstacle.isPresent()) {
            throw lack("VMs use software emulation, which is slower: " + obstacle.get());
        }
        return "VMs use it";
    }

    private String cache() {
        Path existing = options.cache().toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw lack(options.cache() + " cannot be written; name another with --cache or BPFTWIN_CACHE");
        }
        String series = new KernelCache(options)
                .pulled().stream()
                        .map(build -> build.version().series())
                        .distinct()
                        .collect(Collectors.joining(", "));
        return options.cache()
                + (series.isEmpty() ? " has no kernels; try `bpftwin kernels pull debian/6.12`" : " has " + series);
    }

    private static String ssh() {
        String program = tool("ssh", "install an OpenSSH client (the package openssh-client)");
        List<String> reachable =
                Stream.of("x86_64", "aarch64").filter(Stub::exists).toList();
        if (reachable.isEmpty()) {
            throw Stub.missing("x86_64");
        }
        return program + ", to machines of " + String.join(" and ", reachable);
    }

    private static String clang() {
        return Clang.DEFAULT
                .find()
                .orElseThrow(() ->
                        lack("clang was not found; install it, or name one in CLANG. Objects and assembly need none"));
    }

    private static String tool(String program, String advice) {
        return Tool.find(program)
                .orElseThrow(() -> lack(program + " was not found; " + advice))
                .toString();
    }
}
