package dev.bpftwin.loader;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.ObjectAssembly;
import dev.bpftwin.loader.internal.model.ObjectModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes an object from instructions, as an assembler or a program generator has them. */
public final class ObjectBuilder {
    private final String name;
    private final List<MapSpec> maps = new ArrayList<>();
    private final List<ObjectAssembly.Source> functions = new ArrayList<>();
    private String license = "GPL";
    private @Nullable Btf btf;

    ObjectBuilder(String name) {
        this.name = name;
    }

    /** Sets the licence; "GPL" by default. */
    public ObjectBuilder license(String license) {
        this.license = license;
        return this;
    }

    /**
     * Sets the types that map definitions refer to. A function gets the {@code FUNC} of its own name; where one is
     * needed and there is none, it is made up as a static function.
     */
    public ObjectBuilder btf(@Nullable Btf btf) {
        this.btf = btf;
        return this;
    }

    /** Adds a map. */
    public ObjectBuilder map(MapSpec map) {
        maps.add(map);
        return this;
    }

    /** Adds a program. A call or function address that has no reference stays as it is. */
    public ObjectBuilder program(String name, String section, List<Instruction> code, List<Reference> references) {
        return program(ProgramSpec.of(name, section), code, references);
    }

    /** Adds a program whose type need not follow from its section. */
    public ObjectBuilder program(ProgramSpec program, List<Instruction> code, List<Reference> references) {
        functions.add(new ObjectAssembly.Source(program.name(), program, List.copyOf(code), List.copyOf(references)));
        return this;
    }

    /** Adds a function that programs and other subprograms can name. */
    public ObjectBuilder subprogram(String name, List<Instruction> code, List<Reference> references) {
        functions.add(new ObjectAssembly.Source(name, null, List.copyOf(code), List.copyOf(references)));
        return this;
    }

    /**
     * Returns the object.
     *
     * @throws BadInputException if a name is defined twice or not at all, or a reference does not suit its instruction
     */
    public ObjectSpec build() {
        return new ObjectSpec(assemble());
    }

    /** Does the same, and then treats the object as {@link ObjectSpec#read(Path, ReadOptions)} treats a file's. */
    public ObjectSpec build(ReadOptions options) {
        ObjectModel written = assemble();
        try {
            return ObjectSpec.adapted(written, new Findings(), options);
        } catch (BadInputException e) {
            throw e.in(name);
        }
    }

    private ObjectModel assemble() {
        try {
            return new ObjectAssembly(List.copyOf(maps), functions, btf).assemble(name, license);
        } catch (BadInputException e) {
            throw e.in(name);
        }
    }
}
