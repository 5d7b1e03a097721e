package dev.bpftwin.verifier.internal.table;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.profile.Fact;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One word after a row's {@code if}: a subject, and after a colon its choices, with commas between them. A leading
 * {@code !} negates it. A name among the choices may start or end with {@code *}.
 */
final class Condition {
    /** The options that are taken to be off where the config is unknown. */
    private static final Set<String> UNUSUAL_OPTIONS = Set.of("CONFIG_BPF_KPROBE_OVERRIDE");

    private enum Subject {
        /** The kernel has the {@link Fact} of that name. */
        HAS,
        /** The option is built in. */
        CONFIG,
        /** The caller has the capability. */
        CAP,
        /** The kernel is locked down to that level, or a stricter one. */
        LOCKDOWN,
        /** The program's own type, which for an extension is not the one whose rules apply. */
        TYPE,
        /** The expected attach type. */
        ATTACH,
        /** The struct that a struct_ops program implements a member of. */
        OPS,
        /** The name of the kernel's function, hook or struct_ops member that the program attaches to. */
        TARGET,
        /** The attach target is resolved. The passes before that are let off some restrictions. */
        ATTACHED,
        SLEEPABLE,
        /** The program is called through a trampoline. */
        TRAMPOLINE
    }

    private final boolean negated;
    private final Subject subject;
    private final String argument;
    private final List<String> choices;
    private final @Nullable Fact fact;

    Condition(String word) {
        int colon = word.indexOf(':');
        negated = word.startsWith("!");
        subject = Subject.valueOf(word.substring(negated ? 1 : 0, colon < 0 ? word.length() : colon)
                .toUpperCase(Locale.ROOT));
        String rest = colon < 0 ? "" : word.substring(colon + 1);
        argument = subject == Subject.CONFIG ? "CONFIG_".concat(rest) : rest;
        choices = List.of(rest.split(",", -1));
        fact = subject == Subject.HAS
                ? Fact.named(rest).orElseThrow(() -> new IllegalArgumentException("no fact is named " + rest))
                : null;
    }

    boolean holds(Profile profile, @Nullable Program program) {
        boolean met = switch (subject) {
            case HAS -> profile.has(Objects.requireNonNull(fact));
            case CONFIG -> profile.configured(argument, !UNUSUAL_OPTIONS.contains(argument));
            case CAP -> profile.capable(Capability.valueOf(argument));
            case LOCKDOWN -> profile.facts().lockdown().includes(Lockdown.parse(argument));
            default -> isMetBy(Objects.requireNonNull(program, "this condition is about a program"));
        };
        return met != negated;
    }

    private boolean isMetBy(Program program) {
        return switch (subject) {
            case TYPE -> isChosen(program.type().name());
            case ATTACH -> {
                AttachType type = AttachType.of(program.expectedAttachType()).orElse(null);
                yield type != null && isChosen(type.name());
            }
            case OPS -> isChosen(program.structOpsName());
            case TARGET -> program.targetProgram() == null && isChosen(program.attachName());
            case ATTACHED -> program.target() != null;
            case SLEEPABLE -> program.sleepable();
            case TRAMPOLINE -> hasTrampoline(program);
            case HAS, CONFIG, CAP, LOCKDOWN -> throw new IllegalStateException(subject + " is about the kernel");
        };
    }

    private static boolean hasTrampoline(Program program) {
        if (program.type() == ProgramType.LSM) {
            return program.expects(AttachType.LSM_MAC);
        }
        return program.type() == ProgramType.TRACING && program.tracesFunctions();
    }

    private boolean isChosen(String name) {
        for (String choice : choices) {
            if (choice.equals(name)
                    || (choice.startsWith("*") && name.endsWith(choice.substring(1)))
                    || (choice.endsWith("*") && name.regionMatches(0, choice, 0, choice.length() - 1))) {
                return true;
            }
        }
        return false;
    }
}
