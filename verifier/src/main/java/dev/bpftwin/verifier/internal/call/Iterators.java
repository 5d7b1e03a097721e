package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ITERATORS_MUST_BE_ON_STACK;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Nullness;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.Content.IteratorPart.Protection;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.StackObjectFault;
import java.util.Objects;

/**
 * Open-coded iterators: made on the stack, asked for elements until they have none, and destroyed. Predicts
 * {@code process_iter_arg} and {@code process_iter_next_call}.
 */
final class Iterators {
    private static final String PREFIX = "bpf_iter_";
    private static final Phrase NAME = Phrase.ITERATOR;

    private final Machine machine;
    private final StackObjects stack;

    Iterators(Machine machine, StackObjects stack) {
        this.machine = machine;
        this.stack = stack;
    }

    void pass(Call call, int register) {
        if (call.special == SpecialKfunc.ITER_CSS_TASK_NEW && !mayTakeCgroupLock()) {
            throw StackObjectFault.CSS_TASK_ITERATOR_FORBIDDEN.refusal();
        }
        if (!machine.get(register).is(Region.STACK) && machine.has(ITERATORS_MUST_BE_ON_STACK)) {
            throw StackObjectFault.ITERATOR_NOT_ON_STACK.refusal(register);
        }
        TypeRef type = Types.bare(Objects.requireNonNull(Types.target(call.parameterType(register))));
        if (!(type.type() instanceof BtfType.Composite struct)
                || !struct.name().startsWith(PREFIX)
                || struct.size() % Slot.BYTES != 0) {
            throw StackObjectFault.NOT_AN_ITERATOR_TYPE.refusal(register);
        }
        int slots = struct.size() / Slot.BYTES;
        int first = stack.locate(register, NAME, slots);
        String subject = struct.name().substring(PREFIX.length());
        if (call.is(Trait.ITERATOR_NEW)) {
            if (!stack.isFreeOf(Slot.ITERATOR, register, first, slots)) {
                throw StackObjectFault.ITERATOR_IN_USE.refusal(subject, register);
            }
            create(call, register, type, slots);
            return;
        }
        Frame frame = stack.frame(register);
        if (first < 0 || !isWhole(call, frame, first, type, slots)) {
            throw StackObjectFault.ITERATOR_UNINITIALIZED.refusal(subject, register);
        }
        stack.read(frame, first, slots, true);
        call.iterator = Places.pack(frame.depth, first);
        call.reference = frame.slot(first).content().reference();
        if (call.is(Trait.ITERATOR_DESTROY)) {
            machine.references.release(call.reference);
            stack.erase(frame, first, slots);
        }
    }

    private boolean mayTakeCgroupLock() {
        ProgramType type = machine.program.effectiveType();
        return type == ProgramType.LSM
                || (type == ProgramType.TRACING && machine.program.expects(AttachType.TRACE_ITER))
                || machine.state().sleepable();
    }

    private void create(Call call, int register, TypeRef type, int slots) {
        int first = stack.claim(register, NAME, slots);
        int reference = machine.references.acquire();
        Protection protection = !call.is(Trait.RCU_PROTECTED)
                ? Protection.OWN
                : machine.isRcuProtected() ? Protection.RCU : Protection.LAPSED;
        for (int part = 0; part < slots; part++) {
            stack.frame(register)
                    .setSlot(
                            first - part,
                            Slot.filled(
                                    Slot.ITERATOR,
                                    new Content.IteratorPart(type, protection, false, 0, part == 0 ? reference : 0)));
        }
    }

    private boolean isWhole(Call call, Frame frame, int first, TypeRef type, int slots) {
        for (int slot = first; slot > first - slots; slot--) {
            Content content = frame.slot(slot).content();
            if (content instanceof Content.IteratorPart part
                    ? part.protection() == Protection.LAPSED
                    : content instanceof Value value && value.has(UNTRUSTED)) {
                throw StackObjectFault.ITERATOR_OUTSIDE_RCU.refusal(call.contract.name());
            }
            if (!(content instanceof Content.IteratorPart part)
                    || !part.type().equals(type)
                    || (part.reference() != 0) != (slot == first)
                    || !frame.slot(slot).isAll(Slot.ITERATOR)) {
                return false;
            }
        }
        return true;
    }

    /** Returns the iterator that a call was given. */
    Content.IteratorPart of(Call call) {
        return (Content.IteratorPart) machine.state()
                .frame(Places.depth(call.iterator))
                .slot(Places.place(call.iterator))
                .content();
    }

    /** The running path sees the end. The one that sees an element waits, widened so that the loop converges. */
    void next(Call call) {
        Content.IteratorPart iterator = of(call);
        if (!iterator.drained()) {
            State more = machine.search.fork(machine.index() + 1, Errno.ENOMEM);
            replace(more, call, iterator.advanced());
            machine.search.widen(more, machine.index(), true);
            if (more.top().register(0) instanceof Pointer element) {
                more.top().setRegister(0, Nullness.proven(element));
            }
        }
        replace(machine.state(), call, iterator.exhausted());
        machine.set(0, machine.number(Bounds.ZERO));
    }

    private static void replace(State state, Call call, Content.IteratorPart iterator) {
        state.frame(Places.depth(call.iterator))
                .setSlot(Places.place(call.iterator), Slot.filled(Slot.ITERATOR, iterator));
    }

    /** Iterators that relied on an RCU section cannot be used after it. */
    static void endRcuProtection(State state) {
        for (int depth = 0; depth <= state.depth(); depth++) {
            Frame frame = state.frame(depth);
            for (int slot = 0; slot < frame.slots(); slot++) {
                if (frame.slot(slot).content() instanceof Content.IteratorPart part
                        && part.protection() == Protection.RCU) {
                    frame.setSlot(slot, frame.slot(slot).with(part.unprotected()));
                }
            }
        }
    }
}
