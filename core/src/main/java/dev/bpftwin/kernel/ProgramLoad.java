package dev.bpftwin.kernel;

import dev.bpftwin.insn.Instruction;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The fields of {@code BPF_PROG_LOAD}, and its flags. */
public final class ProgramLoad {
    public static final int STRICT_ALIGNMENT = 1 << 0;
    public static final int ANY_ALIGNMENT = 1 << 1;
    public static final int TEST_RND_HI32 = 1 << 2;
    public static final int TEST_STATE_FREQ = 1 << 3;
    public static final int SLEEPABLE = 1 << 4;
    public static final int XDP_HAS_FRAGS = 1 << 5;
    public static final int XDP_DEV_BOUND_ONLY = 1 << 6;
    public static final int TEST_REG_INVARIANTS = 1 << 7;

    private final ProgramType type;
    private final List<Instruction> instructions;
    private final String name;
    private final String license;
    private final int flags;
    private final int kernelVersion;
    private final LogRequest log;
    private final int expectedAttachType;
    private final @Nullable Descriptor btf;
    private final List<FunctionInfo> functions;
    private final List<LineInfo> lines;
    private final int attachBtfId;
    private final @Nullable Descriptor attachTarget;
    private final List<Integer> descriptorArray;

    private ProgramLoad(Builder builder) {
        type = builder.type;
        instructions = builder.instructions;
        name = builder.name;
        license = builder.license;
        flags = builder.flags;
        kernelVersion = builder.kernelVersion;
        log = builder.log;
        expectedAttachType = builder.expectedAttachType;
        btf = builder.btf;
        functions = builder.functions;
        lines = builder.lines;
        attachBtfId = builder.attachBtfId;
        attachTarget = builder.attachTarget;
        descriptorArray = builder.descriptorArray;
    }

    /** Starts a request. */
    public static Builder builder(ProgramType type, List<Instruction> instructions) {
        return new Builder(type, instructions);
    }

    /** Starts a request that is like this one. */
    public Builder toBuilder() {
        return new Builder(type, instructions)
                .name(name)
                .license(license)
                .flags(flags)
                .kernelVersion(kernelVersion)
                .log(log)
                .expectedAttachType(expectedAttachType)
                .btf(btf)
                .functions(functions)
                .lines(lines)
                .attachBtfId(attachBtfId)
                .attachTarget(attachTarget)
                .descriptorArray(descriptorArray);
    }

    /** Returns the program type. */
    public ProgramType type() {
        return type;
    }

    /** Returns the instructions, which name maps by {@link Descriptor#number}. */
    public List<Instruction> instructions() {
        return instructions;
    }

    /** Returns the name, of which the kernel gets the first 15 bytes. */
    public String name() {
        return name;
    }

    /** Returns the licence; "GPL" by default. */
    public String license() {
        return license;
    }

    /** Returns the flags. */
    public int flags() {
        return flags;
    }

    /** Returns the version code that kprobes once had to carry. */
    public int kernelVersion() {
        return kernelVersion;
    }

    /** Returns the log to write; none by default. */
    public LogRequest log() {
        return log;
    }

    /** Returns the number of an {@link AttachType}; for struct_ops, the index of the member. */
    public int expectedAttachType() {
        return expectedAttachType;
    }

    /** Returns the program's own types. */
    public Optional<Descriptor> btf() {
        return Optional.ofNullable(btf);
    }

    /** Returns the function info. */
    public List<FunctionInfo> functions() {
        return functions;
    }

    /** Returns the line info. */
    public List<LineInfo> lines() {
        return lines;
    }

    /** Returns the type id of what the program will attach to. */
    public int attachBtfId() {
        return attachBtfId;
    }

    /** Returns the program or the module BTF that {@link #attachBtfId} is in, if not the kernel's BTF. */
    public Optional<Descriptor> attachTarget() {
        return Optional.ofNullable(attachTarget);
    }

    /** Returns the {@code fd_array}, which kfunc calls into modules and indexed map loads refer to. */
    public List<Integer> descriptorArray() {
        return descriptorArray;
    }

    /** Collects the fields of a request; each method sets what {@link ProgramLoad} returns under its name. */
    public static final class Builder {
        private final ProgramType type;
        private final List<Instruction> instructions;
        private String name = "";
        private String license = "GPL";
        private int flags;
        private int kernelVersion;
        private LogRequest log = LogRequest.NONE;
        private int expectedAttachType;
        private @Nullable Descriptor btf;
        private List<FunctionInfo> functions = List.of();
        private List<LineInfo> lines = List.of();
        private int attachBtfId;
        private @Nullable Descriptor attachTarget;
        private List<Integer> descriptorArray = List.of();

        private Builder(ProgramType type, List<Instruction> instructions) {
            this.type = type;
            this.instructions = List.copyOf(instructions);
        }

        public Builder name(String name) {
            this.name = name;
            return this;
        }

        public Builder license(String license) {
            this.license = license;
            return this;
        }

        public Builder flags(int flags) {
            this.flags = flags;
            return this;
        }

        public Builder kernelVersion(int kernelVersion) {
            this.kernelVersion = kernelVersion;
            return this;
        }

        public Builder log(LogRequest log) {
            this.log = log;
            return this;
        }

        public Builder expectedAttachType(int expectedAttachType) {
            this.expectedAttachType = expectedAttachType;
            return this;
        }

        public Builder btf(@Nullable Descriptor btf) {
            this.btf = btf;
            return this;
        }

        public Builder functions(List<FunctionInfo> functions) {
            this.functions = List.copyOf(functions);
            return this;
        }

        public Builder lines(List<LineInfo> lines) {
            this.lines = List.copyOf(lines);
            return this;
        }

        public Builder attachBtfId(int attachBtfId) {
            this.attachBtfId = attachBtfId;
            return this;
        }

        public Builder attachTarget(@Nullable Descriptor attachTarget) {
            this.attachTarget = attachTarget;
            return this;
        }

        public Builder descriptorArray(List<Integer> descriptorArray) {
            this.descriptorArray = List.copyOf(descriptorArray);
            return this;
        }

        public ProgramLoad build() {
            return new ProgramLoad(this);
        }
    }
}
