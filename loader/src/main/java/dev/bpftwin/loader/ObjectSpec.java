package dev.bpftwin.loader;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.internal.convention.Adaptation;
import dev.bpftwin.loader.internal.elf.ElfFile;
import dev.bpftwin.loader.internal.elf.ObjectReader;
import dev.bpftwin.loader.internal.link.LinkedCode;
import dev.bpftwin.loader.internal.link.Linker;
import dev.bpftwin.loader.internal.link.Symbolic;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Program;
import dev.bpftwin.loader.internal.preset.GlobalVariables;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The programs, maps and types of one object. It is immutable, and says nothing of any kernel. */
public final class ObjectSpec {
    private static final int MAX_FILE_BYTES = 128 << 20;

    private final ObjectModel model;
    private final List<Setting> settings;

    private ObjectSpec(ObjectModel model, List<Setting> settings) {
        this.model = model;
        this.settings = settings;
    }

    ObjectSpec(ObjectModel written) {
        this(written, List.of());
    }

    /** Makes of an object as it is written the one that its loader and its application would submit. */
    static ObjectSpec adapted(ObjectModel written, Findings findings, ReadOptions options) {
        Adaptation adaptation = new Adaptation(written, findings, options.conventions());
        List<Setting> matched = new ArrayList<>();
        for (Setting setting : options.settings()) {
            if (adaptation.apply(setting.change())) {
                matched.add(setting);
            }
        }
        return new ObjectSpec(adaptation.finish(), List.copyOf(matched));
    }

    private static ObjectSpec ofElf(String name, byte[] bytes, ReadOptions options) {
        Findings findings = new Findings();
        return adapted(ObjectReader.read(name, bytes, options.conventions(), findings), findings, options);
    }

    /**
     * Reads an ELF object of up to 128 MiB, which may follow any loader's conventions.
     *
     * @throws BadInputException if the file cannot be read, or is not a well-formed BPF object
     */
    public static ObjectSpec read(Path file) {
        return read(file, ReadOptions.DEFAULT);
    }

    /** Does the same as one loader would, or with its application's settings. */
    public static ObjectSpec read(Path file, ReadOptions options) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = Files.size(file) > MAX_FILE_BYTES ? null : in.readNBytes(MAX_FILE_BYTES + 1);
            if (bytes == null || bytes.length > MAX_FILE_BYTES) {
                throw tooLarge();
            }
            return ofElf(String.valueOf(file.getFileName()), bytes, options);
        } catch (NoSuchFileException e) {
            throw new BadInputException(file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new BadInputException(file + ": permission denied", e);
        } catch (IOException e) {
            throw new BadInputException(file + ": cannot be read: " + e.getMessage(), e);
        } catch (BadInputException e) {
            throw e.in(file);
        }
    }

    /**
     * Reads an ELF object from memory.
     *
     * @param name the file's name, whose start the kernel sees in the names of data sections' maps
     * @throws BadInputException if the bytes are not a well-formed BPF object
     */
    public static ObjectSpec parse(String name, byte[] bytes) {
        return parse(name, bytes, ReadOptions.DEFAULT);
    }

    /** Does the same as one loader would, or with its application's settings. */
    public static ObjectSpec parse(String name, byte[] bytes, ReadOptions options) {
        try {
            if (bytes.length > MAX_FILE_BYTES) {
                throw tooLarge();
            }
            return ofElf(name, bytes, options);
        } catch (BadInputException e) {
            throw e.in(name);
        }
    }

    private static BadInputException tooLarge() {
        return new BadInputException("an object may have up to " + (MAX_FILE_BYTES >> 20) + " MiB");
    }

    /** Tells whether a file that starts with these bytes, 20 or more, claims to be a BPF object. */
    public static boolean isObject(byte[] start) {
        return ElfFile.isBpfObject(start);
    }

    /** Starts an object that is made from instructions rather than from a file. */
    public static ObjectBuilder builder(String name) {
        return new ObjectBuilder(name);
    }

    /** Returns the file's name. */
    public String name() {
        return model.name();
    }

    /** Returns the byte order that the object was compiled for. */
    public ByteOrder byteOrder() {
        return model.byteOrder();
    }

    /** Returns the licence; it is empty if the object states none. */
    public String license() {
        return model.license();
    }

    /** Returns the object's types, with the sizes and offsets that a compiler leaves to the loader filled in. */
    public Optional<Btf> btf() {
        return Optional.ofNullable(model.btf());
    }

    /** Returns the programs, in the order that they are loaded in. */
    public List<ProgramSpec> programs() {
        return model.programs().values().stream().map(Program::spec).toList();
    }

    /** Returns the program with a name. */
    public Optional<ProgramSpec> program(String name) {
        return Optional.ofNullable(model.programs().get(name)).map(Program::spec);
    }

    /** Returns the maps: the declared ones, then the data sections, then the struct_ops tables. */
    public List<MapSpec> maps() {
        return model.maps();
    }

    /** Returns the map with a name. */
    public Optional<MapSpec> map(String name) {
        return model.maps().stream().filter(map -> map.name().equals(name)).findFirst();
    }

    /** Returns what the object relies on, what was assumed of it, and which of its code no program reaches. */
    public List<Remark> remarks() {
        return model.reading().remarks();
    }

    /** Returns those of the settings that it was read with that matched something. */
    public List<Setting> settings() {
        return settings;
    }

    /** Returns the names of the global variables that a {@link Preset} can set. */
    public Set<String> variables() {
        return Collections.unmodifiableSet(new GlobalVariables(model).names());
    }

    /**
     * Returns this object with a changed program in place of the one with that name.
     *
     * @throws IllegalArgumentException if there is none
     */
    public ObjectSpec withProgram(ProgramSpec program) {
        return new ObjectSpec(model.withProgram(program), settings);
    }

    /**
     * Returns this object with a changed map in place of the one with that name.
     *
     * @throws IllegalArgumentException if there is none
     */
    public ObjectSpec withMap(MapSpec map) {
        return new ObjectSpec(model.withMap(map), settings);
    }

    /**
     * Returns this object with global variables set; of two presets for one place, the later counts.
     *
     * @throws BadInputException if a preset matches nothing, or its value does not suit what it matches
     */
    public ObjectSpec withPresets(List<Preset> presets) {
        if (presets.isEmpty()) {
            return this;
        }
        try {
            GlobalVariables variables = new GlobalVariables(model);
            presets.forEach(preset -> variables.assign(preset.assignment()));
            return new ObjectSpec(model.withMaps(variables.maps()), settings);
        } catch (BadInputException e) {
            throw e.in(name());
        }
    }

    /**
     * Links a program for no kernel in particular: CO-RE accesses keep the offsets that they were compiled with.
     *
     * @throws IllegalArgumentException if there is no such program
     * @throws BadInputException if the object's code cannot be linked
     */
    public LinkedProgram link(String programName) {
        Program program = model.program(programName);
        try {
            LinkedCode code = Linker.link(model, program, true);
            return new LinkedProgram(program.spec(), code, Symbolic.of(model, code));
        } catch (Failure failure) {
            throw new BadInputException(name() + ": " + programName + ": " + failure.reason(), failure);
        }
    }

    ObjectModel model() {
        return model;
    }

    @Override
    public String toString() {
        return name();
    }
}
