package dev.bpftwin.verifier.internal.machine;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ATOMIC_SECTIONS_PROTECT_RCU;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTRS_ARE_PROTECTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LINKS_CUT_CLEANLY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LINKS_ONLY_FOR_VARIABLES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ONLY_IN_CHECKPOINTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RANGE_INVARIANTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.WALKS_END_TRUST;
import static dev.bpftwin.verifier.internal.type.Qualifier.PACKET_BACKED;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.code.AuxData;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.StackArguments;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Contradiction;
import dev.bpftwin.verifier.internal.value.Link;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.RangeDomain;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.InstructionFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.VerifierBug;

/**
 * The running state and instruction, with the operations on registers that all rules share. Predicts
 * {@code check_reg_arg}, {@code reg_bounds_sanity_check} and {@code clear_all_pkt_pointers} on a part of
 * {@code struct bpf_verifier_env}.
 */
public final class Machine {

    public final Code code;
    public final Program program;
    public final Profile profile;
    public final AuxData aux;
    public final Trace trace;
    public final Search search;
    public final Usage usage;
    public final Speculation speculation;
    public final RangeDomain domain;
    public final References references;

    /** The caller has CAP_BPF. */
    public final boolean bpfCapable;

    /** The caller has CAP_PERFMON, and so may see addresses and unwritten stack. */
    public final boolean allowsPointerLeaks;

    private final boolean bornPrecise;
    private final Scalar unknown;
    private final boolean cutsLinksCleanly;
    private State state = new State(Frame.outermost(0), false);
    private int index;
    private int next;
    private int lastId;

    public Machine(Code code, AuxData aux, Trace trace, Search search, Speculation speculation) {
        this.code = code;
        this.aux = aux;
        this.trace = trace;
        this.search = search;
        this.speculation = speculation;
        program = code.program();
        profile = program.profile();
        usage = search.usage();
        domain = profile.table(RangeDomain.class, RangeDomain::of);
        bpfCapable = profile.capable(Capability.BPF);
        allowsPointerLeaks = profile.capable(Capability.PERFMON);
        bornPrecise = !bpfCapable || (code.subprograms().all().size() > 1 && !has(PRECISION_ONLY_IN_CHECKPOINTS));
        unknown = Scalar.of(Bounds.UNKNOWN, bornPrecise);
        cutsLinksCleanly = profile.has(LINKS_CUT_CLEANLY);
        references = new References(this);
    }

    public boolean has(Behaviour behaviour) {
        return profile.has(behaviour);
    }

    /** Makes an instruction the running one, and returns it. Unless a rule says otherwise, the next one follows it. */
    public Instruction moveTo(State running, int instruction) {
        state = running;
        index = instruction;
        Instruction insn = instruction();
        next = Instructions.next(insn, instruction);
        return insn;
    }

    public void continueAt(int instruction) {
        next = instruction;
    }

    public State state() {
        return state;
    }

    /** The index of the running instruction. */
    public int index() {
        return index;
    }

    /** Where the path goes on after the running instruction. */
    public int next() {
        return next;
    }

    public Instruction instruction() {
        return code.listing().at(index);
    }

    public Frame frame() {
        return state.top();
    }

    public int newId() {
        return ++lastId;
    }

    /** Looks at a register, or at the place of a stack argument, without counting as a read. */
    public Value get(int register) {
        return register < StackArguments.FIRST
                ? state.top().register(register)
                : state.top().valueAt(register);
    }

    /** Changes a register without counting as a write. */
    public void set(int register, Value value) {
        state.top().setRegister(register, value);
    }

    public Value read(int register) {
        return read(register, true);
    }

    /** Checks that a register may be read, and counts that it is: all of it, or only the lower half. */
    public Value read(int register, boolean whole) {
        touch(register);
        Frame frame = state.top();
        Value value = frame.register(register);
        if (value instanceof NotInit) {
            throw InstructionFault.READS_UNINITIALIZED.refusal(register).about(register);
        }
        usage.read(frame, register, whole);
        return value;
    }

    /** Checks that a register may be written, and counts that it is. Its value is set apart. */
    public void define(int register) {
        touch(register);
        if (register == Instructions.FRAME_POINTER) {
            throw InstructionFault.WRITES_FRAME_POINTER.refusal();
        }
        usage.written(state.top(), register);
    }

    private void touch(int register) {
        if (register >= Instructions.REGISTERS) {
            throw InstructionFault.INVALID_REGISTER.refusal(register);
        }
        trace.scratchRegister(register);
    }

    /** What a call does to r0 to r5 of {@code caller}. The writes are counted in the running frame. */
    public void clobberCallerSaved(Frame caller) {
        for (int register = 0; register <= Instructions.LAST_ARGUMENT; register++) {
            caller.setRegister(register, NotInit.NOT_INIT);
            define(register);
        }
    }

    /** Without CAP_BPF precision is not tracked, and every number counts as precise. */
    public Scalar number(Bounds bounds) {
        return Scalar.of(bounds, bornPrecise);
    }

    public Scalar unknown() {
        return unknown;
    }

    /** Returns a pointer at a constant offset, in the part of it where this kernel keeps that. */
    public Pointer placed(Pointer pointer, int offset) {
        return has(FOLDED_OFFSETS) ? pointer.at(0, Bounds.of(offset)) : pointer.at(offset, Bounds.ZERO);
    }

