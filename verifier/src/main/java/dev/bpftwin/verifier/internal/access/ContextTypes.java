package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Table;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.Remark;
import dev.bpftwin.verifier.internal.wording.SignatureFault;
import java.util.List;

/**
 * The C types that stand for each program type's context. Predicts {@code btf_is_prog_ctx_type},
 * {@code btf_validate_prog_ctx_type} and {@code get_kern_ctx_btf_id}.
 */
public final class ContextTypes {
    private static final String REGISTERS = "bpf_user_pt_regs_t";
    private static final Table<List<String>> STRUCTS = Table.ofWords("""
            [all]
            SOCKET_FILTER SCHED_CLS SCHED_ACT CGROUP_SKB LWT_IN LWT_OUT LWT_XMIT LWT_SEG6LOCAL SK_SKB FLOW_DISSECTOR :
                __sk_buff
            XDP : xdp_md
            CGROUP_SOCK : bpf_sock
            CGROUP_SOCK_ADDR : bpf_sock_addr
            SOCK_OPS : bpf_sock_ops
            SK_MSG : sk_msg_md
            PERF_EVENT : bpf_perf_event_data
            RAW_TRACEPOINT RAW_TRACEPOINT_WRITABLE : bpf_raw_tracepoint_args
            CGROUP_DEVICE : bpf_cgroup_dev_ctx
            CGROUP_SYSCTL : bpf_sysctl
            CGROUP_SOCKOPT : bpf_sockopt
            SK_REUSEPORT : sk_reuseport_md
            SK_LOOKUP : bpf_sk_lookup
            NETFILTER : bpf_nf_ctx

            [typedef]
            KPROBE : bpf_user_pt_regs_t
            TRACEPOINT : __u64
            LIRC_MODE2 : __u32
            """);

    private ContextTypes() {}

    /** Tells whether a pointer to {@code pointee}, with its modifiers, is taken for the context. */
    public static boolean isContext(Profile profile, ProgramType own, TypeRef pointee) {
        ProgramType type = asListed(own, profile);
        if (type == ProgramType.KPROBE && isRegistersTypedef(pointee) && profile.has(Behaviour.CONTEXTS_GO_BY_NAME)) {
            return true;
        }
        // The kernel finds the names in its own BTF.
        if (!(pointee.btf().underlying(pointee.id()) instanceof BtfType.Composite given)
                || !profile.configured("CONFIG_DEBUG_INFO_BTF", true)) {
            return false;
        }
        String struct = struct(type, profile);
        String typedef = name("typedef", type, profile);
        if (given.name().isEmpty()) {
            return struct.isEmpty() && typedef.isEmpty() && !profile.has(Behaviour.CONTEXTS_GO_BY_NAME);
        }
        return (given.name().equals(struct) && (typedef.isEmpty() || profile.has(Behaviour.CONTEXTS_BEHIND_TYPEDEFS)))
                || given.name().equals(typedef)
                || (isProjection(struct, given.name()) && profile.has(Behaviour.CONTEXT_PROJECTIONS));
    }

    /** Where the context is the only pointer that a function takes, the log notes each that points to no struct. */
    public static void remarkUnlessStruct(Profile profile, LogBuffer log, int index, TypeRef pointee) {
        if ((log.level() & (LogRequest.BASIC | LogRequest.VERBOSE)) != 0
                && !(pointee.btf().underlying(pointee.id()) instanceof BtfType.Composite)
                && !profile.has(Behaviour.GLOBAL_FUNCTIONS_TAKE_MEMORY)) {
            log.say(Remark.PARAMETER_NOT_A_STRUCT, index);
        }
    }

    /** Tells whether the first struct is the view that programs have of the second. */
    public static boolean isProjection(String view, String kernelStruct) {
        return (view.equals("__sk_buff") && kernelStruct.equals("sk_buff"))
                || (view.equals("xdp_md") && kernelStruct.equals("xdp_buff"));
    }

