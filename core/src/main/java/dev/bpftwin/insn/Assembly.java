package dev.bpftwin.insn;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.MapCreate;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/**
 * What an assembly file says: programs, subprograms and maps, tied together by name.
 *
 * @param types the BTF that typed maps and global functions need; most files have none
 */
public record Assembly(String license, List<DeclaredMap> maps, List<Function> functions, Optional<Btf> types) {
    public Assembly {
        maps = List.copyOf(maps);
        functions = List.copyOf(functions);
    }

    /** Returns the text of a file that {@link Assembler#assemble} reads back as this. */
    public String text() {
        return AssemblyWriter.write(this);
    }

    /**
     * A program or a subprogram.
     *
     * @param section the section that gives a program its type, such as {@code xdp}; empty for a subprogram
     */
    public record Function(
            String name, Optional<String> section, List<Instruction> instructions, List<Symbol> symbols) {
        public Function {
            instructions = List.copyOf(instructions);
            symbols = List.copyOf(symbols);
        }
    }

    /**
     * A name that a call or a 16-byte load stands for, which a loader turns into a number.
     *
     * @param instruction the index within the function
     * @param offset the place within a map's value
     */
    public record Symbol(int instruction, Kind kind, String name, int offset) {
        /** What a name is the name of. */
        public enum Kind {
            MAP,
            MAP_VALUE,
            FUNCTION,
            KERNEL_FUNCTION,
            KERNEL_VARIABLE
        }

        /** Returns this symbol at another instruction. */
        public Symbol at(int index) {
            return new Symbol(index, kind, name, offset);
        }
    }

    /**
     * A map.
     *
     * @param inner what the maps in a map of maps are like
     * @param contents the first value of an array, or all values of an instruction array; empty to leave them zero
     */
    public record DeclaredMap(MapCreate definition, Optional<MapCreate> inner, ByteBuffer contents, boolean frozen) {
        public DeclaredMap {
            contents = contents.slice().asReadOnlyBuffer();
        }

        @Override
        public ByteBuffer contents() {
            return contents.duplicate();
        }

        /** Returns a copy of the {@link #contents}. */
        public byte[] bytes() {
            byte[] bytes = new byte[contents.remaining()];
            contents.duplicate().get(bytes);
            return bytes;
        }
    }
}
