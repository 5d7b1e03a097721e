package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CONTEXTS_AT_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HOOK_RESULT_STARTS_UNKNOWN;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.access.ContextRules;
import dev.bpftwin.verifier.internal.access.FieldAccess;
import dev.bpftwin.verifier.internal.access.Loaded;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.program.ContextArgument;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.wording.ObjectFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import java.util.HashMap;
import java.util.Map;

/**
 * Accesses to the context and to sockets, whose fields the kernel rewrites one by one. Predicts
 * {@code check_ctx_access} and {@code check_sock_access}.
 */
public final class ContextAccess {
    private static final int SYSCALL_CONTEXT_BYTES = 0xffff;

    private final Machine machine;
    private final boolean atOffsets;
    private final Map<Integer, Integer> argumentReferences = new HashMap<>();

    ContextAccess(Machine machine) {
        this.machine = machine;
        atOffsets = machine.has(CONTEXTS_AT_OFFSETS);
    }

    /** Takes the references that the kernel hands to a struct_ops program with its arguments. */
    public void acquireArguments() {
        for (ContextArgument argument : machine.program.contextArguments()) {
            if (argument.referenced()) {
                argumentReferences.put(argument.offset(), machine.references.acquire());
            }
        }
    }

    /** A syscall program's context is a block of the caller's bytes. Returns false for any other. */
    boolean checkAsMemory(Access access, boolean mayBeEmpty) {
        boolean plain = machine.program.effectiveType() == ProgramType.SYSCALL;
        if (plain) {
            RegionBounds.checkWithin(machine, access, SYSCALL_CONTEXT_BYTES, mayBeEmpty);
        }
        return plain;
    }

    Value access(Access access) {
        if (!atOffsets) {
            Offsets.checkUnmoved(machine, access.register(), access.pointer(), false);
            return accessField(access);
        }
        if (!checkAsMemory(access, false) && !access.variable().isZero()) {
            Offsets.checkUnmoved(
                    machine, access.register(), access.pointer(), !ContextRules.isRewritten(machine.program));
        }
        return accessField(access.atHighestOffset());
    }

    private Value accessField(Access access) {
        Instruction insn = machine.instruction();
        boolean extendsSign = insn.instructionClass() == Opcodes.LDX && insn.mode() == Opcodes.MEMSX;
        FieldAccess field = ContextRules.check(
                        machine.program,
                        access.offset(),
                        access.size(),
                        access.write(),
                        extendsSign,
                        machine.trace.log())
                .orElseThrow(() -> ObjectFault.INVALID_CONTEXT_ACCESS.refusal(
                        access.offset(), access.size(), machine.trace.sourceOf(machine.index())));
        machine.aux.fieldSizes[machine.index()] = field.fieldSize();
        int reference = 0;
        if (field.loaded() instanceof Loaded.Pointer pointer && pointer.referenced()) {
            reference = argumentReferences.getOrDefault(access.offset(), 0);
            if (reference != 0 && !machine.references.isHeld(reference)) {
                throw ObjectFault.ARGUMENT_RELEASED.refusal(access.offset(), machine.trace.sourceOf(machine.index()));
            }
        }
        if (access.write() || !access.hasData()) {
            return machine.unknown();
        }
        if (field.loaded() instanceof Loaded.HookResult result) {
            return hookResult(
                    machine.has(HOOK_RESULT_STARTS_UNKNOWN) ? machine.unknown() : machine.get(access.data()), result);
        }
        Value value = BtfAccess.valueOf(machine, field.loaded());
        return value instanceof Pointer pointer ? machine.references.owning(pointer, reference) : value;
    }

    /** Some kernels narrow whatever the register held, rather than an unknown number. */
    private Scalar hookResult(Value before, Loaded.HookResult result) {
        Bounds bounds = machine.checked(
                machine.domain.between(before.bounds(), result.min(), result.max()), Phrase.IN_HOOK_RESULT);
        return before instanceof Scalar scalar ? scalar.with(bounds) : machine.number(bounds);
    }

    void readSocket(Access access) {
        RegionBounds.checkNotNegative(access);
        FieldAccess field = ContextRules.checkSocket(
                        access.pointer().region(), machine.profile, access.offset(), access.size(), false)
                .orElseThrow(() -> ObjectFault.INVALID_SOCKET_ACCESS.refusal(
                        access.register(), access.pointer(), access.offset(), access.size()));
        machine.aux.fieldSizes[machine.index()] = field.fieldSize();
    }
}
