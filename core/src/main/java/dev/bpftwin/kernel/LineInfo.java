package dev.bpftwin.kernel;

/**
 * Ties an instruction, and those after it, to a source line. The offsets are into the strings of the program's BTF.
 *
 * @param lineAndColumn the line in the upper 22 bits, the column in the lower 10
 */
public record LineInfo(int instruction, int fileNameOffset, int textOffset, int lineAndColumn) {
    /** Returns the line number. */
    public int line() {
        return lineAndColumn >>> 10;
    }

    /** Returns the column. */
    public int column() {
        return lineAndColumn & 0x3ff;
    }
}
