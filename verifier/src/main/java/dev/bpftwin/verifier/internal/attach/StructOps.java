package dev.bpftwin.verifier.internal.attach;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.AttachTarget;
import dev.bpftwin.verifier.internal.program.ContextArgument;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.SubprogramSummary;
import dev.bpftwin.verifier.internal.table.Table;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.AttachFault;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * The structs of operations that BPF may implement. A kernel has those whose map value type is in its BTF. Predicts
 * {@code check_struct_ops_btf_id}.
 */
public final class StructOps {
    private static final String VALUE_PREFIX = "bpf_struct_ops_";

    private static final String SCHEDULER = "sched_ext_ops";

    /** For each struct, what its members ask. A row for {@code *} holds for those that have none. */
    private static final Table<List<String>> MEMBERS = Table.ofWords("""
            [tcp_congestion_ops]
            get_info : unsupported
            * : may_sleep

            [Qdisc_ops]
            enqueue dequeue init reset destroy : may_sleep
            * : unsupported

            [bpf_dummy_ops]
            test_sleepable : may_sleep
            *

            [hid_bpf_ops]
            hid_device_event
            * : may_sleep

            [sched_ext_ops]
            sub_caps_updated sub_ecaps_updated : unsupported
            @sched_ext_ops_cid

            [sched_ext_ops_cid]
            init exit init_task init_cids cpu_online cpu_offline cid_online cid_offline sub_attach sub_detach cgroup_init
                cgroup_exit cgroup_prep_move cpuctl_init cpuctl_exit cpuctl_prep_move : may_sleep
            cgroup_set_bandwidth cpuctl_set_bandwidth : may_sleep if has:BANDWIDTH_CALLBACK_SLEEPS
            dispatch sub_caps_updated : private_stack if has:NESTED_SCHEDULERS config:EXT_SUB_SCHED
            *

            [io_uring_bpf_ops smc_hs_ctrl]
            * : may_sleep

            [binfmt_misc_ops]
            match load : may_sleep must_sleep
            * : may_sleep
            """);

    private StructOps() {}

    /** Tells whether a type is the value of a struct_ops map: the kernel's bookkeeping, then the struct itself. */
    public static boolean isMapValue(Btf btf, int id) {
        if (id < btf.firstId() || !btf.hasType(id) || !(btf.type(id) instanceof BtfType.Composite value)) {
            return false;
        }
        return value.members().stream()
                .anyMatch(member -> value.name()
                        .equals(VALUE_PREFIX + btf.type(member.type()).name()));
    }

    static AttachTarget resolve(Program program, List<SubprogramSummary> subprograms) {
        if (!program.gplCompatible()) {
            throw AttachFault.STRUCT_OPS_NOT_GPL.refusal();
        }
        TypeRef struct = struct(program);
        Btf btf = struct.btf();
        List<String> usual = MEMBERS.find(struct.name(), "*", program.profile());
        if (usual == null) {
            throw new Undecided("the rules of the struct_ops type " + struct.name());
        }
        List<BtfType.Member> members = ((BtfType.Composite) struct.type()).members();
        int index = program.expectedAttachType();
        if (index < 0 || index >= members.size()) {
            throw AttachFault.INVALID_MEMBER_INDEX.refusal(index, struct.name());
        }
        BtfType.Member member = members.get(index);
        if (!(btf.underlying(member.type()) instanceof BtfType.Pointer pointer
                && btf.underlying(pointer.target()) instanceof BtfType.Prototype prototype)) {
            throw AttachFault.MEMBER_NOT_A_FUNCTION.refusal(member.name(), index, struct.name());
        }
        List<String> terms =
                Objects.requireNonNullElse(MEMBERS.find(struct.name(), member.name(), program.profile()), usual);
        boolean supported = !terms.contains("unsupported");
        if (!supported || (program.sleepable() ? !terms.contains("may_sleep") : terms.contains("must_sleep"))) {
            throw AttachFault.UNSUPPORTED_MEMBER
                    .refusal(member.name(), struct.name())
                    .withErrno(supported ? Errno.EINVAL : Errno.ENOTSUPP);
        }
        List<ContextArgument> arguments = arguments(struct, member.name(), prototype);

        if (arguments.stream().anyMatch(ContextArgument::referenced)
                && subprograms.stream().anyMatch(SubprogramSummary::tailCalls)) {
            throw AttachFault.TAIL_CALL_WITH_REFERENCE.refusal();
        }
        return new AttachTarget(
                member.name(),
                struct.sibling(btf.skipModifiers(pointer.target())),
                -1,
                arguments,
                new AttachTarget.StructOpsMember(
                        struct, index, member.bitOffset() / Byte.SIZE, terms.contains("private_stack")));
    }

    private static TypeRef struct(Program program) {
        int id = program.attachBtfId();
        LoadedBtf types = program.attachBtf();
        if (types == null && program.profile().has(Behaviour.REGISTERED_STRUCT_OPS)) {
            throw Refusal.silent(RejectionKind.ATTACH_TARGET, Errno.ENOTSUPP);
        }
        if (types != null && types.btf().hasType(id)) {
            Btf btf = types.btf();
            String name = btf.type(id).name();
            OptionalInt value = btf.find(VALUE_PREFIX + name, BtfKind.STRUCT);
            if (value.isPresent()
                    && isMapValue(btf, value.getAsInt())
                    && btf.find(name, BtfKind.STRUCT).orElse(0) == id) {
                return types.ref(id);
            }
        }
        throw AttachFault.UNSUPPORTED_STRUCT.refusal(id);
    }

    /** A member's stub marks arguments by the ends of its parameters' names. */
    private static List<ContextArgument> arguments(TypeRef struct, String member, BtfType.Prototype prototype) {
        Btf btf = struct.btf();
        OptionalInt stub = btf.find(struct.name() + "__" + member, BtfKind.FUNC);
        if (stub.isEmpty() && struct.name().startsWith(SCHEDULER)) {
            // The scheduler's two structs share most stubs.
            stub = btf.find(SCHEDULER + "__" + member, BtfKind.FUNC);
        }
        if (stub.isEmpty()) {
            return List.of();
        }
        BtfType.Prototype marked = (BtfType.Prototype) btf.type(((BtfType.Func) btf.type(stub.getAsInt())).prototype());
        List<ContextArgument> arguments = new ArrayList<>();
        int offset = 0;
        for (int i = 0; i < prototype.parameters().size(); i++) {
            int type = prototype.parameters().get(i).type();
            String name = marked.parameters().get(i).name();
            boolean referenced = name.endsWith("__ref");
            if (name.endsWith("__arena") || name.endsWith("__arena__nullable")) {
                arguments.add(new ContextArgument(offset, Region.ARENA, Qualifiers.NONE, null, false));
            } else if ((referenced || name.endsWith("__nullable"))
                    && btf.underlying(type) instanceof BtfType.Pointer pointer) {
                Qualifiers qualifiers = Qualifiers.of(Qualifier.TRUSTED).plusIf(!referenced, Qualifier.NULLABLE);
                TypeRef pointee = struct.sibling(btf.skipModifiers(pointer.target()));
                arguments.add(new ContextArgument(offset, Region.BTF_ID, qualifiers, pointee, referenced));
            }
            offset += (btf.sizeOf(type).orElseThrow() + Long.BYTES - 1) & -Long.BYTES;
        }
        return List.copyOf(arguments);
    }
}
