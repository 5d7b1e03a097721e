package dev.bpftwin.records;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Measures the prototypes, sizes and offsets of what {@link Touched} names, and writes them as declarations. Of any other
 * struct that those mention, only the size and the first member are kept.
 */
final class Layouts {
    private final Btf btf;
    private final Touched touched;
    private final Set<Integer> mentioned = new HashSet<>();
    private final Deque<Integer> pending = new ArrayDeque<>();

    private Layouts(Btf btf, Touched touched) {
        this.btf = btf;
        this.touched = touched;
    }

    static List<String> measure(Btf btf, Touched touched) {
        Layouts layouts = new Layouts(btf, touched);
        for (int id = 1; id < btf.typeCount(); id++) {
            if (touched.includes(btf.type(id))) {
                layouts.reference(id);
            }
        }
        btf.find("int", BtfKind.INT).ifPresent(layouts::reference);
        Set<String> lines = new TreeSet<>();
        while (!layouts.pending.isEmpty()) {
            lines.add(layouts.declaration(layouts.pending.remove()));
        }
        return List.copyOf(lines);
    }

    private String declaration(int id) {
        return keyword(btf.kind(id)) + " " + name(id) + " #" + id + " = " + body(id);
    }

    private String body(int id) {
        BtfType type = btf.type(id);
        if (type instanceof BtfType.Int integer) {
            return integer.size() + List.of("", " signed", " char", "", " bool").get(integer.encoding());
        } else if (type instanceof BtfType.Composite struct) {
            return composite(struct, member -> touched.includes(struct, member));
        } else if (type instanceof BtfType.Modifier typedef) {
            return reference(typedef.target());
        } else if (type instanceof BtfType.Func function) {
            return reference(function.prototype());
        } else if (type instanceof BtfType.Variable variable) {
            return (isPerCpu(id) ? "percpu " : "") + reference(variable.type());
        }
        return String.valueOf(btf.sizeOf(id).orElseThrow());
    }

    private boolean isPerCpu(int variable) {
        return btf.find(".data..percpu", BtfKind.DATASEC).stream()
                .mapToObj(id -> (BtfType.Section) btf.type(id))
                .anyMatch(section -> section.entries().stream().anyMatch(entry -> entry.type() == variable));
    }

    private String composite(BtfType.Composite struct, Predicate<String> wanted) {
        List<String> members = new ArrayList<>();
        boolean hidesPointers = false;
        boolean showsPointers = false;
        for (BtfType.Member member : struct.members()) {
            // A struct may stand for what it starts with, so a pointer of the wrong type leads to the first member.
            boolean kept = members.isEmpty() || isWanted(member, wanted);
            if (kept) {
                // An anonymous union stays whole, since a pointer that shares its place is not trusted.
                String type = (member.name().isEmpty() && btf.type(member.type()) instanceof BtfType.Composite inner)
                        ? inPlace(inner, inner.kind() == BtfKind.UNION ? any -> true : wanted)
                        : reference(member.type());
                members.add(member.name() + "@" + member.bitOffset() / Byte.SIZE
                        + (member.bitOffset() % Byte.SIZE == 0 ? "" : "+" + member.bitOffset() % Byte.SIZE)
                        + (member.bitfieldSize() == 0 ? "" : "/" + member.bitfieldSize()) + ": " + type);
            }
            hidesPointers |= !kept && !holdsOnlyNumbers(member.type());
            showsPointers |= kept && !holdsOnlyNumbers(member.type());
        }
        if (hidesPointers && !showsPointers) {
            members.add("...");
        }
        return struct.size() + " {" + String.join(", ", members) + "}";
    }

    private boolean isWanted(BtfType.Member member, Predicate<String> wanted) {
        return (member.name().isEmpty() && btf.type(member.type()) instanceof BtfType.Composite inner)
                ? inner.members().stream().anyMatch(nested -> isWanted(nested, wanted))
                : wanted.test(member.name());
    }

    private boolean holdsOnlyNumbers(int id) {
        BtfType type = btf.underlying(id);
        if (type instanceof BtfType.Composite struct) {
            return struct.members().stream().allMatch(member -> holdsOnlyNumbers(member.type()));
        }
        BtfKind kind = type instanceof BtfType.Array array && array.length() != 0
                ? btf.underlying(array.element()).kind()
                : type.kind();
        return kind == BtfKind.INT || kind == BtfKind.ENUM;
    }

    private String inPlace(BtfType.Composite struct, Predicate<String> wanted) {
        return keyword(struct.kind()) + " " + composite(struct, wanted);
    }

    private String reference(int id) {
        BtfType type = btf.type(id);
        if (type instanceof BtfType.Pointer pointer) {
            return reference(pointer.target()) + "*";
        } else if (type instanceof BtfType.Array array) {
            return reference(array.element()) + "[" + array.length() + "]";
        } else if (type instanceof BtfType.Forward forward) {
            return (forward.union() ? "union " : "struct ") + forward.name();
        } else if (type instanceof BtfType.Prototype prototype) {
            return prototype.parameters().stream()
                    .map(parameter -> parameter.name() + ": " + reference(parameter.type()))
                    .collect(Collectors.joining(", ", "(", " -> " + reference(prototype.returnType()) + ")"));
        } else if (type instanceof BtfType.Modifier modifier && type.kind() != BtfKind.TYPEDEF) {
            String tag = "'" + (modifier.attribute() ? "@" : "") + type.name() + "'";
            return reference(modifier.target()) + " " + (type.kind() == BtfKind.TYPE_TAG ? tag : keyword(type.kind()));
        } else if (type.name().isEmpty()) {
            return type instanceof BtfType.Composite struct
                    ? inPlace(struct, any -> true)
                    : id == 0 ? "void" : "enum " + body(id);
        }
        if (mentioned.add(id)) {
            pending.add(id);
        }
        boolean tagged = type instanceof BtfType.Composite || type instanceof BtfType.Enumeration;
        return (tagged ? keyword(type.kind()) + " " : "") + name(id);
    }

    private String name(int id) {
        BtfType type = btf.type(id);
        return type.name() + (btf.find(type.name(), type.kind()).orElse(id) == id ? "" : "." + id);
    }

    private static String keyword(BtfKind kind) {
        return kind == BtfKind.ENUM64 ? "enum" : kind.name().toLowerCase(Locale.ROOT);
    }
}
