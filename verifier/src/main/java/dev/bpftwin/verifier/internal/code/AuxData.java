package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.value.Pointer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the walk learns about single instructions, across all paths, and the kernel then rewrites them by. It stands for
 * the kernel's {@code struct bpf_insn_aux_data}.
 */
public final class AuxData {
    /** The length of the code that the kernel puts in place of a call to {@code bpf_loop}. */
    static final int INLINED_LOOP_SLOTS = 19;

    /** The instructions that some path really executes. */
    public final BitSet seen = new BitSet();

    /** How often each instruction was processed. */
    public final int[] visits;

    /** The first pointer that each load or store went through. */
    public final @Nullable Pointer[] accessedThrough;

    /** For accesses to a context or a socket, the size of the whole field. */
    public final int[] fieldSizes;

    /** For each call of {@code bpf_loop}, its callback while it can still be inlined, and otherwise -1. */
    public final Map<Integer, Integer> inlinedLoops = new HashMap<>();

    /** The map that each call of a map helper was first given. */
    public final Map<Integer, ModelMap> maps = new HashMap<>();

    /** The calls of map helpers that were given different maps on different paths. */
    public final BitSet variousMaps = new BitSet();

    public boolean throwsException;
    public boolean writesPacket;

    /** The most bytes that any chain of calls was found to use. */
    public int deepestStack;

    public AuxData(int instructions) {
        visits = new int[instructions];
        accessedThrough = new Pointer[instructions];
        fieldSizes = new int[instructions];
    }
}