    /** Returns the kernel struct behind a context, or refuses if there is none. */
    public static TypeRef kernelContext(Profile profile, ProgramType type) {
        TypeRef context = kernelType(profile, type);
        if (!(context.type() instanceof BtfType.Composite)) {
            throw ArgumentFault.CONTEXT_NOT_A_STRUCT.refusal(context.id());
        }
        return context;
    }

    static TypeRef kernelType(Profile profile, ProgramType type) {
        TypeRef pairs = Types.kernelStruct(profile, "bpf_ctx_convert");
        String wanted = "BPF_PROG_TYPE_" + asListed(type, profile).name() + "_kern";
        if (pairs != null && pairs.type() instanceof BtfType.Composite struct) {
            for (BtfType.Member member : struct.members()) {
                if (member.name().equals(wanted)) {
                    return pairs.sibling(member.type());
                }
            }
        }
        throw new Undecided("the kernel's types do not say what the context of " + type + " programs is");
    }

    /** Refuses a parameter that is tagged as the context, and whose type could not be that. */
    static void checkTagged(Program program, ProgramType type, int index, TypeRef pointee) {
        BtfType given = pointee.btf().underlying(pointee.id());
        boolean seesRegisters = type == ProgramType.KPROBE || type == ProgramType.PERF_EVENT;
        if ((seesRegisters && isRegistersTypedef(pointee)) || given.kind() == BtfKind.VOID) {
            return;
        }
        if (given.name().isEmpty()) {
            throw SignatureFault.CONTEXT_WITHOUT_NAME.refusal(index);
        }
        String struct = given.kind() == BtfKind.STRUCT ? given.name() : "";
        boolean slots = given instanceof BtfType.Int integer && integer.size() == Long.BYTES;
        boolean fits = switch (type) {
            case KPROBE -> struct.equals("pt_regs");
            case PERF_EVENT -> struct.equals(userRegisters(program.profile()));
            case RAW_TRACEPOINT, RAW_TRACEPOINT_WRITABLE, LSM, STRUCT_OPS -> slots;
            case TRACING ->
                program.expects(AttachType.TRACE_ITER)
                        ? struct.startsWith("bpf_iter__")
                        : (slots && !program.hasManyTargets())
                                || (program.expects(AttachType.TRACE_RAW_TP)
                                        && struct.equals("bpf_raw_tracepoint_args"));
            case TRACEPOINT, SYSCALL, EXT -> true;
            default -> false;
        };
        if (fits) {
            return;
        }
        String wanted = struct(type, program.profile());
        if (wanted.isEmpty()) {
            throw SignatureFault.CONTEXT_NOT_VOID.refusal(index);
        }
        if (!wanted.equals(struct)) {
            throw SignatureFault.CONTEXT_OF_OTHER_STRUCT.refusal(index, wanted);
        }
    }

    /** The kernel ends its list of contexts with a 0, which lands on the type after the last that it lists. */
    private static ProgramType asListed(ProgramType type, Profile profile) {
        boolean overwritten = type == ProgramType.SK_LOOKUP
                && !profile.has(Behaviour.SYSCALL_PROGRAMS)
                && profile.configured("CONFIG_BPF_LSM", true);
        return overwritten ? ProgramType.SOCKET_FILTER : type;
    }

    private static boolean isRegistersTypedef(TypeRef pointee) {
        BtfType type = pointee.type();
        while (type instanceof BtfType.Modifier modifier && type.kind() != BtfKind.TYPEDEF) {
            type = pointee.btf().type(modifier.target());
        }
        return type.kind() == BtfKind.TYPEDEF && type.name().equals(REGISTERS);
    }

    private static String userRegisters(Profile profile) {
        return profile.architecture().userRegisters().name();
    }

    private static String struct(ProgramType type, Profile profile) {
        return type == ProgramType.KPROBE ? userRegisters(profile) : name("all", type, profile);
    }

    private static String name(String section, ProgramType type, Profile profile) {
        List<String> name = STRUCTS.find(section, type.name(), profile);
        return name == null ? "" : name.get(0);
    }
}
