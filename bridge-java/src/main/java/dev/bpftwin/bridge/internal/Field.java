package dev.bpftwin.bridge.internal;

/** The one description of {@code bpf_attr} and the info structures. A test holds it against a kernel's BTF. */
public enum Field {
    MAP_TYPE("bpf_attr.map_type", 0, 4),
    KEY_SIZE("bpf_attr.key_size", 4, 4),
    VALUE_SIZE("bpf_attr.value_size", 8, 4),
    MAX_ENTRIES("bpf_attr.max_entries", 12, 4),
    MAP_FLAGS("bpf_attr.map_flags", 16, 4),
    INNER_MAP_FD("bpf_attr.inner_map_fd", 20, 4),
    NUMA_NODE("bpf_attr.numa_node", 24, 4),
    MAP_NAME("bpf_attr.map_name", 28, 16),
    MAP_BTF_FD("bpf_attr.btf_fd", 48, 4),
    BTF_KEY_TYPE_ID("bpf_attr.btf_key_type_id", 52, 4),
    BTF_VALUE_TYPE_ID("bpf_attr.btf_value_type_id", 56, 4),
    BTF_VMLINUX_VALUE_TYPE_ID("bpf_attr.btf_vmlinux_value_type_id", 60, 4),
    MAP_EXTRA("bpf_attr.map_extra", 64, 8),
    VALUE_TYPE_BTF_OBJ_FD("bpf_attr.value_type_btf_obj_fd", 72, 4),

    MAP_FD("bpf_attr.map_fd", 0, 4),
    KEY("bpf_attr.key", 8, 8),
    VALUE("bpf_attr.value", 16, 8),
    ELEMENT_FLAGS("bpf_attr.flags", 24, 8),

    PROG_TYPE("bpf_attr.prog_type", 0, 4),
    INSN_CNT("bpf_attr.insn_cnt", 4, 4),
    INSNS("bpf_attr.insns", 8, 8),
    LICENSE("bpf_attr.license", 16, 8),
    LOG_LEVEL("bpf_attr.log_level", 24, 4),
    LOG_SIZE("bpf_attr.log_size", 28, 4),
    LOG_BUF("bpf_attr.log_buf", 32, 8),
    KERN_VERSION("bpf_attr.kern_version", 40, 4),
    PROG_FLAGS("bpf_attr.prog_flags", 44, 4),
    PROG_NAME("bpf_attr.prog_name", 48, 16),
    EXPECTED_ATTACH_TYPE("bpf_attr.expected_attach_type", 68, 4),
    PROG_BTF_FD("bpf_attr.prog_btf_fd", 72, 4),
    FUNC_INFO_REC_SIZE("bpf_attr.func_info_rec_size", 76, 4),
    FUNC_INFO("bpf_attr.func_info", 80, 8),
    FUNC_INFO_CNT("bpf_attr.func_info_cnt", 88, 4),
    LINE_INFO_REC_SIZE("bpf_attr.line_info_rec_size", 92, 4),
    LINE_INFO("bpf_attr.line_info", 96, 8),
    LINE_INFO_CNT("bpf_attr.line_info_cnt", 104, 4),
    ATTACH_BTF_ID("bpf_attr.attach_btf_id", 108, 4),
    ATTACH_PROG_FD("bpf_attr.attach_prog_fd", 112, 4),
    FD_ARRAY("bpf_attr.fd_array", 120, 8),
    LOG_TRUE_SIZE("bpf_attr.log_true_size", 140, 4),

    BTF("bpf_attr.btf", 0, 8),
    BTF_LOG_BUF("bpf_attr.btf_log_buf", 8, 8),
    BTF_SIZE("bpf_attr.btf_size", 16, 4),
    BTF_LOG_SIZE("bpf_attr.btf_log_size", 20, 4),
    BTF_LOG_LEVEL("bpf_attr.btf_log_level", 24, 4),
    BTF_LOG_TRUE_SIZE("bpf_attr.btf_log_true_size", 28, 4),

    START_ID("bpf_attr.start_id", 0, 4),
    NEXT_ID("bpf_attr.next_id", 4, 4),

    INFO_FD("bpf_attr.info.bpf_fd", 0, 4),
    INFO_LEN("bpf_attr.info.info_len", 4, 4),
    INFO("bpf_attr.info.info", 8, 8),

    TEST_PROG_FD("bpf_attr.test.prog_fd", 0, 4),
    TEST_RETVAL("bpf_attr.test.retval", 4, 4),
    TEST_DATA_SIZE_IN("bpf_attr.test.data_size_in", 8, 4),
    TEST_DATA_SIZE_OUT("bpf_attr.test.data_size_out", 12, 4),
    TEST_DATA_IN("bpf_attr.test.data_in", 16, 8),
    TEST_DATA_OUT("bpf_attr.test.data_out", 24, 8),
    TEST_REPEAT("bpf_attr.test.repeat", 32, 4),
    TEST_DURATION("bpf_attr.test.duration", 36, 4),
    TEST_CTX_SIZE_IN("bpf_attr.test.ctx_size_in", 40, 4),
    TEST_CTX_SIZE_OUT("bpf_attr.test.ctx_size_out", 44, 4),
    TEST_CTX_IN("bpf_attr.test.ctx_in", 48, 8),
    TEST_CTX_OUT("bpf_attr.test.ctx_out", 56, 8),

    BATCH_IN("bpf_attr.batch.in_batch", 0, 8),
    BATCH_OUT("bpf_attr.batch.out_batch", 8, 8),
    BATCH_KEYS("bpf_attr.batch.keys", 16, 8),
    BATCH_VALUES("bpf_attr.batch.values", 24, 8),
    BATCH_COUNT("bpf_attr.batch.count", 32, 4),
    BATCH_MAP_FD("bpf_attr.batch.map_fd", 36, 4),

