package dev.bpftwin.matrix.snapshot;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.verifier.Measurements;
import dev.bpftwin.verifier.ModelKernel;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A made-up vendor's kernel, which a model plays: it calls itself 5.14, and is mostly 6.12. */
final class Vendor implements KernelFacts {
    static final long ADDRESS = 0xffff_ffff_9abc_def0L;

    final Map<String, Boolean> behaviours = Models.dated(() -> "6.12.121");
    String fitStartsAt = "6.12.121";
    Map<String, Integer> departures = Map.of();
    UnaryOperator<Kernel> quirks = UnaryOperator.identity();

    Twin snapshot() {
        return new Survey(new Subject(this::open, line -> {}), List.of(KernelVersion.parse(fitStartsAt)), false).run();
    }

    Kernel open(Caller caller) {
        return quirks.apply(ModelKernel.of(
                this, new Measurements(behaviours, departures, Optional.empty()), caller.capabilities()));
    }

    @Override
    public String release() {
        return "5.14.0-1.vendor";
    }

    @Override
    public Optional<KernelConfig> config() {
        return Optional.of(KernelConfig.parse("""
                CONFIG_NET=y
                CONFIG_INET=y
                CONFIG_BPF_JIT=y
                CONFIG_BPF_EVENTS=y
                CONFIG_CGROUPS=y
                CONFIG_CGROUP_BPF=y
                CONFIG_DEFAULT_HOSTNAME="payroll"
                CONFIG_KASAN_SHADOW_OFFSET=0xdffffc0000000000
                """));
    }

    @Override
    public Optional<KernelSymbols> symbols() {
        return Optional.of(new KernelSymbols() {
            @Override
            public OptionalLong address(String name) {
                return names().anyMatch(name::equals) ? OptionalLong.of(ADDRESS) : OptionalLong.empty();
            }

            @Override
            public Stream<String> names() {
                return Stream.of("vfs_read", "a", "zz", "tcp_connect", "vfs_read_more");
            }
        });
    }
}
