package dev.bpftwin.witnesses.internal.types;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Makes BTF of declarations, one a line, in the notation that docs/testing.md describes. Each is built on first use. */
public final class TypeReader {
    private static final Set<String> QUALIFIERS = Set.of("const", "volatile", "restrict");
    private static final Set<String> BARE_NAMES = Set.of("int", "float", "typedef");
    private static final int WORD = 8;

    private record Declaration(String keyword, String name, int fixedId, String body) {}

    private final Map<String, Declaration> declarations = new LinkedHashMap<>();
    private final Map<String, Integer> ids = new HashMap<>();
    private final Map<BtfType, Integer> anonymous = new HashMap<>();
    private final TreeMap<Integer, BtfType> types = new TreeMap<>();
    private final List<BtfType.SectionEntry> perCpu = new ArrayList<>();
    private final BitSet taken = new BitSet();

    /** Adds a declaration, and returns the name under which {@link #id} finds it, such as {@code struct sock}. */
    public String declare(String line) {
        String[] halves = line.split(" = ", 2);
        String[] head = halves[0].split(" #", 2);
        String[] words = head[0].split(" ", 2);
        int fixedId = head.length > 1 ? Integer.parseInt(head[1]) : 0;
        String key = BARE_NAMES.contains(words[0]) ? words[1] : head[0];
        // A number after a dot tells apart two types of one name.
        declarations.put(key, new Declaration(words[0], words[1].replaceFirst("\\.\\d+$", ""), fixedId, halves[1]));
        taken.set(fixedId);
        return key;
    }

    public boolean declares(String key) {
        return declarations.containsKey(key);
    }

    public boolean isEmpty() {
        return types.isEmpty();
    }

    /** Returns the id of a declared type, or of one that is written in place, such as {@code struct sock*}. */
    public int id(String type) {
        return declares(type) ? named(type) : type(new Tokens(type));
    }

    /** Returns the types that were asked for so far, and those that they use. */
    public Btf build() {
        if (!perCpu.isEmpty()) {
            add(new BtfType.Section(".data..percpu", 0, perCpu));
        }
        BtfBuilder builder = new BtfBuilder();
        BtfType unused = new BtfType.Pointer(0);
        for (int id = 1, last = types.lastKey(); id <= last; id++) {
            builder.add(types.getOrDefault(id, unused));
        }
        return builder.build();
    }

    public int sizeOf(int id) {
        BtfType type = types.get(id);
        if (type instanceof BtfType.Modifier modifier) {
            return sizeOf(modifier.target());
        } else if (type instanceof BtfType.Variable variable) {
            return sizeOf(variable.type());
        } else if (type instanceof BtfType.Array array) {
            return array.length() * sizeOf(array.element());
        } else if (type instanceof BtfType.Composite struct) {
            return struct.size();
        } else if (type instanceof BtfType.Enumeration enumeration) {
            return enumeration.size();
        }
        return type instanceof BtfType.Int integer ? integer.size() : WORD;
    }

    private int named(String key) {
        if (ids.containsKey(key)) {
            return ids.get(key);
        }
        Declaration declaration = declarations.get(key);
        if (declaration == null) {
            if (!key.matches("(struct|union) .*")) {
                throw new IllegalArgumentException("no type is declared as " + key);
            }
            return add(new BtfType.Forward(key.substring(key.indexOf(' ') + 1), key.startsWith("union")));
        }
        int id = declaration.fixedId != 0 ? declaration.fixedId : newId();
        ids.put(key, id);
        types.put(id, define(declaration, id, new Tokens(declaration.body)));
        return id;
    }

    private BtfType define(Declaration declaration, int id, Tokens body) {
        String name = declaration.name;
        return switch (declaration.keyword) {
            case "int" -> {
                int size = body.number();
                int encoding = List.of("", "signed", "char", "", "bool").indexOf(body.peek());
                yield new BtfType.Int(name, size, encoding, 0, size * Byte.SIZE);
            }
            case "float" -> new BtfType.FloatType(name, body.number());
            case "enum" -> enumeration(name, body.number(), body.skip("signed"));
            case "typedef" -> new BtfType.Modifier(BtfKind.TYPEDEF, name, type(body), false);
            case "struct", "union" -> composite(declaration.keyword, name, id, body);
            case "func" -> {
                int linkage = body.skip("global") ? BtfType.Func.GLOBAL : BtfType.Func.STATIC;
                body.expect("(");
                int prototype = prototype(body, id);
                tags(body, id, -1);
                yield new BtfType.Func(name, prototype, linkage);
            }
            case "var" -> {
                if (body.skip("percpu")) {
                    perCpu.add(new BtfType.SectionEntry(id, 0, 0));
                }
                int type = type(body);
                tags(body, id, -1);
                yield new BtfType.Variable(name, type, BtfType.Func.GLOBAL);
            }
            case "section" -> section(name, body);
            default -> throw new IllegalArgumentException("no declaration starts with " + declaration.keyword);
        };
    }

