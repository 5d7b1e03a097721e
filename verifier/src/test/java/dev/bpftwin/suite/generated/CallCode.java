package dev.bpftwin.suite.generated;

/** Writes calls to helpers: maps, buffers with sizes, references and dynptrs. */
final class CallCode {
    private final Draft draft;
    private final Dice dice;
    private final NumberCode numbers;
    private final MemoryCode memory;

    CallCode(Draft draft, NumberCode numbers, MemoryCode memory) {
        this.draft = draft;
        this.numbers = numbers;
        this.memory = memory;
        dice = draft.dice;
    }

    void unknownNumber() {
        draft.call(dice.oneOf("bpf_get_prandom_u32", "bpf_ktime_get_ns", "bpf_get_smp_processor_id"), true);
        draft.emit("r%d = r0", draft.lastingNumber());
    }

    private void mapAndKey(String map) {
        int key = dice.percent(30) ? -8 : draft.reserve(8);
        String value = dice.percent(50) ? "r" + draft.number() : Integer.toString(dice.below(6));
        draft.emit("*(u%s *)(r10 %d) = %s", dice.oneOf("32", "32", "64"), key, value);
        draft.emit("r1 = map[%s]", map);
        draft.addressOf(2, key);
    }

    void lookUp() {
        mapAndKey(dice.oneOf("table", "slots"));
        draft.call("bpf_map_lookup_elem", false);
        String end = draft.label();
        checkForNull(end);
        draft.maybe(() -> memory.useValue(end));
        draft.emit("%s:", end);
    }

    private void checkForNull(String end) {
        switch (dice.below(30)) {
            case 0 -> draft.emit("if w0 == 0 goto %s", end);
            case 1, 2, 3 -> draft.emit("r1 = r0\nif r1 == 0 goto %s", end);
            case 4, 5, 6 -> draft.emit("if r0 != 0 goto pc+1\ngoto %s", end);
            default -> draft.emit("if r0 == 0 goto %s", end);
        }
    }

    void update() {
        mapAndKey("small");
        draft.addressOf(3, -8 * dice.between(2, 6));
        draft.emit("r4 = 0");
        draft.call("bpf_map_update_elem", true);
    }

    void tailCall() {
        draft.emit("r3 = r%d\nr1 = %s\nr2 = map[programs]", draft.number(), Draft.CONTEXT);
        draft.call("bpf_tail_call", false);
    }

    void fillBuffer() {
        String end = draft.label();
        draft.maybe(() -> {
            if (dice.percent(50)) {
                numbers.bounded(4, dice.between(1, 15), end);
                draft.emit("r4 += %d", dice.percent(95) ? 1 : 0);
            } else {
                draft.emit("r4 = %d", dice.between(1, 16));
            }
            draft.addressOf(3, -dice.between(16, Draft.SPILL_BYTES));
            draft.emit("r1 = %s\nr2 = 0", Draft.CONTEXT);
            draft.call(draft.dialect.hasSocketBuffer() ? "bpf_skb_load_bytes" : "bpf_xdp_load_bytes", true);
        });
        draft.emit("%s:", end);
    }

    void reserveSample() {
        String end = draft.label();
        draft.emit("r1 = map[ring]\nr2 = 64\nr3 = 0");
        draft.call("bpf_ringbuf_reserve", false);
        checkForNull(end);
        draft.maybe(() -> {
            int bytes = dice.accessBytes();
            draft.emit("*(u%d *)(r0 +%d) = r%d", bytes * 8, bytes * dice.below(8), draft.lastingNumber());
            if (dice.percent(5)) {
                draft.emit("if %s goto %s", numbers.condition(), end);
            }
            draft.emit("r1 = r0\nr2 = 0");
            draft.call(dice.oneOf("bpf_ringbuf_submit", "bpf_ringbuf_discard"), false);
        });
        draft.emit("%s:", end);
    }

    void withDynptr(Runnable meanwhile) {
        int dynptr = draft.reserve(16);
        boolean referenced = dice.percent(50);
        draft.emit("r1 = %s\nr2 = 64\nr3 = 0", referenced ? "map[ring]" : "map[globals][0]+0");
        draft.addressOf(4, dynptr);
        draft.call(referenced ? "bpf_ringbuf_reserve_dynptr" : "bpf_dynptr_from_mem", true);
        meanwhile.run();
        useDynptr(dynptr);
        if (dice.percent(referenced ? 96 : 2)) {
            draft.addressOf(1, dynptr);
            draft.emit("r2 = 0");
            draft.call("bpf_ringbuf_submit_dynptr", false);
        }
    }

    private void useDynptr(int dynptr) {
        int buffer = -8 * dice.between(2, 6);
        switch (dice.below(3)) {
            case 0 -> {
                draft.addressOf(1, buffer);
                draft.addressOf(3, dynptr);
                draft.emit("r2 = %d\nr4 = 0\nr5 = 0", dice.below(17));
                draft.call("bpf_dynptr_read", true);
            }
            case 1 -> {
                draft.addressOf(1, dynptr);
                draft.addressOf(3, buffer);
                draft.emit("r2 = 0\nr4 = %d\nr5 = 0", dice.below(17));
                draft.call("bpf_dynptr_write", true);
            }
            default -> {
                String end = draft.label();
                draft.addressOf(1, dynptr);
                draft.emit("r2 = 0\nr3 = 64");
                draft.call("bpf_dynptr_data", false);
                checkForNull(end);
                draft.maybe(() -> memory.useValue(end));
                draft.emit("%s:", end);
            }
        }
    }
}