    PIN_PATH("bpf_attr.pathname", 0, 8),
    PIN_FD("bpf_attr.bpf_fd", 8, 4),
    PIN_FLAGS("bpf_attr.file_flags", 12, 4),
    PIN_PATH_FD("bpf_attr.path_fd", 16, 4),

    RAW_TRACEPOINT_NAME("bpf_attr.raw_tracepoint.name", 0, 8),
    RAW_TRACEPOINT_PROG_FD("bpf_attr.raw_tracepoint.prog_fd", 8, 4),
    RAW_TRACEPOINT_COOKIE("bpf_attr.raw_tracepoint.cookie", 16, 8),

    LINK_PROG_FD("bpf_attr.link_create.prog_fd", 0, 4),
    LINK_TARGET("bpf_attr.link_create.target_fd", 4, 4),
    LINK_ATTACH_TYPE("bpf_attr.link_create.attach_type", 8, 4),
    LINK_FLAGS("bpf_attr.link_create.flags", 12, 4),
    LINK_ITER_INFO("bpf_attr.link_create.iter_info", 16, 8),
    LINK_ITER_INFO_LEN("bpf_attr.link_create.iter_info_len", 24, 4),
    LINK_PERF_COOKIE("bpf_attr.link_create.perf_event.bpf_cookie", 16, 8),
    LINK_TRACING_COOKIE("bpf_attr.link_create.tracing.cookie", 24, 8),
    LINK_KPROBES_FLAGS("bpf_attr.link_create.kprobe_multi.flags", 16, 4),
    LINK_KPROBES_COUNT("bpf_attr.link_create.kprobe_multi.cnt", 20, 4),
    LINK_KPROBES_ADDRESSES("bpf_attr.link_create.kprobe_multi.addrs", 32, 8),
    LINK_NETFILTER_FAMILY("bpf_attr.link_create.netfilter.pf", 16, 4),
    LINK_NETFILTER_HOOK("bpf_attr.link_create.netfilter.hooknum", 20, 4),
    LINK_NETFILTER_PRIORITY("bpf_attr.link_create.netfilter.priority", 24, 4),

    ATTACH_TARGET("bpf_attr.target_fd", 0, 4),
    ATTACH_PROGRAM("bpf_attr.attach_bpf_fd", 4, 4),
    ATTACH_TYPE("bpf_attr.attach_type", 8, 4),

    UPDATE_LINK_FD("bpf_attr.link_update.link_fd", 0, 4),
    UPDATE_NEW_FD("bpf_attr.link_update.new_prog_fd", 4, 4),
    ITER_LINK_FD("bpf_attr.iter_create.link_fd", 0, 4),

    ITER_MAP_FD("bpf_iter_link_info.map.map_fd", 0, 4),
    ITER_CGROUP_ORDER("bpf_iter_link_info.cgroup.order", 0, 4),
    ITER_TID("bpf_iter_link_info.task.tid", 0, 4),
    ITER_PID("bpf_iter_link_info.task.pid", 4, 4),

    PERF_TYPE("perf_event_attr.type", 0, 4),
    PERF_SIZE("perf_event_attr.size", 4, 4),
    PERF_CONFIG("perf_event_attr.config", 8, 8),
    PERF_SAMPLE_PERIOD("perf_event_attr.sample_period", 16, 8),
    PERF_SAMPLE_TYPE("perf_event_attr.sample_type", 24, 8),
    PERF_WAKEUP_EVENTS("perf_event_attr.wakeup_events", 48, 4),
    PERF_PROBE_NAME("perf_event_attr.config1", 56, 8),
    PERF_PROBE_OFFSET("perf_event_attr.config2", 64, 8),

    LINK_INFO_ID("bpf_link_info.id", 4, 4),

    PROG_INFO_TYPE("bpf_prog_info.type", 0, 4),
    PROG_INFO_ID("bpf_prog_info.id", 4, 4),
    PROG_INFO_TAG("bpf_prog_info.tag", 8, 8),
    PROG_INFO_JITED_LEN("bpf_prog_info.jited_prog_len", 16, 4),
    PROG_INFO_XLATED_LEN("bpf_prog_info.xlated_prog_len", 20, 4),
    PROG_INFO_NAME("bpf_prog_info.name", 64, 16),
    PROG_INFO_VERIFIED_INSNS("bpf_prog_info.verified_insns", 216, 4),

    MAP_INFO_TYPE("bpf_map_info.type", 0, 4),
    MAP_INFO_ID("bpf_map_info.id", 4, 4),
    MAP_INFO_KEY_SIZE("bpf_map_info.key_size", 8, 4),
    MAP_INFO_VALUE_SIZE("bpf_map_info.value_size", 12, 4),
    MAP_INFO_MAX_ENTRIES("bpf_map_info.max_entries", 16, 4),
    MAP_INFO_FLAGS("bpf_map_info.map_flags", 20, 4),
    MAP_INFO_NAME("bpf_map_info.name", 24, 16),

    BTF_INFO_NAME("bpf_btf_info.name", 16, 8),
    BTF_INFO_NAME_LEN("bpf_btf_info.name_len", 24, 4),
    BTF_INFO_KERNEL("bpf_btf_info.kernel_btf", 28, 4);

    /** Bytes to pass for any of these structures. An older kernel takes a longer one if the rest is zero. */
    public static final int STRUCT_BYTES = 224;

    final String path;
    final int offset;
    final int size;

    Field(String path, int offset, int size) {
        this.path = path;
        this.offset = offset;
        this.size = size;
    }

    public int offset() {
        return offset;
    }

    /** Returns the length of a structure that stops after this field. */
    public int end() {
        return offset + size;
    }
}
