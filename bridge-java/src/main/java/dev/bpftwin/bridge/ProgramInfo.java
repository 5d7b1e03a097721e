package dev.bpftwin.bridge;

/**
 * What the kernel says of a loaded program.
 *
 * @param tag the hash of its instructions, in hexadecimal
 * @param translatedBytes its size after the verifier's rewrites; 0 without {@code CAP_BPF}
 * @param jitedBytes the size of its machine code; 0 without {@code CAP_BPF} or a JIT
 * @param verifiedInstructions the instructions that the verifier processed; 0 before Linux 5.16
 */
public record ProgramInfo(
        int type, int id, String name, String tag, int translatedBytes, int jitedBytes, int verifiedInstructions) {}
