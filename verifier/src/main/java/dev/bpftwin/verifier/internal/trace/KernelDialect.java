package dev.bpftwin.verifier.internal.trace;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ARC_RANGES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ARGUMENTS_NAMED_BY_REGISTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.COMPLAINTS_COME_WITH_ADVICE;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.StackArguments;
import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Arc;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Range;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.value.Unsigned;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.value.Width;
import dev.bpftwin.verifier.internal.verdict.Dialect;
import dev.bpftwin.verifier.internal.verdict.Message;
import dev.bpftwin.verifier.internal.verdict.Statement;
import dev.bpftwin.verifier.internal.verdict.Wording;
import dev.bpftwin.verifier.internal.wording.AdviceHeadings;
import dev.bpftwin.verifier.internal.wording.Phrase;
import java.util.List;
import java.util.StringJoiner;

/** Chooses one kernel's template for a statement, and fills in the facts. Thread-safe. */
public final class KernelDialect implements Dialect {
    private final Profile profile;

    public KernelDialect(Profile profile) {
        this.profile = profile;
    }

    @Override
    public String text(Statement statement) {
        Wording wording = statement.message().wording();
        List<String> names = wording.facts();
        if (names.size() != statement.facts().size()) {
            throw new IllegalArgumentException(statement + " should have the facts " + names);
        }
        String template = wording.templateFor(profile);
        StringBuilder text = new StringBuilder();
        int copied = 0;
        for (Wording.Gap gap : Wording.gaps(template)) {
            Object fact = statement.facts().get(names.indexOf(gap.fact()));
            if (fact instanceof Integer place
                    && place >= StackArguments.FIRST
                    && template.startsWith("R{", gap.start() - 1)) {
                // An argument on the stack is named where a register would be.
                text.append(template, copied, gap.start() - 1).append(argument(place));
            } else {
                text.append(template, copied, gap.start()).append(show(fact, View.named(gap.view())));
            }
            copied = gap.end();
        }
        return text.append(template, copied, template.length()).toString();
    }

    @Override
    public String headingAfter(Statement statement) {
        return profile.has(COMPLAINTS_COME_WITH_ADVICE) ? AdviceHeadings.after(statement.message()) : "";
    }

    private String show(Object fact, View view) {
        return switch (view) {
            case USUAL -> show(fact);
            case ARG -> argument((int) fact);
            case INDEX -> Integer.toString((int) fact - 1);
            case UNSIGNED -> Long.toUnsignedString(unsigned(fact));
            case HEX -> Long.toHexString(unsigned(fact));
            case BYTE -> (Unsigned.below(unsigned(fact), 0x10) ? "0" : "").concat(show(fact, View.HEX));
            case ANON -> ((String) fact).isEmpty() ? "(anon)" : (String) fact;
            case KIND ->
                bare(fact).kind() == BtfKind.VOID
                        ? "UNKNOWN"
                        : bare(fact).kind().name();
            case NAME -> bare(fact).name();
            case BITS -> knownBits(((Bounds) fact).tnum());
            case LIMITS -> signedLimits((Bounds) fact);
            case RANGES -> profile.has(ARC_RANGES) ? arcs((Bounds) fact) : ranges((Bounds) fact);
        };
    }

    private String show(Object fact) {
        if (fact instanceof Value value) {
            return Notation.of(profile).type(value);
        }
        if (fact instanceof Tnum tnum) {
            return Notation.of(profile).bits(tnum);
        }
        if (fact instanceof Message phrase) {
            return text(Statement.of(phrase));
        }
        if (fact instanceof List<?> list) {
            StringJoiner items = new StringJoiner(", ");
            for (Object item : list) {
                items.add(show(item));
            }
            return items.toString();
        }
        if (fact instanceof FieldKind kind) {
            return kind.logName();
        }
        return fact instanceof DynptrKind kind ? kind.logName() : fact.toString();
    }

    private String argument(int register) {
        if (!profile.has(ARGUMENTS_NAMED_BY_REGISTER)) {
            return "arg#" + (register - 1);
        }
        int onStack = register - StackArguments.FIRST + 1;
        return onStack > 0 ? "*(R11-" + onStack * Long.BYTES + ")" : "R" + register;
    }

    private static long unsigned(Object number) {
        return number instanceof Integer narrow ? Integer.toUnsignedLong(narrow) : (long) number;
    }

    private static BtfType bare(Object type) {
        return type instanceof TypeRef ref ? ref.btf().type(ref.btf().skipModifiers(ref.id())) : (BtfType) type;
    }

    private String knownBits(Tnum tnum) {
        return tnum.mask() == -1 ? show(Phrase.UNKNOWN_SCALAR) : "value " + show(tnum);
    }

    private String signedLimits(Bounds bounds) {
        StringJoiner limits = new StringJoiner(" ").setEmptyValue(show(Phrase.UNKNOWN_SCALAR));
        if (bounds.smin() != Long.MIN_VALUE) {
            limits.add("smin=" + bounds.smin());
        }
        if (bounds.smax() != Long.MAX_VALUE) {
            limits.add("smax=" + bounds.smax());
        }
        return limits.toString();
    }

    private static String arcs(Bounds bounds) {
        Arc wide = bounds.arc(Width.W64);
        Arc low = bounds.arc(Width.W32);
        return "r64={.base=%#x, .size=%#x} r32={.base=%#x, .size=%#x} var_off=(%#x, %#x)"
                .formatted(
                        wide.first(),
                        wide.steps(),
                        low.first(),
                        low.steps(),
                        bounds.tnum().value(),
                        bounds.tnum().mask());
    }

    private static String ranges(Bounds bounds) {
        Range low = bounds.low();
        return "u64=[%#x, %#x] s64=[%#x, %#x] u32=[%#x, %#x] s32=[%#x, %#x] var_off=(%#x, %#x)"
                .formatted(
                        bounds.umin(),
                        bounds.umax(),
                        bounds.smin(),
                        bounds.smax(),
                        low.umin(),
                        low.umax(),
                        (int) low.smin(),
                        (int) low.smax(),
                        bounds.tnum().value(),
                        bounds.tnum().mask());
    }
}
