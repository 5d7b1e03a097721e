package dev.bpftwin.verifier.internal.stackuse;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Constants;
import dev.bpftwin.verifier.internal.code.FlowGraph;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Listing;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Analyses a function, and within it each call that passes an address on the stack. Predicts {@code analyze_subprog}.
 */
final class Invocations {
    private static final int MAX_ANALYSES = 10_000;

    private final Code code;
    private final Listing listing;
    private final FlowGraph graph;
    private final Constants constants;
    private final CallExtents extents;
    private final StackUseLog log;
    private final Map<Integer, Invocation> found = new HashMap<>();
    private final BitSet analysed = new BitSet();

    /** What each function on the way to the present one has at its call. */
    private final List<Addresses> callers = new ArrayList<>();

    private int analyses;

    Invocations(Code code, FlowGraph graph, Constants constants, StackUseLog log) {
        this.code = code;
        this.graph = graph;
        this.constants = constants;
        this.log = log;
        listing = code.listing();
        extents = new CallExtents(code, constants);
    }

    private static int key(int callSite, int depth) {
        return callSite << Byte.SIZE | depth;
    }

    @Nullable
    Invocation find(int callSite, int depth) {
        return found.get(key(callSite, depth));
    }

    Collection<Invocation> all() {
        return found.values();
    }

    /** Analyses a function that is given no addresses, unless it is static and one of its calls was analysed. */
    void addRoot(Subprogram subprogram) {
        if (subprogram.global || !analysed.get(subprogram.index)) {
            analyse(subprogram, subprogram.start, Addresses.NONE);
        }
    }

    private Invocation analyse(Subprogram subprogram, int callSite, Addresses arguments) {
        if (++analyses > MAX_ANALYSES) {
            throw FlowFault.LIVENESS_TOO_COMPLEX.refusal(analyses);
        }
        analysed.set(subprogram.index);
        Invocation invocation = new Invocation(graph, subprogram, callSite, callers.size());
        AddressFlow flow = new AddressFlow(listing, graph, subprogram, new AddressSteps(callers, arguments), log);
        for (int index : graph.postorder(subprogram)) {
            if (listing.at(index).isCall()) {
                noteCall(invocation, index, flow.before(index));
            } else {
                noteLoadOrStore(invocation, index, flow.before(index));
            }
        }
        Invocation earlier = found.putIfAbsent(key(callSite, invocation.depth), invocation);
        if (earlier != null) {
            earlier.widenBy(invocation);
            invocation = earlier;
        }
        invocation.solve();
        return invocation;
    }

    private void noteLoadOrStore(Invocation invocation, int index, Addresses before) {
        Instruction insn = listing.at(index);
        boolean atomic = Instructions.isAtomic(insn);
        boolean loads = insn.instructionClass() == Opcodes.LDX || (atomic && insn.imm() == Opcodes.LOAD_ACQUIRE);
        boolean stores = insn.instructionClass() == Opcodes.ST || insn.instructionClass() == Opcodes.STX;
        if ((loads || stores) && !Instructions.isStackArgument(insn)) {
            boolean onlyWritten = stores && (!atomic || insn.imm() == Opcodes.STORE_RELEASE);
            invocation.access(
                    index,
                    before.get(loads ? insn.src() : insn.dst()).plus(insn.offset()),
                    new Extent(insn.accessBytes(), onlyWritten));
        }
    }

    private void noteCall(Invocation invocation, int index, Addresses before) {
        Instruction call = listing.at(index);
        if (Instructions.callsSubprogram(call)) {
            follow(invocation, index, before, code.subprograms().namedBy(call, index), before.arguments());
            return;
        }
        for (int argument = 0; argument < Addresses.ARGUMENTS; argument++) {
            Address address = before.get(Addresses.placeOfArgument(argument));
            if (address.exists()) {
                invocation.access(index, address, extents.of(index, argument));
            }
        }
        CallbackKind kind = CallbackKind.of(listing, index);
        if (kind != null) {
            switch (kind) {
                case LOOP, USER_RINGBUF_DRAIN -> noteCallback(invocation, index, before, 2, 2);
                case FOR_EACH_MAP_ELEM -> noteCallback(invocation, index, before, 2, 4);
                case FIND_VMA -> noteCallback(invocation, index, before, 3, 3);
                default -> {}
            }
        }
    }

    /** A helper takes a function in one register and a context in the next, which it hands over in {@code parameter}. */
    private void noteCallback(Invocation invocation, int index, Addresses before, int register, int parameter) {
        Address context = before.get(register + 1);
        Subprogram callback = constants.function(index, register);
        if (callback != null) {
            follow(invocation, index, before, callback, Addresses.NONE.with(parameter, context));
        } else if (context.exists()) {
            invocation.access(index, Address.anyUpTo(invocation.depth), Extent.UNKNOWN);
        }
    }

    /** A call reads what is live at the start of its callee. The kernel does not take over the callee's writes. */
    private void follow(Invocation caller, int index, Addresses before, Subprogram callee, Addresses arguments) {
        if (arguments.isEmpty()) {
            return;
        }
        if (Limits.areTooManyFrames(caller.depth + 2, code.program().profile())) {
            throw Refusal.silent(RejectionKind.STACK_DEPTH, Errno.EINVAL);
        }
        callers.add(before);
        Invocation called = analyse(callee, index, arguments);
        callers.remove(caller.depth);
        for (int frame = 0; frame <= caller.depth; frame++) {
            caller.addReads(frame, index, called.liveBefore(frame, callee.start));
        }
    }
}
