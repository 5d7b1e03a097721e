package dev.bpftwin.loader;

/**
 * An instruction's use of something by name. The loader fills in the instruction's source register and immediate.
 *
 * @param instruction the index of a call, or of the first slot of a 16-byte load
 * @param offset for {@link Kind#MAP_VALUE}, the byte within the value; otherwise 0
 */
public record Reference(int instruction, Kind kind, String name, int offset) {
    /** What a name stands for. */
    public enum Kind {
        /** A map. */
        MAP,
        /** An address within the value of a one-element array, or within an arena. */
        MAP_VALUE,
        /** A subprogram, which is called or whose address is taken. */
        FUNCTION,
        /** A kfunc, which is called or whose address is taken. */
        KERNEL_FUNCTION,
        /** The address of a kernel variable. */
        KERNEL_VARIABLE
    }
}
