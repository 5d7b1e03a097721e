package dev.bpftwin.verifier.internal.contract;

import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a signature: the arguments, {@code ->}, the result, and the {@link Trait}s. An argument or a result is a kind,
 * then a struct's name or a size in parentheses, further words each after a {@code +}, and {@code ?} if it may be null.
 */
final class SignatureNotation {
    private static final int ARGUMENTS = 5;
    private static final Argument UNUSED = Argument.of(Argument.Kind.UNUSED);

    private SignatureNotation() {}

    /** Returns a contract without a name. */
    static Contract parse(List<String> words) {
        int arrow = words.indexOf("->");
        List<Argument> arguments = new ArrayList<>();
        for (int i = 0; i < ARGUMENTS; i++) {
            arguments.add(i < arrow ? argument(Term.parse(words.get(i))) : UNUSED);
        }
        return new Contract(
                "",
                List.copyOf(arguments),
                result(Term.parse(words.get(arrow + 1))),
                Trait.parse(words.subList(arrow + 2, words.size())));
    }

    private static Argument argument(Term term) {
        Argument.Kind kind = switch (term.kind) {
            case "unused" -> Argument.Kind.UNUSED;
            case "any" -> Argument.Kind.ANYTHING;
            case "scalar" -> Argument.Kind.SCALAR;
            case "map" -> Argument.Kind.MAP;
            case "key" -> Argument.Kind.MAP_KEY;
            case "value" -> Argument.Kind.MAP_VALUE;
            case "mem" -> Argument.Kind.MEMORY;
            case "integer" -> Argument.Kind.INTEGER;
            case "size" -> Argument.Kind.SIZE;
            case "size0" -> Argument.Kind.SIZE_OR_ZERO;
            case "amount" -> Argument.Kind.ALLOCATION_SIZE;
            case "ctx" -> Argument.Kind.CONTEXT;
            case "lock" -> Argument.Kind.SPIN_LOCK;
            case "sock_common" -> Argument.Kind.SOCK_COMMON;
            case "anysock" -> Argument.Kind.BTF_ID_SOCK_COMMON;
            case "sock" -> Argument.Kind.SOCKET;
            case "object" -> Argument.Kind.BTF_ID;
            case "percpu" -> Argument.Kind.PERCPU_BTF_ID;
            case "record" -> Argument.Kind.RINGBUF_MEMORY;
            case "callback" -> Argument.Kind.CALLBACK;
            case "stack" -> Argument.Kind.STACK;
            case "string" -> Argument.Kind.CONSTANT_STRING;
            case "timer" -> Argument.Kind.TIMER;
            case "kptr" -> Argument.Kind.KPTR;
            case "dynptr" -> Argument.Kind.DYNPTR;
            default -> throw new IllegalArgumentException("not a kind of argument: " + term.kind);
        };
        Set<Use> uses = term.nullable ? EnumSet.of(Use.NULLABLE) : EnumSet.noneOf(Use.class);
        DynptrKind dynptr = null;
        for (String word : term.words) {
            switch (word) {
                case "const" -> uses.add(Use.READ_ONLY);
                case "write" -> uses.add(Use.WRITTEN);
                case "uninit" -> uses.add(Use.UNINITIALIZED);
                case "aligned" -> uses.add(Use.ALIGNED);
                case "release" -> uses.add(Use.RELEASED);
                case "local" -> dynptr = DynptrKind.LOCAL;
                case "reserved" -> dynptr = DynptrKind.RINGBUF;
                default -> throw new IllegalArgumentException("not said of an argument: " + word);
            }
        }
        return (kind == Argument.Kind.MEMORY || kind == Argument.Kind.INTEGER) && term.detail != null
                ? new Argument(kind, uses, null, Integer.parseInt(term.detail), null)
                : new Argument(kind, uses, term.detail, 0, dynptr);
    }

    private static Result result(Term term) {
        Result.Kind kind = switch (term.kind) {
            case "int" -> Result.Kind.INTEGER;
            case "void" -> Result.Kind.VOID;
            case "value" -> Result.Kind.MAP_VALUE;
            case "sock" -> Result.Kind.SOCKET;
            case "tcp_sock" -> Result.Kind.TCP_SOCK;
            case "sock_common" -> Result.Kind.SOCK_COMMON;
            case "mem" -> Result.Kind.MEMORY;
            case "pointee" -> Result.Kind.MEMORY_OR_BTF_ID;
            case "object" -> Result.Kind.BTF_ID;
            default -> throw new IllegalArgumentException("not a kind of result: " + term.kind);
        };
        Qualifiers qualifiers = Qualifiers.NONE.plusIf(term.nullable, Qualifier.NULLABLE);
        for (String word : term.words) {
            qualifiers = qualifiers.plus(
                    switch (word) {
                        case "const" -> Qualifier.READ_ONLY;
                        case "trusted" -> Qualifier.TRUSTED;
                        case "ringbuf" -> Qualifier.RINGBUF;
                        default -> throw new IllegalArgumentException("not said of a result: " + word);
                    });
        }
        return new Result(kind, qualifiers, term.detail);
    }

    private record Term(String kind, @Nullable String detail, List<String> words, boolean nullable) {
        static Term parse(String word) {
            List<String> parts = List.of(word.replace("?", "").split("\\+", -1));
            String head = parts.get(0);
            int open = head.indexOf('(');
            return new Term(
                    open < 0 ? head : head.substring(0, open),
                    open < 0 ? null : head.substring(open + 1, head.length() - 1),
                    parts.subList(1, parts.size()),
                    word.endsWith("?"));
        }
    }
}
