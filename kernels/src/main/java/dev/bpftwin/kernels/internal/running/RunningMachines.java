package dev.bpftwin.kernels.internal.running;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.bridge.internal.HostAccess;
import dev.bpftwin.bridge.internal.HostFiles;
import dev.bpftwin.bridge.internal.Link;
import dev.bpftwin.bridge.internal.MachineKernel;
import dev.bpftwin.bridge.internal.ProcessLink;
import dev.bpftwin.bridge.internal.Stub;
import dev.bpftwin.bridge.internal.StubMachine;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.process.Tool;
import dev.bpftwin.kernels.internal.vm.StubFiles;
import dev.bpftwin.text.Escape;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Opens kernels that are running already: this machine's, and those that ssh reaches. */
public final class RunningMachines {
    /** Nothing that ssh could take for an option, or its ProxyCommand's shell for more than a word. */
    private static final Pattern DESTINATION =
            Pattern.compile("(?://)?((?:\\w[\\w.@-]*@)?)(?:(\\w[\\w.-]*)|\\[([0-9a-fA-F:.]+)])(?::(\\d{1,5}))?");

    private static final Pattern MACHINE_NAME = Pattern.compile("\\w[\\w.-]*");
    private static final Pattern SSH_SETTINGS = Pattern.compile("(?m)^Host (\\S+)\\R(?:[ \\t]+\\S.*\\R?)+");

    private RunningMachines() {}

    /** Opens this machine's kernel: from this process if it can, and otherwise through a stub beside it. */
    public static Kernel host(KernelOptions options) {
        HostAccess.requireLinux();
        // A JVM can neither drop capabilities for one call, nor end a verification.
        boolean plain = wantsAll(options) && options.timeout().equals(KernelOptions.USUAL_TIMEOUT);
        if ((plain && HostAccess.hasBackend()) || (wantsAll(options) && !Stub.exists(HostFiles.architecture()))) {
            SyscallKernel kernel = SyscallKernel.host();
            try {
                requireHeld("this process", HostAccess.capabilities(HostFiles::read), options);
                return kernel;
            } catch (RuntimeException e) {
                kernel.close();
                throw e;
            }
        }
        Link link = ProcessLink.start(
                List.of(StubFiles.program(options).toString(), "serve", Stub.patience(options.timeout())));
        return open("this process", StubMachine.connect("the host's stub", link, options.timeout()), options);
    }

    /** Checks {@code [USER@]HOST[:PORT]} now, and returns what will connect to it. The settings file may be "". */
    public static Supplier<Kernel> ssh(String destination, String settings, KernelOptions options) {
        Matcher parts = DESTINATION.matcher(destination);
        if (!parts.matches()) {
            throw new BadInputException("'" + destination + "' is not an ssh destination: give [USER@]HOST[:PORT]");
        }
        List<String> arguments = new ArrayList<>();
        if (!settings.isBlank()) {
            arguments.addAll(List.of("-F", settings));
        }
        if (parts.group(4) != null) {
            arguments.addAll(List.of("-p", parts.group(4)));
        }
        arguments.addAll(List.of("--", parts.group(1) + (parts.group(2) != null ? parts.group(2) : parts.group(3))));
        return () -> overSsh("ssh:" + destination, arguments, options);
    }

    /** Checks a machine's name now, and returns what will connect to it. */
    public static Supplier<Kernel> vagrant(String program, String machine, KernelOptions options) {
        if (!MACHINE_NAME.matcher(machine).matches()) {
            throw new BadInputException("'" + machine + "' is not the name of a Vagrant machine; see `vagrant status`");
        }
        return () -> {
            Tool.Result answer = Tool.run(
                    Duration.ofMinutes(2),
                    List.of(program, "ssh-config", machine),
                    Map.of("VAGRANT_CHECKPOINT_DISABLE", "1"));
            Matcher settings = SSH_SETTINGS.matcher(answer.output());
            if (!answer.succeeded() || !settings.find()) {
                throw new KernelUnavailableException(
                        "`vagrant ssh-config " + machine + "` failed; run `vagrant up " + machine + "`, and set "
                                + "VAGRANT_CWD if the Vagrantfile is elsewhere:\n"
                                + answer.output().strip(),
                        null);
            }
            try {
                Path file = Files.createTempFile("bpftwin", ".ssh");
                try {
                    Files.writeString(file, settings.group());
                    return overSsh(
                            "vagrant:" + machine, List.of("-F", file.toString(), "--", settings.group(1)), options);
                } finally {
                    Files.delete(file);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    private static Kernel overSsh(String name, List<String> arguments, KernelOptions options) {
        // Several connections may start at once, so none may ask for a password.
        List<String> command = new ArrayList<>(List.of(
                "ssh",
                "-T",
                "-oBatchMode=yes",
                "-oConnectTimeout=30",
                "-oClearAllForwardings=yes",
                "-oRemoteCommand=none"));
        command.addAll(arguments);
        command.add(
                Stub.bootstrap(options.timeout()).stream().map(Escape::shell).collect(Collectors.joining(" ")));
        options.progress().accept("connecting to " + name);
        return open(
                "the user on " + name,
                StubMachine.install(name, ProcessLink.start(command), options.timeout()),
                options);
    }

    /** Takes a stub on a running machine over. The caller's description is for messages. */
    static Kernel open(String caller, StubMachine machine, KernelOptions options) {
        try {
            MachineKernel kernel = new MachineKernel(machine, null).requireAccess();
            requireHeld(caller, HostAccess.capabilities(machine::readFile), options);
            if (wantsAll(options)) {
                return kernel;
            }
            // Listing them takes CAP_SYS_ADMIN.
            kernel.facts().modules();
            machine.keepCapabilities(options.capabilities());
            if (kernel.probe() != 0) {
                throw new KernelUnavailableException(
                        "this kernel refuses bpf() with those capabilities, as it does while "
                                + "kernel.unprivileged_bpf_disabled is set; vm: and model targets allow it",
                        null);
            }
            return kernel;
        } catch (RuntimeException e) {
            machine.close();
            throw e;
        }
    }

    private static boolean wantsAll(KernelOptions options) {
        return options.capabilities().equals(EnumSet.allOf(Capability.class));
    }

    /** With fewer capabilities than were asked for, the kernel would reject good programs, and not say why. */
    private static void requireHeld(String caller, Set<Capability> held, KernelOptions options) {
        Set<Capability> missing = EnumSet.noneOf(Capability.class);
        missing.addAll(options.capabilities());
        missing.removeAll(held);
        missing.remove(Capability.SYSLOG);
        if (wantsAll(options)) {
            // Few programs need more than the other three.
            missing.remove(Capability.SYS_ADMIN);
            if (held.contains(Capability.SYS_ADMIN)) {
                return;
            }
        }
        if (!missing.isEmpty()) {
            throw new KernelUnavailableException(
                    caller + " lacks the capabilities " + words(missing) + ": run as root (sudo), or give --caps "
                            + (held.isEmpty() ? "none" : words(held)) + " to load with those that it has",
                    null);
        }
    }

    private static String words(Set<Capability> capabilities) {
        return capabilities.stream()
                .map(capability -> capability.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(","));
    }
}
