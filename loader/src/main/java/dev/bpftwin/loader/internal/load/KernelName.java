package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.BtfKind;
import org.jspecify.annotations.Nullable;

/**
 * Something that an object looks up in the BTF of a kernel or of its modules.
 *
 * @param module the one place to look, if the object names it
 */
record KernelName(Role role, String name, @Nullable String module) {
    static final String KERNEL_ITSELF = "vmlinux";

    /** What it is to the object, and how the kernel spells that in BTF. */
    enum Role {
        KFUNC("kfunc", "", BtfKind.FUNC),
        VARIABLE("variable", "", BtfKind.VAR),
        FUNCTION("function", "", BtfKind.FUNC),
        TRACEPOINT("tracepoint", "btf_trace_", BtfKind.TYPEDEF),
        LSM_HOOK("BPF LSM hook", "bpf_lsm_", BtfKind.FUNC),
        ITERATOR("iterator", "bpf_iter_", BtfKind.FUNC),
        STRUCT_OPS("struct_ops of type", "bpf_struct_ops_", BtfKind.STRUCT);

        final BtfKind kind;
        private final String words;
        private final String prefix;

        Role(String words, String prefix, BtfKind kind) {
            this.words = words;
            this.prefix = prefix;
            this.kind = kind;
        }
    }

    String typeName() {
        return role.prefix + name;
    }

    @Override
    public String toString() {
        return role.words + " " + name;
    }
}
