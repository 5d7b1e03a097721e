package dev.bpftwin.verifier.internal.btf;

/**
 * The kinds of field that the kernel manages within a map value or an allocated object. It stands for the kernel's
 * {@code enum btf_field_type}.
 */
public enum FieldKind {
    SPIN_LOCK("bpf_spin_lock", 4, 4),
    RESILIENT_LOCK("bpf_res_spin_lock", 4, 4),
    TIMER("bpf_timer", 16, 8),
    WORKQUEUE("bpf_wq", 16, 8),
    TASK_WORK("bpf_task_work", 8, 8),
    UNREFERENCED_KPTR("kptr", 8, 8),
    REFERENCED_KPTR("kptr", 8, 8),
    PERCPU_KPTR("percpu_kptr", 8, 8),
    UPTR("uptr", 8, 8),
    LIST_HEAD("bpf_list_head", 16, 8),
    LIST_NODE("bpf_list_node", 24, 8),
    RB_ROOT("bpf_rb_root", 16, 8),
    RB_NODE("bpf_rb_node", 32, 8),
    REFCOUNT("bpf_refcount", 4, 4);

    private final String logName;
    private final int size;
    private final int alignment;

    FieldKind(String logName, int size, int alignment) {
        this.logName = logName;
        this.size = size;
        this.alignment = alignment;
    }

    /** Returns the name in the log, which for all but pointers is also that of the field's struct. */
    public String logName() {
        return logName;
    }

    public int size() {
        return size;
    }

    int alignment() {
        return alignment;
    }

    public boolean isKptr() {
        return this == UNREFERENCED_KPTR || this == REFERENCED_KPTR || this == PERCPU_KPTR;
    }

    public boolean isLock() {
        return this == SPIN_LOCK || this == RESILIENT_LOCK;
    }

    public boolean isGraphRoot() {
        return this == LIST_HEAD || this == RB_ROOT;
    }

    public boolean isGraphNode() {
        return this == LIST_NODE || this == RB_NODE;
    }
}
