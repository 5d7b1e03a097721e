package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Program;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Gives {@code __arg_ctx} its meaning on a kernel that does not know the tag. Such a kernel recognises a context by its
 * struct's name, so each tagged function gets a twin for each kind of context that the object's programs have.
 */
final class ContextArguments {
    static final String TAG = "arg:ctx";

    private static final Set<String> REGISTER_STRUCTS = Set.of("pt_regs", "user_pt_regs", "user_regs_struct");

    private final Map<ProgramType, Map<Integer, Integer>> twins = new EnumMap<>(ProgramType.class);

    /** Adds the twins to {@code out}, if the kernel needs them. */
    void addTwins(ObjectModel model, BtfBuilder out, KernelContext kernel) {
        Btf btf = model.types();
        Map<Integer, Set<Integer>> tagged = new TreeMap<>();
        for (int id = 1; id < btf.typeCount(); id++) {
            if (btf.kind(id) == BtfKind.DECL_TAG
                    && btf.type(id) instanceof BtfType.DeclTag tag
                    && tag.name().equals(TAG)) {
                tagged.computeIfAbsent(tag.target(), function -> new TreeSet<>())
                        .add(tag.component());
            }
        }
        if (tagged.isEmpty() || kernel.has(Feature.CONTEXT_ARGUMENT_TAG)) {
            return;
        }
        for (Program program : model.programs().values()) {
            ProgramType type = program.spec().type();
            String struct = contextStruct(type);
            if (struct != null && !twins.containsKey(type)) {
                int context = out.add(
                        new BtfType.Pointer(out.add(new BtfType.Composite(BtfKind.STRUCT, struct, 0, List.of()))));
                Map<Integer, Integer> ids = new HashMap<>();
                tagged.forEach((function, parameters) ->
                        ids.put(function, twin(btf, out, function, parameters, type, context)));
                twins.put(type, ids);
            }
        }
    }

    List<FunctionInfo> retype(ProgramType type, List<FunctionInfo> functions) {
        Map<Integer, Integer> ids = twins.getOrDefault(type, Map.of());
        return functions.stream()
                .map(info -> new FunctionInfo(info.instruction(), ids.getOrDefault(info.typeId(), info.typeId())))
                .toList();
    }

    private static int twin(Btf btf, BtfBuilder out, int id, Set<Integer> tagged, ProgramType type, int context) {
        if (!(btf.type(id) instanceof BtfType.Func function)
                || function.linkage() != BtfType.Func.GLOBAL
                || !(btf.type(function.prototype()) instanceof BtfType.Prototype prototype)) {
            return id;
        }
        List<BtfType.Parameter> parameters = new ArrayList<>(prototype.parameters());
        for (int i = 0; i < parameters.size(); i++) {
            if (tagged.contains(i) && standsForContext(btf, parameters.get(i).type(), type)) {
                parameters.set(i, new BtfType.Parameter(parameters.get(i).name(), context));
            }
        }
        int retyped = out.add(new BtfType.Prototype(prototype.returnType(), parameters));
        return out.add(new BtfType.Func(function.name(), retyped, BtfType.Func.GLOBAL));
    }

    /** Any other type is a mistake, which is left for the verifier to find. */
    private static boolean standsForContext(Btf btf, int parameter, ProgramType type) {
        if (!(btf.underlying(parameter) instanceof BtfType.Pointer pointer)) {
            return false;
        }
        BtfType target = btf.underlying(pointer.target());
        return target.kind() == BtfKind.VOID
                || switch (type) {
                    case KPROBE, PERF_EVENT ->
                        target.kind() == BtfKind.STRUCT && REGISTER_STRUCTS.contains(target.name());
                    case RAW_TRACEPOINT, RAW_TRACEPOINT_WRITABLE ->
                        target instanceof BtfType.Int word && word.size() == Long.BYTES;
                    default -> false;
                };
    }

    private static @Nullable String contextStruct(ProgramType type) {
        return switch (type) {
            case SOCKET_FILTER,
                    SCHED_CLS,
                    SCHED_ACT,
                    CGROUP_SKB,
                    SK_SKB,
                    FLOW_DISSECTOR,
                    LWT_IN,
                    LWT_OUT,
                    LWT_XMIT,
                    LWT_SEG6LOCAL -> "__sk_buff";
            case XDP -> "xdp_md";
            case KPROBE -> "bpf_user_pt_regs_t";
            case PERF_EVENT -> "bpf_perf_event_data";
            case RAW_TRACEPOINT, RAW_TRACEPOINT_WRITABLE -> "bpf_raw_tracepoint_args";
            case CGROUP_DEVICE -> "bpf_cgroup_dev_ctx";
            case CGROUP_SOCK -> "bpf_sock";
            case CGROUP_SOCK_ADDR -> "bpf_sock_addr";
            case CGROUP_SOCKOPT -> "bpf_sockopt";
            case CGROUP_SYSCTL -> "bpf_sysctl";
            case SOCK_OPS -> "bpf_sock_ops";
            case SK_LOOKUP -> "bpf_sk_lookup";
            case SK_MSG -> "sk_msg_md";
            case SK_REUSEPORT -> "sk_reuseport_md";
            case NETFILTER -> "bpf_nf_ctx";
            default -> null;
        };
    }
}
