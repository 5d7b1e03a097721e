package dev.bpftwin.suite.generated;

import dev.bpftwin.suite.generated.Draft.Dialect;

/** Writes mostly valid programs in assembly: blocks, branches, loops and functions around the simple statements. */
final class ProgramGenerator {
    /** The maps that every program may use. */
    static final String MAPS = """
            .map table hash key=4 value=64 entries=4
            .map slots array key=4 value=64 entries=4
            .map small hash key=4 value=16 entries=4
            .map globals array key=4 value=64 entries=1
            .map constants array key=4 value=32 entries=1 flags=0x80 frozen
            .bytes constants 0 0100ff80000000000700000080ffffff00
            .map ring ringbuf key=0 value=0 entries=4096
            """;

    private static final int MAX_NESTING = 3;

    private final String name;
    private final Draft draft;
    private final Dice dice;
    private final NumberCode numbers;
    private final MemoryCode memory;
    private final CallCode calls;
    private final StringBuilder callees = new StringBuilder();
    private final boolean isMain;
    private int nesting;

    private ProgramGenerator(String name, Dice dice, Dialect dialect, int nesting) {
        this.name = name;
        this.dice = dice;
        this.nesting = nesting;
        isMain = nesting == 0;
        draft = new Draft(dice, dialect);
        numbers = new NumberCode(draft);
        memory = new MemoryCode(draft, numbers);
        calls = new CallCode(draft, numbers, memory);
    }

    /** Returns the text of a program named {@code p<seed>}, with its functions. */
    static String program(long seed, boolean privileged) {
        Dice dice = new Dice(seed);
        String section = privileged ? dice.oneOf("socket", "tc", "tc", "xdp") : "socket";
        Dialect dialect = new Dialect(section, dice.percent(35), privileged);
        ProgramGenerator main = new ProgramGenerator("p" + seed, dice, dialect, 0);
        main.draft.emit(".program %s %s\n%s = r1", main.name, section, Draft.CONTEXT);
        main.body(dice.between(2, 16));
        return main.text();
    }

    private String text() {
        return draft.text() + callees;
    }

    private void body(int statements) {
        for (int register = 6; register <= 8; register++) {
            if (dice.percent(60)) {
                draft.call(dice.oneOf("bpf_get_prandom_u32", "bpf_ktime_get_ns"), true);
                draft.emit("%s", dice.oneOf("r%d = r0", "w%d = w0").replace("%d", Integer.toString(register)));
            } else if (isMain || register != 6) {
                draft.emit("r%d = %d", register, dice.immediate());
            }
            draft.define(register);
        }
        for (int slot = 8; slot <= Draft.SPILL_BYTES; slot += 8) {
            if (dice.percent(draft.dialect.privileged() ? 30 : 97)) {
                draft.emit("*(u64 *)(r10 -%d) = %s", slot, dice.oneOf("0", "r6", "r7"));
            }
        }
        block(statements);
        leave();
    }

    private void leave() {
        if (dice.percent(50)) {
            draft.emit("r0 = %d\nexit", dice.below(2));
        } else {
            draft.emit("r0 = r%d\n%sexit", draft.number(), isMain && dice.percent(50) ? "" : "r0 &= 1\n");
        }
    }

    private void block(int statements) {
        nesting++;
        for (int i = 0; i < statements; i++) {
            statement();
        }
        nesting--;
    }

    private void smallBlock() {
        block(dice.between(1, 4));
    }

    private void statement() {
        int roll = dice.below(nesting > MAX_NESTING ? 72 : 100);
        if (roll < 14) {
            numbers.assign();
        } else if (roll < 38) {
            numbers.compute();
        } else if (roll < 54) {
            memory.spillOrFill();
        } else if (roll < 72) {
            pointerStatement();
        } else if (roll < 90) {
            branch();
        } else if (draft.dialect.privileged()) {
            privilegedStatement();
        }
    }

    private void pointerStatement() {
        Dialect dialect = draft.dialect;
        switch (dice.below(dialect.privileged() ? 14 : 10)) {
            case 0 -> calls.unknownNumber();
            case 1, 2 -> calls.lookUp();
            case 3 -> calls.update();
            case 4 -> calls.fillBuffer();
            case 5 -> memory.readContext();
            case 6, 7 -> memory.useGlobal();
            case 8 -> memory.spillPointer();
            case 9 -> rareStatement();
            case 10, 11 -> memory.indexStack();
            default -> {
                if (dialect.hasPacket()) {
                    memory.usePacket();
                }
            }
        }
    }

