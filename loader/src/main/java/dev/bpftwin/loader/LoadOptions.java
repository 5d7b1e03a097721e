package dev.bpftwin.loader;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramLoad;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How an object is loaded. */
public final class LoadOptions {
    /** A log with just the statistics and the reason for a rejection, and nothing overridden. */
    public static final LoadOptions DEFAULT = builder().build();

    private final LogRequest log;
    private final int programFlags;
    private final boolean veristatFixups;
    private final @Nullable Btf targetBtf;
    private final @Nullable KernelConfig kernelConfig;
    private final Map<String, TargetProgram> targetPrograms;
    private final Map<String, Descriptor> sharedMaps;
    private final @Nullable Extended extended;

    /**
     * A loaded program that another one replaces a function of, or traces.
     *
     * @param btf the types that it was loaded with
     */
    public record TargetProgram(Descriptor program, Btf btf) {}

    /**
     * An object whose functions {@code freplace} programs replace. The loader loads what it needs of it.
     *
     * @param program which of its programs; if empty, the first that has the function
     */
    public record Extended(ObjectSpec object, Optional<String> program) {
        /**
         * Names the object and its program.
         *
         * @throws BadInputException if the object has no such program
         */
        public Extended {
            if (program.isPresent() && object.program(program.get()).isEmpty()) {
                throw new BadInputException(object.name() + " has no program " + program.get());
            }
        }
    }

    private LoadOptions(Builder builder) {
        extended = builder.extended;
        log = builder.log;
        programFlags = builder.programFlags;
        veristatFixups = builder.veristatFixups;
        targetBtf = builder.targetBtf;
        kernelConfig = builder.kernelConfig;
        targetPrograms = Map.copyOf(builder.targetPrograms);
        sharedMaps = Map.copyOf(builder.sharedMaps);
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** Starts from these options. */
    public Builder toBuilder() {
        Builder builder = builder()
                .log(log)
                .programFlags(programFlags)
                .veristatFixups(veristatFixups)
                .targetBtf(targetBtf)
                .kernelConfig(kernelConfig)
                .extended(extended);
        builder.targetPrograms.putAll(targetPrograms);
        builder.sharedMaps.putAll(sharedMaps);
        return builder;
    }

    /** Returns the verifier log to ask for. */
    public LogRequest log() {
        return log;
    }

    /** Returns the flags of {@link ProgramLoad} that every program gets, beside its section's. */
    public int programFlags() {
        return programFlags;
    }

    /**
     * Tells whether the object is prepared as veristat prepares it, to be verified rather than used: hash maps, queues
     * and ring buffers shrink, a capacity of 0 becomes 1, and a {@code freplace} program with no target is loaded as the
     * type that its argument suggests.
     */
    public boolean veristatFixups() {
        return veristatFixups;
    }

    /** Returns the types that CO-RE accesses are relocated against, in place of the kernel's own. */
    public Optional<Btf> targetBtf() {
        return Optional.ofNullable(targetBtf);
    }

    /** Returns the options that {@code __kconfig} variables take ahead of the kernel's own. */
    public Optional<KernelConfig> kernelConfig() {
        return Optional.ofNullable(kernelConfig);
    }

    /** Returns the program whose function the named program's section refers to. */
    public Optional<TargetProgram> targetProgram(String programName) {
        return Optional.ofNullable(targetPrograms.get(programName));
    }

    /** Returns where the extensions go that have no {@link #targetProgram} of their own. */
    public Optional<Extended> extended() {
        return Optional.ofNullable(extended);
    }

    /** Returns the existing map that stands in for the named one. The loader neither initialises nor closes it. */
    public Optional<Descriptor> sharedMap(String mapName) {
        return Optional.ofNullable(sharedMaps.get(mapName));
    }

    /** Collects options; each method sets what {@link LoadOptions} returns under its name. */
    public static final class Builder {
        private LogRequest log = LogRequest.level(LogRequest.STATISTICS);
        private int programFlags;
        private boolean veristatFixups;
        private @Nullable Btf targetBtf;
        private @Nullable KernelConfig kernelConfig;
        private final Map<String, TargetProgram> targetPrograms = new HashMap<>();
        private final Map<String, Descriptor> sharedMaps = new HashMap<>();

        private @Nullable Extended extended;

        private Builder() {}

        public Builder log(LogRequest log) {
            this.log = log;
            return this;
        }

        public Builder programFlags(int programFlags) {
            this.programFlags = programFlags;
            return this;
        }

        public Builder veristatFixups(boolean veristatFixups) {
            this.veristatFixups = veristatFixups;
            return this;
        }

        public Builder targetBtf(@Nullable Btf targetBtf) {
            this.targetBtf = targetBtf;
            return this;
        }

        public Builder kernelConfig(@Nullable KernelConfig kernelConfig) {
            this.kernelConfig = kernelConfig;
            return this;
        }

        public Builder targetProgram(String programName, TargetProgram target) {
            targetPrograms.put(programName, target);
            return this;
        }

        public Builder extended(@Nullable Extended extended) {
            this.extended = extended;
            return this;
        }

        public Builder sharedMap(String mapName, Descriptor map) {
            sharedMaps.put(mapName, map);
            return this;
        }

        public LoadOptions build() {
            return new LoadOptions(this);
        }
    }
}
