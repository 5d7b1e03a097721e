package dev.bpftwin.witnesses.internal.script;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.ProgramSpec;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Turns the names of a kernel's types, functions and members into the numbers that a request carries. */
record KernelNames(KernelFacts facts) {
    /** The kernel has nothing of that name. */
    static final class Absent extends RuntimeException {
        private static final long serialVersionUID = 1;

        Absent(String name) {
            super(name);
        }

        Answer answer(String request) {
            return new Answer(request, Answer.ABSENT, String.valueOf(getMessage()));
        }
    }

    int id(String name, BtfKind... kinds) {
        for (BtfKind kind : kinds) {
            OptionalInt id = types(name).find(name, kind);
            if (id.isPresent()) {
                return id.getAsInt();
            }
        }
        throw new Absent(name);
    }

    private Btf types(String wanted) {
        return facts.btf().orElseThrow(() -> new Absent(wanted));
    }

    /** Returns the offset of a path such as {@code tcp_sock.inet_conn.icsk_ca_priv}. */
    int offset(String path) {
        String[] steps = path.split("\\.", -1);
        int type = id(steps[0], BtfKind.STRUCT);
        int bits = 0;
        for (int i = 1; i < steps.length; i++) {
            BtfType.Member member = member(type, steps[i]);
            if (member == null) {
                throw new Absent(path);
            }
            type = member.type();
            bits += member.bitOffset();
        }
        return bits / Byte.SIZE;
    }

    private BtfType.@Nullable Member member(int struct, String name) {
        for (BtfType.Member member : members(struct)) {
            BtfType.Member inner = member.name().isEmpty() ? member(member.type(), name) : null;
            if (inner != null) {
                return new BtfType.Member(name, inner.type(), member.bitOffset() + inner.bitOffset(), 0);
            } else if (member.name().equals(name)) {
                return member;
            }
        }
        return null;
    }

    private List<BtfType.Member> members(int struct) {
        return types("").composite(struct).map(BtfType.Composite::members).orElse(List.of());
    }

    /** Sets what a section names. For struct_ops that is {@code STRUCT.MEMBER}. */
    void attach(ProgramLoad.Builder request, ProgramSpec program, String target) {
        if (program.type() == ProgramType.STRUCT_OPS) {
            int struct = id(target.substring(0, target.indexOf('.')), BtfKind.STRUCT);
            int index = members(struct).stream()
                    .map(BtfType.Member::name)
                    .toList()
                    .indexOf(target.substring(target.indexOf('.') + 1));
            if (index < 0) {
                throw new Absent(target);
            }
            request.attachBtfId(struct).expectedAttachType(index);
        } else if (List.of(ProgramType.TRACING, ProgramType.LSM, ProgramType.EXT)
                .contains(program.type())) {
            String prefix = switch (AttachType.of(program.attachType()).orElseThrow()) {
                case TRACE_RAW_TP -> "btf_trace_";
                case LSM_MAC, LSM_CGROUP -> "bpf_lsm_";
                case TRACE_ITER -> "bpf_iter_";
                default -> "";
            };
            request.attachBtfId(id(prefix + target, BtfKind.FUNC, BtfKind.TYPEDEF));
        }
    }
}
