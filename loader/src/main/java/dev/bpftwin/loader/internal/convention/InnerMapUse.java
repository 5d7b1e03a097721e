package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.internal.model.Function;
import dev.bpftwin.loader.internal.model.Relocation;
import java.util.List;

/** Makes up a template for a map of maps that has none, of a shape that suits what the code does with its elements. */
final class InnerMapUse implements RegisterScan.Observer {
    /** Enough for most values, for code that only reads and writes them in place. */
    private static final int ROOMY_VALUE = 1 << 16;

    private final int outer;
    private MapType type = MapType.HASH;
    private boolean passesValues;
    private int reach = 1;

    private InnerMapUse(int outer) {
        this.outer = outer;
    }

    static MapCreate template(int outer, List<Function> functions) {
        InnerMapUse use = new InnerMapUse(outer);
        functions.stream()
                .filter(function -> function.targets(Relocation.Kind.MAP).contains(outer))
                .forEach(function -> RegisterScan.run(function, use));
        return use.template();
    }

    private boolean isInnerMap(RegisterScan.Origin pointer) {
        return pointer.equals(new RegisterScan.Origin(outer, 1));
    }

    @Override
    public void access(RegisterScan.Origin pointer, int offset, int bytes) {
        if (pointer.equals(new RegisterScan.Origin(outer, 2))) {
            reach = Math.max(reach, offset + bytes);
        }
    }

    @Override
    public void call(Helper helper, RegisterScan.Origin first, RegisterScan.Origin second) {
        if (helper == Helper.PERF_EVENT_OUTPUT && isInnerMap(second)) {
            type = MapType.PERF_EVENT_ARRAY;
        } else if (isInnerMap(first)) {
            switch (helper) {
                case RINGBUF_OUTPUT, RINGBUF_RESERVE, RINGBUF_RESERVE_DYNPTR, RINGBUF_QUERY -> type = MapType.RINGBUF;
                case MAP_PUSH_ELEM, MAP_POP_ELEM, MAP_PEEK_ELEM -> {
                    type = MapType.QUEUE;
                    passesValues = true;
                }
                case MAP_UPDATE_ELEM -> passesValues = true;
                default -> {}
            }
        }
    }

    /** The verifier wants as many bytes of a key as the map takes, so the smallest key suits any code. */
    private MapCreate template() {
        MapCreate plain = PlainMaps.of(type.number());
        int valueSize = passesValues ? reach : ROOMY_VALUE;
        return switch (type) {
            case HASH -> plain.toBuilder().keySize(1).valueSize(valueSize).build();
            case QUEUE -> plain.toBuilder().valueSize(valueSize).build();
            default -> plain;
        };
    }
}
