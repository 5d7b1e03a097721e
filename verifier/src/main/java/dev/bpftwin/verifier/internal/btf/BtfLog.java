package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Rejected;
import dev.bpftwin.verifier.internal.wording.BtfFault;
import java.nio.charset.StandardCharsets;
import java.util.StringJoiner;

/**
 * The lines of a BTF log. A fault is the line of the type or item at fault, with the complaint at its end. Predicts
 * {@code btf_verifier_log_type} and {@code btf_verifier_log_member}.
 */
final class BtfLog {
    private final LogBuffer log;

    BtfLog(LogBuffer log) {
        this.log = log;
    }

    boolean isOn() {
        return log.level() != 0;
    }

    void text(String text) {
        log.writeRaw(text);
    }

    /** Ends the log with a complaint that has no line break. */
    Rejected fault(BtfFault fault, Object... facts) {
        String complaint = log.text(fault, facts);
        text(complaint);
        return rejected(fault, complaint);
    }

    void list(RawType type) {
        if (isOn()) {
            text(heading(type) + " ");
            log.writeLong(details(type), StandardCharsets.ISO_8859_1);
            text("\n");
        }
    }

    Rejected fault(RawType type, BtfFault fault, Object... facts) {
        String complaint = log.text(fault, facts);
        text(heading(type) + " ");
        log.writeLong(details(type) + " " + complaint + "\n", StandardCharsets.ISO_8859_1);
        return rejected(fault, heading(type) + " " + details(type) + " " + complaint);
    }

    /** For a type whose details cannot be trusted. */
    Rejected briefFault(RawType type, BtfFault fault, Object... facts) {
        return lineFault(heading(type), fault, facts);
    }

    Rejected lineFault(String line, BtfFault fault, Object... facts) {
        String complaint = log.text(fault, facts);
        text(line);
        text(" " + complaint + "\n");
        return rejected(fault, line.strip() + " " + complaint);
    }

    static String member(RawType struct, int index, long typeId) {
        return "\t" + struct.blob().display(struct.item(index, 0)) + " type_id=" + typeId
                + (struct.flag() ? " bitfield_size=" + struct.memberBitfieldSize(index) : "")
                + " bits_offset=" + struct.memberBitOffset(index);
    }

    static String entry(RawType section, int index) {
        return "\t type_id=" + section.item(index, 0) + " offset=" + section.item(index, 1) + " size="
                + section.item(index, 2);
    }

    private static Rejected rejected(BtfFault fault, String message) {
        return new Rejected(fault.report().errno(), Rejection.of(fault.report().kind(), message));
    }

    private static String heading(RawType type) {
        return "[" + type.id() + "] " + type.kind() + " " + type.blob().display(type.name());
    }

    private static String details(RawType type) {
        return switch (type.kind()) {
            case INT ->
                "size=" + type.value() + " bits_offset=" + type.intOffset() + " nr_bits=" + type.intBits()
                        + " encoding=" + encoding(type.intEncoding());
            case FLOAT -> "size=" + type.value();
            case ARRAY -> "type_id=" + type.word(0) + " index_type_id=" + type.word(1) + " nr_elems=" + type.word(2);
            case STRUCT, UNION, ENUM, ENUM64, DATASEC -> "size=" + type.value() + " vlen=" + type.count();
            case FWD -> type.flag() ? "union" : "struct";
            case FUNC_PROTO -> "return=" + type.value() + " args=(" + parameters(type) + ")";
            case VAR -> "type_id=" + type.value() + " linkage=" + type.word(0);
            case DECL_TAG -> "type=" + type.value() + " component_idx=" + (int) type.word(0);
            case VOID, PTR, TYPEDEF, VOLATILE, CONST, RESTRICT, TYPE_TAG, FUNC -> "type_id=" + type.value();
        };
    }

    private static String encoding(int encoding) {
        return switch (encoding) {
            case 0 -> "(none)";
            case BtfType.Int.SIGNED -> "SIGNED";
            case BtfType.Int.CHAR -> "CHAR";
            case BtfType.Int.BOOL -> "BOOL";
            default -> "UNKN";
        };
    }

    private static String parameters(RawType prototype) {
        StringJoiner list = new StringJoiner(", ").setEmptyValue("void");
        for (int i = 0; i < prototype.count(); i++) {
            long type = prototype.item(i, 1);
            boolean ellipsis = type == 0 && i == prototype.count() - 1;
            list.add(ellipsis ? "vararg" : type + " " + prototype.blob().display(prototype.item(i, 0)));
        }
        return list.toString();
    }
}
