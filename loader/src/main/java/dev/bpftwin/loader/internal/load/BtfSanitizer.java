package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import java.util.List;

/** Replaces the types that a kernel is too old for with harmless ones of the same id and size. */
final class BtfSanitizer {
    private final Btf btf;
    private final BtfBuilder out;
    private final KernelContext kernel;
    private int enumeratorStandIn;

    BtfSanitizer(Btf btf, BtfBuilder out, KernelContext kernel) {
        this.btf = btf;
        this.out = out;
        this.kernel = kernel;
    }

    void run() {
        for (int id = 1; id < btf.typeCount(); id++) {
            Feature needed = switch (btf.kind(id)) {
                case FLOAT -> Feature.BTF_FLOAT;
                case DECL_TAG -> Feature.BTF_DECL_TAG;
                case TYPE_TAG -> Feature.BTF_TYPE_TAG;
                case ENUM, ENUM64 -> Feature.BTF_ENUM64;
                case DATASEC -> btf.type(id).name().startsWith("?") ? Feature.BTF_OPTIONAL_SECTION : null;
                default -> null;
            };
            if (needed != null && !kernel.has(needed)) {
                out.set(id, standIn(btf.type(id)));
            }
        }
    }

    private BtfType standIn(BtfType type) {
        if (type instanceof BtfType.FloatType number) {
            return new BtfType.Composite(BtfKind.STRUCT, "", number.size(), List.of());
        }
        if (type instanceof BtfType.Modifier tag) {
            return new BtfType.Modifier(BtfKind.CONST, "", tag.target(), false);
        }
        if (type instanceof BtfType.Section section) {
            return new BtfType.Section("_" + section.name().substring(1), section.size(), section.entries());
        }
        if (type instanceof BtfType.Enumeration values) {
            return values.kind() == BtfKind.ENUM
                    ? new BtfType.Enumeration(BtfKind.ENUM, values.name(), values.size(), false, values.values())
                    : asUnion(values);
        }
        return oneByte(type.name());
    }

    private BtfType asUnion(BtfType.Enumeration type) {
        if (enumeratorStandIn == 0) {
            enumeratorStandIn = out.add(oneByte("enum64_placeholder"));
        }
        List<BtfType.Member> members = type.values().stream()
                .map(value -> new BtfType.Member(value.name(), enumeratorStandIn, 0, 0))
                .toList();
        return new BtfType.Composite(BtfKind.UNION, type.name(), type.size(), members);
    }

    private static BtfType oneByte(String name) {
        return new BtfType.Int(name, 1, 0, 0, Byte.SIZE);
    }
}
