package dev.bpftwin.loader.internal.load;

/** What a kernel from 5.10 on may lack, and the loader works around. */
enum Feature {
    BTF_FLOAT,
    BTF_DECL_TAG,
    BTF_TYPE_TAG,
    /** 64-bit enums, which came together with signed ones. */
    BTF_ENUM64,
    /** A data section whose name starts with {@code ?}. */
    BTF_OPTIONAL_SECTION,
    /** {@code __arg_ctx} on a global function's parameter. */
    CONTEXT_ARGUMENT_TAG,
    /** An address within a map's value may be 512 MiB or more from its start. */
    FAR_MAP_OFFSETS,
    PER_CPU_DATA,
    ATTACH_COOKIE
}
