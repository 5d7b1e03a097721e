package dev.bpftwin.loader.internal.model;

/**
 * An instruction's use of another part of the object.
 *
 * @param target the part's index among those of its kind
 * @param offset for a map's value, the byte within it; for a linked jump table, how far its function has moved
 */
public record Relocation(int instruction, Kind kind, int target, int offset) {
    /** The kinds of part. */
    public enum Kind {
        MAP,
        MAP_VALUE,
        FUNCTION,
        EXTERN,
        JUMP_TABLE
    }
}
