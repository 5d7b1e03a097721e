package dev.bpftwin.btf;

import java.util.List;

/** One type. Types refer to each other by id; an anonymous type has the empty name. */
public sealed interface BtfType {
    /** Returns the kind. */
    BtfKind kind();

    /** Returns the name, or the empty string. */
    default String name() {
        return "";
    }

    /** The type with id 0. */
    record VoidType() implements BtfType {
        @Override
        public BtfKind kind() {
            return BtfKind.VOID;
        }
    }

    /** An integer of {@code size} bytes, of which {@code bits} bits from {@code bitOffset} on hold the value. */
    record Int(String name, int size, int encoding, int bitOffset, int bits) implements BtfType {
        public static final int SIGNED = 1;
        public static final int CHAR = 2;
        public static final int BOOL = 4;

        @Override
        public BtfKind kind() {
            return BtfKind.INT;
        }
    }

    /** A floating-point number of {@code size} bytes. */
    record FloatType(String name, int size) implements BtfType {
        @Override
        public BtfKind kind() {
            return BtfKind.FLOAT;
        }
    }

    /** A pointer. */
    record Pointer(int target) implements BtfType {
        @Override
        public BtfKind kind() {
            return BtfKind.PTR;
        }
    }

    /** An array. */
    record Array(int element, int indexType, int length) implements BtfType {
        @Override
        public BtfKind kind() {
            return BtfKind.ARRAY;
        }
    }

    /** A struct or a union. */
    record Composite(BtfKind kind, String name, int size, List<Member> members) implements BtfType {
        public Composite {
            members = List.copyOf(members);
        }
    }

    /** A member of a struct or union; {@code bitfieldSize} is 0 unless it is a bitfield. */
    record Member(String name, int type, int bitOffset, int bitfieldSize) {}

    /** An enum, of kind {@code ENUM} or {@code ENUM64}. */
    record Enumeration(BtfKind kind, String name, int size, boolean signed, List<Enumerator> values)
            implements BtfType {
        public Enumeration {
            values = List.copyOf(values);
        }
    }

    /** A value of an enum; a 32-bit one is extended as its enum's sign says. */
    record Enumerator(String name, long value) {}

    /** A struct or union that is declared and not defined. */
    record Forward(String name, boolean union) implements BtfType {
        @Override
        public BtfKind kind() {
            return BtfKind.FWD;
        }
    }

    /**
     * A typedef, a qualifier or a type tag: another way to say {@code target}.
     *
     * @param attribute whether a type tag stands for a compiler attribute
     */
    record Modifier(BtfKind kind, String name, int target, boolean attribute) implements BtfType {}

    /** A function; {@code linkage} is {@link #STATIC}, {@link #GLOBAL} or {@link #EXTERN}. */
    record Func(String name, int prototype, int linkage) implements BtfType {
        public static final int STATIC = 0;
        public static final int GLOBAL = 1;
        public static final int EXTERN = 2;

        @Override
        public BtfKind kind() {
            return BtfKind.FUNC;
        }
    }

    /** A function's signature. A last parameter of type 0 stands for an ellipsis. */
    record Prototype(int returnType, List<Parameter> parameters) implements BtfType {
        public Prototype {
            parameters = List.copyOf(parameters);
        }

        @Override
        public BtfKind kind() {
            return BtfKind.FUNC_PROTO;
        }
    }

    /** A parameter of a function. */
    record Parameter(String name, int type) {}

    /** A variable; {@code linkage} is numbered as a {@link Func}'s. */
    record Variable(String name, int type, int linkage) implements BtfType {
        @Override
        public BtfKind kind() {
            return BtfKind.VAR;
        }
    }

    /** A data section. */
    record Section(String name, int size, List<SectionEntry> entries) implements BtfType {
        public Section {
            entries = List.copyOf(entries);
        }

        @Override
        public BtfKind kind() {
            return BtfKind.DATASEC;
        }
    }

    /** A variable's place in a data section, in bytes. */
    record SectionEntry(int type, int offset, int size) {}

    /**
     * A tag on a declaration.
     *
     * @param component the index of the tagged member or parameter, or -1 for {@code target} itself
     * @param attribute whether the tag stands for a compiler attribute
     */
    record DeclTag(String name, int target, int component, boolean attribute) implements BtfType {
        @Override
        public BtfKind kind() {
            return BtfKind.DECL_TAG;
        }
    }
}
