package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.kernel.RejectionKind.NOT_A_POINTER;
import static dev.bpftwin.kernel.RejectionKind.NULL_POINTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.COMPOSED_POINTER_TYPES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FLOW_KEYS_COUNT_POINTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULLABLE_BUFFERS_NEED_CHECK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PERCPU_IS_A_QUALIFIER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SIGNED_FILLS_CUT_LINK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNTRUSTED_MEMORY_NEEDS_PERFMON;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.READ_ONLY;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.access.ProgramFeatures;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Nullness;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.value.Width;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.MemoryFault;

/** Loads and stores through a register, whatever it points to. Predicts {@code check_mem_access}. */
public final class Memory {
    private static final int FLOW_KEYS_BYTES = 56;

    private final Machine machine;
    final Stack stack;
    final MapValues mapValues;
    final BtfAccess objects;
    private final ContextAccess contexts;

    public Memory(Machine machine) {
        this.machine = machine;
        stack = new Stack(machine);
        mapValues = new MapValues(machine);
        objects = new BtfAccess(machine);
        contexts = new ContextAccess(machine);
    }

    public MapValues mapValues() {
        return mapValues;
    }

    public ContextAccess contexts() {
        return contexts;
    }

    /** Loads into {@code destination}, or with -1 only checks that the bytes may be read. */
    public void load(int register, int offset, int size, int destination, boolean mustAlign) {
        Value loaded = access(register, offset, size, false, destination, mustAlign);
        if (destination == Access.NO_DATA) {
            return;
        }
        if (size < Long.BYTES && loaded instanceof Scalar scalar) {
            loaded = machine.instruction().mode() == Opcodes.MEMSX
                    ? signExtended(scalar, size * Byte.SIZE)
                    : scalar.with(machine.domain.truncate(scalar.bounds(), size));
        }
        machine.set(destination, loaded);
    }

    private Scalar signExtended(Scalar narrow, int bits) {
        Scalar extended = narrow.with(machine.domain.signExtend(narrow.bounds(), bits, Width.W64));
        return !narrow.bounds().fitsInBits(bits - 1) && machine.has(SIGNED_FILLS_CUT_LINK)
                ? machine.unlinked(extended)
                : extended;
    }

    /** Stores {@code source}, or with -1 the instruction's immediate or something unknown. */
    public void store(int register, int offset, int size, int source, boolean mustAlign) {
        access(register, offset, size, true, source, mustAlign);
    }

    private Value access(int register, int offset, int size, boolean write, int data, boolean mustAlign) {
        Value value = Nullness.inUse(machine, machine.get(register));
        try {
            Offsets.checkAlignment(machine, value, offset, size, mustAlign);
            boolean unchecked = value.has(NULLABLE)
                    && (!value.in(Region.BUFFER)
                            || machine.has(NULLABLE_BUFFERS_NEED_CHECK)
                            || !machine.has(COMPOSED_POINTER_TYPES));
            boolean opaque = value.has(PERCPU) && !machine.has(PERCPU_IS_A_QUALIFIER);
            if (!(value instanceof Pointer pointer) || unchecked || opaque) {
                throw notMemory(register, value);
            }
            return access(new Access(register, pointer, pointer.offset() + offset, size, write, data));
        } catch (Refusal refusal) {
            throw refusal.about(register);
        }
    }

    /** Returns what a read finds. */
    private Value access(Access access) {
        Pointer pointer = access.pointer();
        switch (pointer.region()) {
            case STACK -> {
                return stack.access(access);
            }
            case MAP_VALUE -> {
                forbidLeak(access, MemoryFault.LEAK_INTO_MAP);
                return mapValues.access(access);
            }
            case CONTEXT -> {
                forbidLeak(access, MemoryFault.LEAK_INTO_CONTEXT);
                return contexts.access(access);
            }
            case BTF_ID -> {
                return objects.access(access);
            }
            case MAP -> {
                return objects.accessMap(access);
            }
            case PACKET, PACKET_META -> accessPacket(access);
            case MAP_KEY -> {
                if (access.write()) {
                    throw MemoryFault.WRITE_TO_MAP_KEY.refusal(access.register());
                }
                RegionBounds.checkWithin(machine, access, pointer.map().keySize(), false);
            }
            case MEMORY -> {
                forbidWriteIf(pointer.has(READ_ONLY), access);
                forbidLeak(access, MemoryFault.LEAK_INTO_MEMORY);
                // A fault in untrusted memory is caught at run time.
                if (!pointer.has(READ_ONLY) || !pointer.has(UNTRUSTED)) {
                    RegionBounds.checkWithin(machine, access, pointer.memorySize(), false);
                } else if (!machine.allowsPointerLeaks && machine.has(UNTRUSTED_MEMORY_NEEDS_PERFMON)) {
                    throw MemoryFault.UNTRUSTED_NEEDS_PERFMON.refusal(pointer);
                }
            }
            case FLOW_KEYS -> {
                forbidLeak(access, MemoryFault.LEAK_INTO_FLOW_KEYS);
                boolean moved = !access.variable().isZero() && machine.has(FLOW_KEYS_COUNT_POINTER);
                checkFlowKeys(moved ? access.atHighestOffset() : access);
            }
            case SOCKET, SOCK_COMMON, TCP_SOCK, XDP_SOCK -> {
                forbidWriteIf(true, access);
                contexts.readSocket(access);
            }
            case BUFFER, TRACEPOINT_BUFFER -> {
                forbidWriteIf(pointer.has(READ_ONLY), access);
                RegionBounds.checkBuffer(machine, access);
            }
            case ARENA -> {}
            case PACKET_END, FUNCTION, INSTRUCTION, DYNPTR -> throw notMemory(access.register(), pointer);
        }
        return machine.unknown();
    }

    private static void checkFlowKeys(Access access) {
        if (access.offset() < 0 || access.offset() + access.size() > FLOW_KEYS_BYTES) {
            throw MemoryFault.BEYOND_FLOW_KEYS.refusal(access.offset(), access.size());
        }
    }

    private void accessPacket(Access access) {
        if (access.write()) {
            if (!ProgramFeatures.writesPackets(machine.program)) {
                throw MemoryFault.WRITE_TO_PACKET.refusal();
            }
            machine.aux.writesPacket = true;
        }
        forbidLeak(access, MemoryFault.LEAK_INTO_PACKET);
        RegionBounds.checkPacket(machine, access, false);
    }

    private static Refusal notMemory(int register, Value value) {
        return MemoryFault.NOT_MEMORY
                .refusal(register, value)
                .withKind(value.has(NULLABLE) ? NULL_POINTER : NOT_A_POINTER);
    }

    void forbidWriteIf(boolean readOnly, Access access) {
        if (readOnly && access.write()) {
            throw MemoryFault.WRITE_TO_READ_ONLY.refusal(access.register(), access.pointer());
        }
    }

    private void forbidLeak(Access access, Fault leak) {
        if (access.write() && access.hasData() && machine.wouldLeak(machine.get(access.data()))) {
            throw leak.refusal(access.data()).about(access.data());
        }
    }
}
