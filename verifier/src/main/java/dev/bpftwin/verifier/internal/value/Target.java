package dev.bpftwin.verifier.internal.value;

import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;

/** What a pointer knows of the thing it points into, beyond its {@link Region}. */
public sealed interface Target {
    Target NONE = Nothing.NOTHING;

    enum Nothing implements Target {
        NOTHING
    }

    /**
     * A map, or a key or value of it.
     *
     * @param uid tells apart the inner maps that share one template
     */
    record InMap(ModelMap map, int uid) implements Target {}

    /** A packet, of which {@code range} bytes from this pointer's base on are known to exist. */
    record InPacket(int range) implements Target {
        /** In place of a range: the pointer is at the packet's end, or past it. */
        public static final int AT_END = -1;

        public static final int PAST_END = -2;
    }

    /** Plain memory; {@code dynptr} is the id of the dynptr that it is a slice of, or 0. */
    record InMemory(int size, int dynptr) implements Target {}

    record InObject(TypeRef type) implements Target {}

    record InFrame(int depth) implements Target {}

    record Code(int subprogram) implements Target {}

    record InDynptr(DynptrKind kind) implements Target {}
}
