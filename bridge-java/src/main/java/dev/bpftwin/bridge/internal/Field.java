package dev.bpftwin.bridge.internal;

/** The one description of {@code bpf_attr} and the info structures. A test holds it against a kernel's BTF. */
enum Field {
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
    static final int STRUCT_BYTES = 224;

    final String path;
    final int offset;
    final int size;

    Field(String path, int offset, int size) {
        this.path = path;
        this.offset = offset;
        this.size = size;
    }
}