    /** What becomes of a pointer whose target is gone. */
    public Value invalidated() {
        return allowsPointerLeaks ? unknown : NotInit.NOT_INIT;
    }

    /** Tells whether using a value as a number would show an address to someone who may not see it. */
    public boolean wouldLeak(Value value) {
        return !allowsPointerLeaks && !(value instanceof Scalar);
    }

    public void markPrecise(int register) {
        if (bpfCapable && !(get(register) instanceof Scalar)) {
            throw VerifierBug.PRECISION_OF_POINTER.refusal();
        }
        search.markPrecise(state.depth(), register);
    }

    /** Returns a number that is no longer a copy of any other. */
    public Scalar unlinked(Scalar scalar) {
        return scalar.with(cutLink(scalar.link()));
    }

    public Link cutLink(Link link) {
        return cutsLinksCleanly ? Link.NONE : link.cutKeepingDelta();
    }

    /** Returns the number in a register, after giving it a link for a copy to share. */
    public Scalar linkForCopy(int register, Scalar scalar) {
        Scalar linked = linked(scalar);
        set(register, linked);
        return linked;
    }

    /** Returns a number with a link that a copy of it can share. */
    public Scalar linked(Scalar scalar) {
        Link link = scalar.link().shifted() ? Link.NONE : scalar.link();
        if (!link.exists() && !(scalar.bounds().isConstant() && has(LINKS_ONLY_FOR_VARIABLES))) {
            link = new Link(newId(), null, link.delta());
        }
        return link.equals(scalar.link()) ? scalar : scalar.with(link);
    }

    /** Returns bounds as they are if they are consistent, and otherwise reports them and forgets their ranges. */
    public Bounds checked(Bounds bounds, Phrase where) {
        Contradiction contradiction = bounds.contradiction();
        if (contradiction == null || !has(RANGE_INVARIANTS)) {
            return bounds;
        }
        Phrase what = switch (contradiction) {
            case EMPTY_RANGE -> Phrase.EMPTY_RANGE;
            case CONSTANT_OUT_OF_STEP -> Phrase.CONSTANT_OUT_OF_STEP;
            case LOW_CONSTANT_OUT_OF_STEP -> Phrase.LOW_CONSTANT_OUT_OF_STEP;
        };
        Refusal refusal = VerifierBug.INCONSISTENT_BOUNDS.refusal(where, what, bounds);
        if (program.hasFlag(ProgramLoad.TEST_REG_INVARIANTS)) {
            throw refusal;
        }
        trace.report(refusal);
        return Bounds.unbounded(bounds.tnum());
    }

    /** Applies {@link #checked} to a register. */
    @SuppressWarnings("ReferenceEquality") // Consistent bounds come back as they are.
    public void checkInvariants(int register, Phrase where) {
        Value value = get(register);
        if (value instanceof Scalar scalar) {
            Bounds bounds = checked(scalar.bounds(), where);
            if (bounds != scalar.bounds()) {
                set(register, scalar.with(bounds));
            }
        } else if (value instanceof Pointer pointer && pointer.bounds().contradiction() != null) {
            // A mispredicted addition can leave a pointer without its 32-bit ranges.
            set(register, pointer.at(pointer.offset(), checked(pointer.bounds(), where)));
        }
    }

    /** Tells whether RCU keeps objects alive here. Older kernels overlook that it does with preemption or interrupts off. */
    public boolean isRcuProtected() {
        return (!state.sleepable() && has(WALKS_END_TRUST))
                || state.inRcuSection()
                || state.holdsLock()
                || (!state.maySleep() && has(ATOMIC_SECTIONS_PROTECT_RCU));
    }

    /** After something that may move the packet's data, no pointer into it is valid. */
    public void clearPacketPointers() {
        Value gone = has(DYNPTRS_ARE_PROTECTED) ? invalidated() : unknown;
        state.replacePointers(pointer -> pointer.isPacketOrEnd() || pointer.has(PACKET_BACKED) ? gone : pointer);
    }

    /** Returns the fields that the kernel manages in the map value or allocated object that a value points to. */
    public SpecialFields specialFields(Value value) {
        if (value instanceof Pointer pointer && pointer.is(Region.MAP_VALUE)) {
            return pointer.map().specialFields();
        }
        return value instanceof Pointer pointer && pointer.isAllocated()
                ? specialFields(pointer.type())
                : SpecialFields.NONE;
    }

    /** Returns the fields that the kernel manages in a struct of the program or of one of its maps. */
    public SpecialFields specialFields(TypeRef struct) {
        return struct.kernel()
                ? SpecialFields.NONE
                : program.descriptors()
                        .loaded(struct.btf())
                        .map(loaded -> loaded.specialFields(profile, struct.id()))
                        .orElse(SpecialFields.NONE);
    }

    /** Returns a struct of the kernel by name. */
    public TypeRef kernelStruct(String name) {
        Btf btf = profile.kernelTypes()
                .orElseThrow(() -> new Undecided("it needs struct " + name + " of a kernel without BTF"));
        int id = btf.find(name, BtfKind.STRUCT)
                .orElseThrow(() -> new Undecided("the kernel's BTF has no struct " + name));
        return new TypeRef(btf, id, true);
    }
}
