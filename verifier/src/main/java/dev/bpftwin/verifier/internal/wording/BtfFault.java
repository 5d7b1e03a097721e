package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.TYPE_INFO;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with BTF that is loaded. These have no line break: most end the line of the type at fault. */
public enum BtfFault implements Fault {
    MODIFIER_CHAIN_TOO_LONG(failing(TYPE_INFO, Errno.ELOOP, "Max chain length or cycle detected")),
    TYPE_TAG_AFTER_MODIFIER(invalid(TYPE_INFO, "Type tags don't precede modifiers")),
    INVALID_MAGIC(invalid(TYPE_INFO, "Invalid magic")),
    UNSUPPORTED_VERSION(failing(TYPE_INFO, Errno.ENOTSUPP, "Unsupported version")),
    UNSUPPORTED_FLAGS(failing(TYPE_INFO, Errno.ENOTSUPP, "Unsupported flags")),
    NO_DATA(invalid(TYPE_INFO, "No data")),
    STRING_SECTION_IS_NOT_AT_THE_END(invalid(TYPE_INFO, "String section is not at the end")),
    UNALIGNED_LAYOUT_OFF(invalid(TYPE_INFO, "Unaligned layout_off")),
    LAYOUT_TOO_SMALL(invalid(TYPE_INFO, "Layout section is too small")),
    LAYOUT_ENTRY_CUT_OFF(invalid(TYPE_INFO, "layout_len is not multiple of 4")),
    INVALID_STRING_SECTION(invalid(TYPE_INFO, "Invalid string section")),
    UNALIGNED_TYPE_OFF(invalid(TYPE_INFO, "Unaligned type_off")),
    NO_TYPE_FOUND(invalid(TYPE_INFO, "No type found")),
    NO_HEADER_LENGTH(invalid(TYPE_INFO, "hdr_len not found")),
    NO_HEADER(invalid(TYPE_INFO, "btf_header not found")),
    UNSUPPORTED_BTF_HEADER(failing(TYPE_INFO, Errno.E2BIG, "Unsupported btf_header")),
    INVALID_SECTION_OFFSET(invalid(TYPE_INFO, "Invalid section offset")),
    UNSUPPORTED_SECTION_FOUND(invalid(TYPE_INFO, "Unsupported section found")),
    SECTION_OVERLAP_FOUND(invalid(TYPE_INFO, "Section overlap found")),
    TOTAL_SECTION_LENGTH_TOO_LONG(invalid(TYPE_INFO, "Total section length too long")),
    INVALID_MEMBER_BITFIELD_SIZE(invalid(TYPE_INFO, "Invalid member bitfield_size")),
    MEMBER_IS_NOT_PROPERLY_ALIGNED(invalid(TYPE_INFO, "Member is not properly aligned")),
    MEMBER_IS_NOT_BYTE_ALIGNED(invalid(TYPE_INFO, "Member is not byte aligned")),
    BITS_OFFSET_EXCEEDS_U32_MAX(invalid(TYPE_INFO, "bits_offset exceeds U32_MAX")),
    INVALID_MEMBER_BASE_TYPE(invalid(TYPE_INFO, "Invalid member base type")),
    INVALID_MEMBER_OFFSET(invalid(TYPE_INFO, "Invalid member offset")),
    NR_COPY_BITS_EXCEEDS_128(invalid(TYPE_INFO, "nr_copy_bits exceeds 128")),
    MEMBER_EXCEEDS_STRUCT_SIZE(invalid(TYPE_INFO, "Member exceeds struct_size")),
    EXCEEDED_MAX_NUM_OF_TYPES(failing(TYPE_INFO, Errno.E2BIG, "Exceeded max num of types")),
    RECORD_CUT_OFF(invalid(TYPE_INFO, "[{id}] meta_left:{left} meta_needed:{needed}")),
    INVALID_INFO(invalid(TYPE_INFO, "[{id}] Invalid btf_info:{info:hex}")),
    INVALID_KIND(invalid(TYPE_INFO, "[{id}] Invalid kind:{kind}")),
    INVALID_NAME_OFFSET(invalid(TYPE_INFO, "[{id}] Invalid name_offset:{offset}")),
    ITEMS_CUT_OFF(invalid(TYPE_INFO, "meta_left:{left} meta_needed:{needed}")),
    INVALID_TYPE_SIZE(invalid(TYPE_INFO, "Invalid type_size")),
    INVALID_NAME(invalid(TYPE_INFO, "Invalid name")),
    ARRAY_HAS_SIZE(invalid(TYPE_INFO, "size != 0")),
    INVALID_ELEM(invalid(TYPE_INFO, "Invalid elem")),
    INVALID_INDEX(invalid(TYPE_INFO, "Invalid index")),
    UNEXPECTED_SIZE(invalid(TYPE_INFO, "Unexpected size")),
    FORWARD_HAS_TYPE(invalid(TYPE_INFO, "type != 0")),
    INVALID_FUNC_LINKAGE(invalid(TYPE_INFO, "Invalid func linkage")),
    INVALID_TYPE_ID(invalid(TYPE_INFO, "Invalid type_id")),
    LINKAGE_NOT_SUPPORTED(invalid(TYPE_INFO, "Linkage not supported")),
    EMPTY_SECTION(invalid(TYPE_INFO, "size == 0")),
    INVALID_VALUE(invalid(TYPE_INFO, "Invalid value")),
    INVALID_COMPONENT_IDX(invalid(TYPE_INFO, "Invalid component_idx")),
    INVALID_INT_DATA(invalid(TYPE_INFO, "Invalid int_data:{data:hex}")),
    NR_BITS_EXCEEDS_128(invalid(TYPE_INFO, "nr_bits exceeds 128")),
    NR_BITS_EXCEEDS_TYPE_SIZE(invalid(TYPE_INFO, "nr_bits exceeds type_size")),
    UNSUPPORTED_ENCODING(failing(TYPE_INFO, Errno.ENOTSUPP, "Unsupported encoding")),
    INVALID_BTF_INFO_SIZE(invalid(TYPE_INFO, "Invalid btf_info size")),
    INVALID_MEMBER_NAME_OFFSET(invalid(TYPE_INFO, "Invalid member name_offset:{offset}")),
    INVALID_MEMBER_BITS_OFFSET(invalid(TYPE_INFO, "Invalid member bits_offset")),
    MEMBER_STARTS_BEYOND_STRUCT(invalid(TYPE_INFO, "Member bits_offset exceeds its struct size")),
    INVALID_OFFSET(invalid(TYPE_INFO, "Invalid offset")),
    INVALID_SIZE(invalid(TYPE_INFO, "Invalid size")),
    INVALID_ENTRY_END(invalid(TYPE_INFO, "Invalid offset+size")),
    INVALID_ENUMERATOR_NAME_OFFSET(invalid(TYPE_INFO, "\tInvalid name_offset:{offset}")),
    UNEXPECTED_ITEMS(invalid(TYPE_INFO, "vlen != 0")),
    INVALID_BTF_INFO_KIND_FLAG(invalid(TYPE_INFO, "Invalid btf_info kind_flag")),
    TOO_DEEP(failing(TYPE_INFO, Errno.E2BIG, "Exceeded max resolving depth:{depth}")),
    LOOP_DETECTED(failing(TYPE_INFO, Errno.EEXIST, "Loop detected")),
    INVALID_ARRAY_OF_INT(invalid(TYPE_INFO, "Invalid array of int")),
    ARRAY_SIZE_OVERFLOWS_U32_MAX(invalid(TYPE_INFO, "Array size overflows U32_MAX")),
    INVALID_MEMBER(invalid(TYPE_INFO, "Invalid member")),
    NOT_A_VAR_KIND_MEMBER(invalid(TYPE_INFO, "Not a VAR kind member")),
    INVALID_ARGUMENT(invalid(TYPE_INFO, "Invalid arg#{number}")),
    INVALID_RETURN_TYPE(invalid(TYPE_INFO, "Invalid return type")),
    NO_ITEMS(invalid(TYPE_INFO, "vlen == 0"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    BtfFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