    private BtfType section(String name, Tokens body) {
        if (body.atNumber()) {
            return new BtfType.Section(name, body.number(), List.of());
        }
        List<BtfType.SectionEntry> entries = new ArrayList<>();
        int end = 0;
        do {
            int variable = named("var " + body.next());
            int size = sizeOf(variable);
            entries.add(new BtfType.SectionEntry(variable, aligned(end, size), size));
            end = aligned(end, size) + size;
        } while (body.skip(","));
        return new BtfType.Section(name, end, entries);
    }

    private static BtfType enumeration(String name, int size, boolean signed) {
        return new BtfType.Enumeration(size == WORD ? BtfKind.ENUM64 : BtfKind.ENUM, name, size, signed, List.of());
    }

    private BtfType composite(String keyword, String name, int id, Tokens in) {
        int size = in.atNumber() ? in.number() : -1;
        List<BtfType.Member> members = new ArrayList<>();
        int end = 0;
        in.expect("{");
        while (!in.skip("}")) {
            if (in.skip("...")) {
                // Takes no room, and yet keeps the struct from passing for one of numbers alone.
                members.add(new BtfType.Member("", array(add(new BtfType.Pointer(0)), 0), size * Byte.SIZE, 0));
                continue;
            }
            String member = in.atWord() ? in.next() : "";
            int offset = in.skip("@") ? in.number() * Byte.SIZE + (in.skip("+") ? in.number() : 0) : -1;
            int bits = in.skip("/") ? in.number() : 0;
            in.expect(":");
            int type = type(in);
            if (offset < 0) {
                offset = keyword.equals("union") ? 0 : aligned(end, sizeOf(type)) * Byte.SIZE;
            }
            end = Math.max(end, offset / Byte.SIZE + sizeOf(type));
            tags(in, id, members.size());
            members.add(new BtfType.Member(member, type, offset, bits));
            in.skip(",");
        }
        return new BtfType.Composite(kind(keyword), name, size < 0 ? end : size, members);
    }

    private static int aligned(int offset, int size) {
        int alignment = Integer.lowestOneBit(size | WORD);
        return (offset + alignment - 1) & -alignment;
    }

    private int prototype(Tokens in, int function) {
        List<BtfType.Parameter> parameters = new ArrayList<>();
        while (!in.skip("->")) {
            String name = in.atWord() ? in.next() : "";
            in.expect(":");
            parameters.add(new BtfType.Parameter(name, type(in)));
            tags(in, function, parameters.size() - 1);
            in.skip(",");
        }
        int result = type(in);
        in.expect(")");
        return add(new BtfType.Prototype(result, parameters));
    }

    private void tags(Tokens in, int target, int component) {
        while (in.peek().startsWith("\"")) {
            add(new BtfType.DeclTag(in.quoted(), target, component, false));
        }
    }

    private int type(Tokens in) {
        int type = base(in);
        while (true) {
            if (in.skip("*")) {
                type = add(new BtfType.Pointer(type));
            } else if (in.skip("[")) {
                type = array(type, in.number());
                in.expect("]");
            } else if (QUALIFIERS.contains(in.peek())) {
                type = add(new BtfType.Modifier(kind(in.next()), "", type, false));
            } else if (in.peek().startsWith("'")) {
                String tag = in.quoted();
                type = add(new BtfType.Modifier(BtfKind.TYPE_TAG, tag.replace("@", ""), type, tag.startsWith("@")));
            } else {
                return type;
            }
        }
    }

    private int base(Tokens in) {
        String word = in.next();
        if (word.equals("(")) {
            return prototype(in, 0);
        } else if (word.equals("enum")) {
            return in.atNumber() ? add(enumeration("", in.number(), false)) : named("enum " + in.next());
        } else if (word.equals("struct") || word.equals("union")) {
            if (in.atWord() && !in.atNumber()) {
                return named(word + " " + in.next());
            }
            int id = newId();
            types.put(id, composite(word, "", id, in));
            return id;
        }
        while (in.atWord() && !QUALIFIERS.contains(in.peek())) {
            word += " " + in.next();
        }
        return word.equals("void") ? 0 : named(word);
    }

    private int array(int element, int length) {
        return add(new BtfType.Array(element, named("int"), length));
    }

    private static BtfKind kind(String keyword) {
        return BtfKind.valueOf(keyword.toUpperCase(Locale.ROOT));
    }

    private int add(BtfType type) {
        return anonymous.computeIfAbsent(type, added -> {
            int id = newId();
            types.put(id, added);
            return id;
        });
    }

    private int newId() {
        int id = taken.nextClearBit(1);
        taken.set(id);
        return id;
    }
}
