package dev.bpftwin.verifier.internal.profile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the rules need to know of a processor and its JIT. All that are modelled are little-endian, with 64-bit words.
 *
 * @param name as {@code uname -m} gives it
 * @param userRegisters the struct behind {@code bpf_user_pt_regs_t}, which perf event programs see
 * @param kernelRegistersBytes the size of {@code struct pt_regs}, which kprobe programs see
 * @param systemCallPrefixes how the names of the system calls' wrappers start, the native ones first
 * @param jit the features that the JIT can have at all, each with what it takes
 */
public record Architecture(
        String name,
        int pageSize,
        Struct userRegisters,
        int kernelRegistersBytes,
        List<String> systemCallPrefixes,
        Map<JitFeature, Requirement> jit) {
    /** Fetching bitwise atomics need a loop of several instructions here, whose faults an arena cannot handle. */
    public static final Architecture X86_64 = new Architecture(
            "x86_64",
            4096,
            new Struct("pt_regs", 168),
            168,
            List.of("__x64_sys_", "__x64_compat_sys_", "__ia32_sys_", "__ia32_compat_sys_"),
            Map.of(
                    JitFeature.EXCEPTIONS, new Requirement(null, "CONFIG_UNWINDER_ORC"),
                    JitFeature.PRIVATE_STACK, new Requirement(Behaviour.PRIVATE_STACKS, null),
                    JitFeature.TIMED_MAY_GOTO, new Requirement(Behaviour.TIMED_MAY_GOTO, null),
                    JitFeature.SIGNED_ARENA_LOADS, new Requirement(Behaviour.SIGNED_ARENA_LOADS, null),
                    JitFeature.INLINE_PROCESSOR_ID, new Requirement(null, null)));

    /** The order of the largest block that the page allocator gives, in pages. */
    private static final int MAX_PAGE_ORDER = 10;

    public record Struct(String name, int bytes) {}

    /**
     * What a kernel must have for its JIT to have a feature. Each JIT gains one at its own time.
     *
     * @param option a config option that distributions usually set
     */
    public record Requirement(
            @Nullable Behaviour behaviour, @Nullable String option) {}

    /** Returns the architecture of that name, if it is modelled. */
    public static Optional<Architecture> named(String name) {
        return X86_64.name.equals(name) ? Optional.of(X86_64) : Optional.empty();
    }

    /** {@code KMALLOC_MAX_SIZE}, which bounds the elements of several maps. */
    public long largestAllocation() {
        return (long) pageSize << MAX_PAGE_ORDER;
    }

    public boolean isSystemCall(String function) {
        for (String prefix : systemCallPrefixes) {
            if (function.startsWith(prefix)) {
                return true;
            }
        }
        return false;
    }

    /** Tells whether a name has the architecture's own prefix, as {@code __x64_} is. */
    public boolean isNativeSystemCall(String function) {
        String first = systemCallPrefixes.get(0);
        return function.startsWith(first.substring(0, first.length() - "sys_".length()));
    }

    boolean supports(JitFeature feature, Profile profile) {
        Requirement needs = jit.get(feature);
        return needs != null
                && (needs.option == null || profile.configured(needs.option, true))
                && (needs.behaviour == null || profile.has(needs.behaviour));
    }
}
