package dev.bpftwin.verifier.internal.contract;

import dev.bpftwin.verifier.internal.type.Qualifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a signature: the arguments, {@code ->}, the result, and the {@link Trait}s. An argument or a result is a kind,
 * then a struct's name or a size in parentheses, qualifiers each after a {@code +}, and {@code ?} if it may be null.
 */
final class SignatureNotation {
    private static final int ARGUMENTS = 5;
    private static final Argument UNUSED = new Argument(Argument.Kind.UNUSED, 0, null, 0);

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
        return kind == Argument.Kind.MEMORY && term.detail != null
                ? new Argument(kind, term.qualifiers | Qualifier.FIXED_SIZE, null, Integer.parseInt(term.detail))
                : new Argument(kind, term.qualifiers, term.detail, 0);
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
        return new Result(kind, term.qualifiers, term.detail);
    }

    private record Term(String kind, @Nullable String detail, int qualifiers) {
        static Term parse(String word) {
            int qualifiers = word.endsWith("?") ? Qualifier.NULLABLE : 0;
            String[] parts = word.replace("?", "").split("\\+", -1);
            for (int i = 1; i < parts.length; i++) {
                qualifiers |= qualifier(parts[i]);
            }
            String head = parts[0];
            int open = head.indexOf('(');
            return open < 0
                    ? new Term(head, null, qualifiers)
                    : new Term(head.substring(0, open), head.substring(open + 1, head.length() - 1), qualifiers);
        }

        private static int qualifier(String word) {
            return switch (word) {
                case "const" -> Qualifier.READ_ONLY;
                case "write" -> Qualifier.WRITTEN;
                case "uninit" -> Qualifier.UNINITIALIZED;
                case "aligned" -> Qualifier.ALIGNED;
                case "release" -> Qualifier.RELEASED;
                case "trusted" -> Qualifier.TRUSTED;
                case "ringbuf" -> Qualifier.RINGBUF;
                case "local" -> Qualifier.DYNPTR_LOCAL;
                case "reserved" -> Qualifier.DYNPTR_RINGBUF;
                default -> throw new IllegalArgumentException("not a qualifier: " + word);
            };
        }
    }
}