    private void rareStatement() {
        if (dice.percent(60)) {
            calls.reserveSample();
        } else if (dice.percent(50) && draft.dialect.section().equals("socket")) {
            calls.tailCall();
        } else if (draft.dialect.hasSocketBuffer()) {
            memory.legacyPacketLoad();
        }
    }

    private void privilegedStatement() {
        switch (dice.below(draft.dialect.recent() ? 9 : 7)) {
            case 0, 1 -> countedLoop();
            case 2, 3 -> callFunction();
            case 4 -> callBack();
            case 5 -> calls.withDynptr(this::smallBlock);
            case 6 -> branch();
            case 7 -> timedLoop();
            default -> iterate();
        }
    }

    private void branch() {
        String otherwise = draft.label();
        draft.emit("if %s goto %s", numbers.condition(), otherwise);
        draft.maybe(this::smallBlock);
        if (dice.percent(20)) {
            leave();
            draft.emit("%s:", otherwise);
        } else if (dice.percent(40)) {
            String end = draft.label();
            draft.emit("goto %s\n%s:", end, otherwise);
            draft.maybe(this::smallBlock);
            draft.emit("%s:", end);
        } else {
            draft.emit("%s:", otherwise);
        }
    }

    private String startLoop() {
        String head = draft.label();
        draft.forgetScratchRegisters();
        draft.emit("%s:", head);
        return head;
    }

    private void countedLoop() {
        int counter = draft.reserve(8);
        draft.emit("r1 = 0\n*(u64 *)(r10 %d) = r1", counter);
        String head = startLoop();
        smallBlock();
        draft.emit("r1 = *(u64 *)(r10 %d)\nr1 += 1\n*(u64 *)(r10 %d) = r1", counter, counter);
        draft.emit("if %s1 < %d goto %s", dice.oneOf("r", "w"), dice.between(2, 4), head);
        draft.define(1);
    }

    private void timedLoop() {
        String head = startLoop();
        String end = draft.label();
        draft.emit("may_goto %s", end);
        draft.maybe(this::smallBlock);
        draft.emit("goto %s\n%s:", head, end);
    }

    private void iterate() {
        int iterator = draft.reserve(8);
        String end = draft.label();
        draft.addressOf(1, iterator);
        draft.emit("r2 = 0\nr3 = 10");
        draft.call("bpf_iter_num_new", true);
        String head = startLoop();
        draft.addressOf(1, iterator);
        draft.call("bpf_iter_num_next", false);
        draft.emit("if r0 == 0 goto %s", end);
        draft.maybe(this::smallBlock);
        draft.emit("goto %s\n%s:", head, end);
        draft.addressOf(1, iterator);
        draft.call("bpf_iter_num_destroy", false);
    }

    /** Writes a function that gets a pointer to 8 bytes of its caller's stack, just above the context. */
    private String function() {
        ProgramGenerator callee = new ProgramGenerator(name + "_" + draft.label(), dice, draft.dialect, nesting + 1);
        callee.draft.emit(".function %s\nr6 = r1\n%s = *(u64 *)(r2 +0)", callee.name, Draft.CONTEXT);
        callee.draft.define(6);
        for (int i = dice.below(3); i > 0; i--) {
            callee.draft.emit(
                    dice.oneOf("r6 = *(u64 *)(r2 +8)", "*(u64 *)(r2 +8) = r6", "*(u32 *)(r2 +8) = 1", "r6 += 1"));
        }
        callee.body(dice.between(0, 3));
        callees.append(callee.text());
        return callee.name;
    }

    private void withSharedStack(int register, Runnable call) {
        int shared = draft.reserve(16);
        draft.emit("*(u64 *)(r10 %d) = %s\n*(u64 *)(r10 %d) = r%d", shared, Draft.CONTEXT, shared + 8, draft.number());
        draft.emit("r1 = r%d", draft.number());
        draft.addressOf(register, shared);
        call.run();
        draft.emit("r%d = *(u64 *)(r10 %d)", draft.lastingNumber(), shared + 8);
    }

    private void callFunction() {
        withSharedStack(2, () -> draft.call(function(), true));
    }

    private void callBack() {
        withSharedStack(3, () -> {
            if (dice.percent(70)) {
                draft.emit("r1 = %d", dice.between(1, 3));
            }
            draft.emit("r2 = subprog[%s]\nr4 = 0", function());
            draft.call("bpf_loop", true);
        });
    }
}
