package dev.bpftwin.suite.generated;

import java.util.List;

/** Writes accesses to the stack, the context, map values and packets. */
final class MemoryCode {
    private final Draft draft;
    private final Dice dice;
    private final NumberCode numbers;

    MemoryCode(Draft draft, NumberCode numbers) {
        this.draft = draft;
        this.numbers = numbers;
        dice = draft.dice;
    }

    void spillOrFill() {
        int bytes = dice.accessBytes();
        int slot = -8 * dice.between(1, dice.percent(70) ? 2 : Draft.SPILL_BYTES / 8);
        access(10, slot + (dice.percent(70) ? 0 : bytes * dice.below(8 / bytes)), bytes);
    }

    /** A load, a store or an atomic operation. */
    void access(int base, int offset, int bytes) {
        String address = "r" + base + (offset < 0 ? " " : " +") + offset;
        int kind = dice.below(20);
        if (kind < 9) {
            String sign = draft.dialect.recent() && bytes < 8 && dice.percent(30) ? "s" : "u";
            draft.emit(
                    "r%d = *(%s%d *)(%s)",
                    base == 10 ? draft.target() : draft.lastingNumber(), sign, bytes * 8, address);
        } else if (kind < 16) {
            draft.emit("*(u%d *)(%s) = r%d", bytes * 8, address, draft.number());
        } else if (kind < 19 || bytes < 4) {
            draft.emit("*(u%d *)(%s) = %d", bytes * 8, address, dice.percent(50) ? 0 : dice.immediate());
        } else {
            atomic(address, bytes * 8, base);
        }
    }

    private void atomic(String address, int bits, int base) {
        String name = bits == 64 ? "atomic64" : "atomic";
        int value = draft.number();
        if (base != 0 && dice.percent(25)) {
            draft.emit("r0 = r%d\nr0 = %s_cmpxchg((u%d *)(%s), r0, r%d)", draft.number(), name, bits, address, value);
        } else if (dice.percent(40)) {
            draft.emit("lock *(u%d *)(%s) %s= r%d", bits, address, dice.oneOf("+", "|", "&", "^"), value);
        } else {
            String operation = dice.oneOf("fetch_add", "fetch_or", "xchg");
            draft.emit("r%d = %s_%s((u%d *)(%s), r%d)", value, name, operation, bits, address, value);
        }
    }

    void spillPointer() {
        int slot = draft.reserve(8);
        draft.addressOf(3, -8);
        draft.emit("*(u64 *)(r10 %d) = r3", slot);
        spillOrFill();
        draft.emit("r3 = *(u64 *)(r10 %d)", slot);
        draft.forget(3);
        access(3, 0, dice.accessBytes());
    }

    void readContext() {
        int bytes = draft.dialect.hasSocketBuffer() ? 1 << dice.below(3) : 4;
        int field = draft.dialect.hasSocketBuffer() ? dice.oneOf(List.of(0, 8, 16, 48, 52)) : 12;
        draft.emit("r%d = *(u%d *)(%s +%d)", draft.target(), bytes * 8, Draft.CONTEXT, field);
    }

    void legacyPacketLoad() {
        draft.emit(
                "r7 = r6\nr6 = %s\nr0 = *(u%d *)skb[%d]\nr6 = r7", Draft.CONTEXT, 8 << dice.below(3), dice.below(20));
        draft.forgetScratchRegisters();
        draft.define(0);
    }

    void indexStack() {
        String end = draft.label();
        draft.maybe(() -> {
            int bytes = dice.accessBytes();
            numbers.bounded(2, dice.between(1, 3), end);
            draft.emit("r2 *= %d", bytes);
            draft.addressOf(1, -8 * dice.between(4, Draft.SPILL_BYTES / 8));
            draft.emit("r1 += r2");
            access(1, 0, bytes);
        });
        draft.emit("%s:", end);
    }

    /** Uses the 64 bytes that r0 points to. */
    void useValue(String otherwise) {
        int bytes = dice.accessBytes();
        if (dice.percent(50)) {
            numbers.bounded(2, dice.percent(96) ? dice.between(1, 31) : 70, otherwise);
            bytes = draft.dialect.privileged() ? bytes : 1;
            draft.emit(dice.oneOf("r0 += r2", "r2 += r0\nr0 = r2", "r0 += 31\nr0 -= r2"));
            draft.forget(2);
            draft.emit("r%d = *(u%d *)(r0 +%d)", draft.lastingNumber(), bytes * 8, dice.below(25));
        } else {
            access(0, bytes * dice.below(dice.percent(97) ? 8 : 70), bytes);
        }
    }

    void useGlobal() {
        String end = draft.label();
        draft.forget(0);
        if (dice.percent(50)) {
            int bytes = dice.accessBytes();
            draft.emit("r0 = map[constants][0]+%d", 8 * dice.below(2));
            draft.emit("r%d = *(u%d *)(r0 +%d)", draft.lastingNumber(), bytes * 8, bytes * dice.below(2));
        } else {
            draft.emit("r0 = map[globals][0]+0");
            draft.maybe(() -> useValue(end));
        }
        draft.emit("%s:", end);
    }

    void usePacket() {
        String end = draft.label();
        int data = draft.dialect.section().equals("xdp") ? 0 : 76;
        draft.maybe(() -> {
            draft.emit("r3 = *(u32 *)(%s +%d)\nr4 = *(u32 *)(%s +%d)", Draft.CONTEXT, data, Draft.CONTEXT, data + 4);
            draft.forgetScratchRegisters();
            if (dice.percent(50)) {
                numbers.bounded(2, dice.percent(95) ? dice.between(1, 255) : 0x1ffff, end);
                draft.emit("r3 += r2");
            }
            int length = dice.between(8, 40);
            draft.emit("r5 = r3\nr5 += %d", length);
            draft.emit("if %s goto %s", dice.oneOf("r5 > r4", "r5 >= r4", "r4 < r5", "r4 <= r5"), end);
            int bytes = dice.accessBytes();
            int offset = dice.below(length - bytes + (dice.percent(95) ? 1 : 4));
            draft.emit(
                    dice.oneOf("r%3$d = *(u%1$d *)(r3 +%2$d)", "*(u%d *)(r3 +%d) = r%d"),
                    bytes * 8,
                    offset,
                    draft.lastingNumber());
        });
        draft.emit("%s:", end);
    }
}
