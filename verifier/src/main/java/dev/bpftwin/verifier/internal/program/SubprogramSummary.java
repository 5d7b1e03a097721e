package dev.bpftwin.verifier.internal.program;

/**
 * What the attach checks need to know of one function of a program. It stands for the kernel's
 * {@code struct bpf_func_info_aux}.
 *
 * @param typeId its FUNC in the program's BTF, or 0 without function info
 * @param global whether that FUNC has global linkage
 * @param unreliable whether the verifier found that its type does not describe its arguments
 * @param changesPacketData whether it, or anything that it calls, may move packet data
 * @param maySleep whether it, or anything that it calls, may sleep
 */
public record SubprogramSummary(
        int typeId,
        boolean global,
        boolean unreliable,
        boolean exceptionCallback,
        boolean changesPacketData,
        boolean maySleep,
        boolean tailCalls) {}
