package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CONSTANT_BRANCHES_ARE_CUT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RECURSION_CHECKED_FIRST;

import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import org.jspecify.annotations.Nullable;

/** What follows from a program's flow graph. Older kernels need little or none of it, so each part is made on demand. */
public final class Analyses {
    private final Code code;
    private @Nullable FlowGraph graph;
    private @Nullable Constants constants;
    private @Nullable CallOrder callOrder;

    /** Runs the passes that change or refuse the program, in kernels that have them. */
    public Analyses(Code code, LogBuffer log) {
        this.code = code;
        Profile profile = code.program().profile();
        if (profile.has(CONSTANT_BRANCHES_ARE_CUT) && DeadBranches.cut(code.listing(), constants())) {
            graph = null;
        }
        if (profile.has(RECURSION_CHECKED_FIRST)) {
            callOrder().check(log);
        }
    }

    public FlowGraph graph() {
        if (graph == null) {
            graph = new FlowGraph(code);
        }
        return graph;
    }

    /** These are not worked out again after branches were cut. */
    public Constants constants() {
        if (constants == null) {
            constants = new Constants(code, graph());
        }
        return constants;
    }

    public CallOrder callOrder() {
        if (callOrder == null) {
            callOrder = new CallOrder(code, graph());
        }
        return callOrder;
    }
}
