package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.kernel.RejectionKind.ARGUMENT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.BUFFERS_MUST_BE_WRITABLE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLS_DECLARE_WRITES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CONTEXTS_AS_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CONTEXTS_AT_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HUGE_PARAMETERS_ARE_NAMED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNC_PROTOTYPES_DECIDE_KINDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOKUPS_HAVE_FINAL_TYPE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULL_PARAMETERS_ARE_PRECISE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.OBJECTS_AS_BUFFERS_ARE_WRITTEN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.OBJECTS_AS_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.READ_ONLY_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STATIC_STACK_LIVENESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ZERO_SIZE_MESSAGE;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.READ_ONLY;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.access.ContextRules;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Nullness;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Unsigned;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import org.jspecify.annotations.Nullable;

/**
 * Checks memory that a helper, a kfunc or a global function is given to read or write. Predicts
 * {@code check_helper_mem_access}, {@code check_mem_size_reg} and {@code check_mem_reg}.
 */
public final class HelperMemory {
    private final Machine machine;
    private final Memory memory;

    public HelperMemory(Machine machine, Memory memory) {
        this.machine = machine;
        this.memory = memory;
    }

    /** Checks {@code size} bytes at a register. */
    public void check(int register, int size, boolean write, boolean mayBeEmpty, @Nullable RawMode rawMode) {
        Value value = machine.get(register);
        boolean accepted = value instanceof Pointer pointer
                ? check(Access.byCall(register, pointer, size, write), mayBeEmpty, rawMode)
                : value.isNull() && size == 0 && mayBeEmpty;
        if (!accepted) {
            throw ArgumentFault.NOT_PLAIN_MEMORY.refusal(register, value).about(register);
        }
    }

