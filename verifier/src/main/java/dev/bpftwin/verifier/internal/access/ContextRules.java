package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Table;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which parts of its context, and of a socket, a program may read and write. Predicts each program type's
 * {@code is_valid_access}.
 */
public final class ContextRules {
    static final Table<ContextLayout> LAYOUTS = new Table<>(ContextLayout.TEXT, ContextLayout::parse);
    static final Table<FieldRule> RULES = new Table<>(ContextFields.TEXT, FieldRule::parse);

    private ContextRules() {}

    /** Returns what an access to the context gives, or nothing if it is invalid. Either way it may log. */
    public static Optional<FieldAccess> check(
            Program program, int offset, int size, boolean write, boolean signExtending, LogBuffer log) {
        Loaded argument;
        switch (program.effectiveType()) {
            case TRACING, LSM, STRUCT_OPS -> argument = new HookArguments(program, log).access(offset, size, write);
            default -> {
                return checkField(program, offset, size, write, signExtending);
            }
        }
        return argument == null ? Optional.empty() : Optional.of(new FieldAccess(argument, 0));
    }

    private static Optional<FieldAccess> checkField(
            Program program, int offset, int size, boolean write, boolean signExtending) {
        String type = program.effectiveType().name();
        ContextLayout.Field field = fieldAt(type, offset, program.profile());
        if (field == null) {
            return Optional.empty();
        }
        FieldRule rule = RULES.find(type, field.name(), program);
        if (rule == null || !rule.permits(field, offset, size, write)) {
            return !write && isTornPointer(program, offset, size)
                    ? Optional.of(new FieldAccess(Loaded.SCALAR, Integer.BYTES))
                    : Optional.empty();
        }
        Loaded loaded = loaded(rule.target(), program.profile());
        return loaded == null
                        || (signExtending
                                && loaded instanceof Loaded.Pointer
                                && program.profile().has(Behaviour.PACKET_POINTERS_ARE_NOT_EXTENDED))
                ? Optional.empty()
                : Optional.of(new FieldAccess(loaded, write ? 0 : rule.whole()));
    }

    /** Returns what an access to one of the kinds of socket gives, or nothing if it is invalid. */
    public static Optional<FieldAccess> checkSocket(
            Region region, Profile profile, int offset, int size, boolean write) {
        ContextLayout.Field field = fieldAt(region.name(), offset, profile);
        if (field == null) {
            return Optional.empty();
        }
        FieldRule rule = RULES.find(region.name(), field.name(), profile);
        if (rule == null
                || !(rule.permits(field, offset, size, write) || isTornCounter(region, profile, offset, size))) {
            return Optional.empty();
        }
        return Optional.of(new FieldAccess(Loaded.SCALAR, rule.whole()));
    }

    /** Refuses an access that was let through, and that the kernel then finds it cannot translate. */
    public static void checkRewrite(Program program, Region region, int offset, int size, boolean write) {
        boolean torn = region == Region.CONTEXT
                ? offset % size != 0 || isTornPointer(program, offset, size)
                : isTornCounter(region, program.profile(), offset, size);
        if (torn && !write) {
            throw VerifierBug.misconfigured(program.profile(), VerifierBug.CONTEXT_CONVERSION);
        }
    }

    /** Tells whether the context is a view that the kernel translates accesses to, and not plain memory. */
    public static boolean isRewritten(Program program) {
        return ProgramFeatures.has("view", program);
    }

    /** Tells whether this reads from within a pointer or from padding, on a kernel that overlooks that. */
    private static boolean isTornPointer(Program program, int offset, int size) {
        String type = program.effectiveType().name();
        ContextLayout.Field field = fieldAt(type, offset, program.profile());
        if (field == null) {
            return false;
        }
        FieldRule rule = RULES.find(type, field.name(), program);
        return rule != null
                && rule.tears(field, offset, size)
                && (rule.reads() == 0 || !program.profile().has(Behaviour.WHOLE_CONTEXT_POINTERS));
    }

    /** Tells whether this reads the upper half of a 64-bit counter, on a kernel that overlooks that. */
    private static boolean isTornCounter(Region region, Profile profile, int offset, int size) {
        if (region != Region.TCP_SOCK || size != 4 || profile.has(Behaviour.WHOLE_TCP_COUNTERS)) {
            return false;
        }
        ContextLayout.Field field = fieldAt(region.name(), offset, profile);
        return field != null && field.name().startsWith("bytes_") && offset == field.start() + size;
    }

    private static ContextLayout.@Nullable Field fieldAt(String owner, int offset, Profile profile) {
        ContextLayout layout = LAYOUTS.find("all", owner, profile);
        return layout == null ? null : layout.at(offset, profile.architecture());
    }

    private static @Nullable Loaded loaded(String target, Profile profile) {
        return switch (target) {
            case "" -> Loaded.SCALAR;
            case "pkt" -> Loaded.Pointer.to(Region.PACKET);
            case "pkt_meta" -> Loaded.Pointer.to(Region.PACKET_META);
            case "pkt_end" -> Loaded.Pointer.to(Region.PACKET_END);
            case "flow_keys" -> Loaded.Pointer.to(Region.FLOW_KEYS);
            case "tp_buffer" -> Loaded.Pointer.to(Region.TRACEPOINT_BUFFER);
            case "sock" -> Loaded.Pointer.to(Region.SOCKET);
            case "sock?" -> Loaded.Pointer.to(Region.SOCKET, Qualifier.NULLABLE);
            case "sock_common?" -> Loaded.Pointer.to(Region.SOCK_COMMON, Qualifier.NULLABLE);
            default -> Types.trustedPointer(profile, target);
        };
    }
}
