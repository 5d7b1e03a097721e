package dev.bpftwin.loader.internal.model;

/**
 * A symbol that the kernel is to supply.
 *
 * @param type the variable's type or the function's prototype; 0 if it was declared without, and any will do
 * @param offset an option's place in the {@code .kconfig} map
 */
public record Extern(String name, Kind kind, boolean weak, int type, int offset) {
    /** Where the symbol comes from. */
    public enum Kind {
        /** The kernel's configuration. */
        OPTION,
        /** A variable in the kernel's BTF. */
        VARIABLE,
        /** A function in the kernel's BTF. */
        FUNCTION,
        /** The kernel's symbol table. */
        ADDRESS
    }
}