    /** Returns false for a pointer that is no plain memory. */
    private boolean check(Access access, boolean mayBeEmpty, @Nullable RawMode rawMode) {
        Pointer pointer = access.pointer();
        if (access.write() && pointer.has(READ_ONLY) && !machine.has(READ_ONLY_MEMORY)) {
            throw Refusal.silent(RejectionKind.READ_ONLY, Errno.EACCES);
        }
        memory.forbidWriteIf(pointer.in(Region.MAP_KEY) || pointer.has(READ_ONLY), access);
        switch (pointer.region()) {
            case STACK -> memory.stack.passToCall(access, mayBeEmpty, rawMode);
            case PACKET, PACKET_META -> RegionBounds.checkPacket(machine, access, mayBeEmpty);
            case MAP_KEY ->
                RegionBounds.checkWithin(machine, access, pointer.map().keySize(), false);
            case MEMORY -> RegionBounds.checkWithin(machine, access, pointer.memorySize(), mayBeEmpty);
            case BUFFER -> RegionBounds.checkBuffer(machine, access);
            case MAP_VALUE -> {
                memory.mapValues.checkPermission(access);
                memory.mapValues.checkBounds(access, mayBeEmpty, false);
            }
            case BTF_ID -> {
                if (!machine.has(OBJECTS_AS_MEMORY)) {
                    return false;
                }
                memory.objects.access(Access.byCall(
                        access.register(),
                        pointer,
                        access.size(),
                        access.write() && machine.has(OBJECTS_AS_BUFFERS_ARE_WRITTEN)));
            }
            case CONTEXT -> {
                return checkContext(access, mayBeEmpty);
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    /** To older kernels a context that is not rewritten is plain memory, and it is enough that its last byte exists. */
    private boolean checkContext(Access access, boolean mayBeEmpty) {
        if (machine.has(CONTEXTS_AT_OFFSETS)) {
            return memory.contexts().checkAsMemory(access, mayBeEmpty);
        }
        if (ContextRules.isRewritten(machine.program) || !machine.has(CONTEXTS_AS_MEMORY)) {
            return false;
        }
        if (access.size() == 0) {
            if (!mayBeEmpty) {
                throw Refusal.silent(ARGUMENT, Errno.EACCES);
            }
        } else if (access.write()) {
            memory.store(access.register(), access.size() - 1, 1, Access.NO_DATA, false);
        } else {
            memory.load(access.register(), access.size() - 1, 1, Access.NO_DATA, false);
        }
        return true;
    }

    /** Checks as many bytes as {@code sizeRegister} may say, at the register before it. */
    public void checkSized(int sizeRegister, boolean written, boolean mayBeEmpty, @Nullable RawMode rawMode) {
        checkUpToSize(sizeRegister, written, mayBeEmpty, rawMode);
        machine.markPrecise(sizeRegister);
    }

    private void checkUpToSize(int sizeRegister, boolean written, boolean mayBeEmpty, @Nullable RawMode rawMode) {
        Bounds size = machine.get(sizeRegister).bounds();
        boolean write = written && (size.isConstant() || machine.has(CALLS_DECLARE_WRITES));
        // A call that may fill only part of the stack leaves the rest as it was.
        RawMode wholeRawMode = size.isConstant() ? rawMode : null;
        if (size.smin() < 0) {
            throw ArgumentFault.NEGATIVE_SIZE.refusal(sizeRegister).about(sizeRegister);
        }
        if (size.umin() == 0 && !machine.has(ZERO_SIZE_MESSAGE)) {
            check(sizeRegister - 1, 0, write, mayBeEmpty, wholeRawMode);
        } else if (size.umin() == 0 && !mayBeEmpty) {
            throw ArgumentFault.SIZE_MAY_BE_ZERO
                    .refusal(sizeRegister, size.umax())
                    .about(sizeRegister);
        }
        if (!Unsigned.below(size.umax(), Limits.MAX_OFFSET)) {
            throw ArgumentFault.UNBOUNDED_SIZE.refusal(sizeRegister).about(sizeRegister);
        }
        check(sizeRegister - 1, (int) size.umax(), write, mayBeEmpty, wholeRawMode);
    }

    /** Checks a buffer that the callee may both read and write, and checks for null itself. */
    public void checkBuffer(int register, int size) {
        if (machine.get(register).isNull()) {
            if (machine.has(NULL_PARAMETERS_ARE_PRECISE)) {
                machine.markPrecise(register);
            }
        } else if (size < 0 && machine.has(HUGE_PARAMETERS_ARE_NAMED)) {
            throw ArgumentFault.MEMORY_TOO_LARGE.refusal(register, size);
        } else if (size < 0 && !machine.get(register).is(Region.MAP_VALUE)) {
            throw new Undecided(
                    "memory of 2 GiB or more is passed to a function, and this kernel takes its size for negative");
        } else {
            assumingNotNull(register, () -> {
                if (machine.get(register) instanceof Pointer pointer
                        && pointer.in(Region.STACK)
                        && machine.has(STATIC_STACK_LIVENESS)) {
                    memory.stack.offerToCall(Access.byCall(register, pointer, size, false));
                } else {
                    check(register, size, false, true, null);
                }
                if (machine.has(BUFFERS_MUST_BE_WRITABLE)) {
                    check(register, size, true, true, null);
                }
            });
        }
    }

    /** Like {@link #checkBuffer}, with the size in the next register. */
    public void checkSizedBuffer(int register) {
        assumingNotNull(register, () -> {
            checkUpToSize(register + 1, false, true, null);
            if (!machine.has(KFUNC_PROTOTYPES_DECIDE_KINDS)) {
                machine.markPrecise(register + 1);
            }
            checkSized(register + 1, true, true, null);
        });
    }

    private void assumingNotNull(int register, Runnable check) {
        Value value = machine.get(register);
        if (value instanceof Pointer pointer && pointer.has(NULLABLE) && !machine.has(LOOKUPS_HAVE_FINAL_TYPE)) {
            machine.set(register, Nullness.proven(pointer));
        }
        try {
            check.run();
        } finally {
            machine.set(register, value);
        }
    }
}
