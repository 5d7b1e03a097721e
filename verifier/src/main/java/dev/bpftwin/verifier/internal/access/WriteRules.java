package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Feature;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Table;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ObjectFault;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The few fields of kernel objects that some programs may write. Predicts each subsystem's {@code btf_struct_access}
 * callback.
 */
final class WriteRules {
    /**
     * By subsystem and struct, the paths of the fields. A write must start at the field's first byte, or anywhere in it
     * if the path ends with {@code *}. A step {@code =struct} takes the bytes so far for that struct.
     */
    static final Table<List<String>> FIELDS = Table.ofWords("""
            [tcp_congestion_ops]
            tcp_sock : =sock.sk_pacing_rate =sock.sk_pacing_status inet_conn.icsk_ca_priv* inet_conn.icsk_ack.pending
                snd_cwnd snd_cwnd_cnt snd_ssthresh ecn_flags snd_cwnd_stamp app_limited if has:WRITABLE_APP_LIMITED
                has:WRITABLE_CWND_STAMP
            tcp_sock : =sock.sk_pacing_rate =sock.sk_pacing_status inet_conn.icsk_ca_priv* inet_conn.icsk_ack.pending
                snd_cwnd snd_cwnd_cnt snd_ssthresh ecn_flags app_limited if has:WRITABLE_APP_LIMITED
            tcp_sock : =sock.sk_pacing_rate =sock.sk_pacing_status inet_conn.icsk_ca_priv* inet_conn.icsk_ack.pending
                snd_cwnd snd_cwnd_cnt snd_ssthresh ecn_flags if has:WRITABLE_PACING
            tcp_sock : inet_conn.icsk_ca_priv* inet_conn.icsk_ack.pending snd_cwnd snd_cwnd_cnt snd_ssthresh ecn_flags

            [Qdisc_ops]
            Qdisc : limit q.qlen qstats*
            sk_buff : tstamp cb.=qdisc_skb_cb.data*

            [conntrack]
            nf_conn nf_conn___init : =nf_conn.mark

            [sched_ext_ops]
            task_struct : scx.slice* scx.dsq_vtime* scx.disallow*

            [sched_ext_ops_cid]
            task_struct : scx.disallow* if has:SCHEDULER_IDS_FORBID_SLICE_WRITES
            @sched_ext_ops

            [io_uring_bpf_ops]
            iou_loop_params : cq_wait_idx*

            [hid_bpf_ops]
            hid_bpf_ctx : retval*
            hid_device : name* uniq* phys*
            """);

    private WriteRules() {}

    /** Refuses an access to a kernel object, or tells whether it is a write that needs no further check. */
    static boolean settle(Program program, TypeRef type, int offset, int size, boolean write) {
        String owner = switch (program.effectiveType()) {
            case SCHED_CLS, SCHED_ACT, XDP ->
                write && program.profile().has(Feature.WRITABLE_CONNTRACK_MARK) ? "conntrack" : "";
            default -> program.structOpsName();
        };
        if (owner.equals("bpf_dummy_ops")) {
            return settleDummy(program.profile(), type, offset, size, write);
        }
        if (!write) {
            return false;
        }
        List<Span> spans = spans(FIELDS.find(owner, type.name(), program), type);
        switch (owner) {
            case "conntrack" -> {
                if (!hasConntrack(program.profile())) {
                    throw Refusal.silent(RejectionKind.READ_ONLY, Errno.EACCES);
                }
                // A module may have copies of a struct, and only the first of its name is the one that may be written.
                boolean first = type.btf().find(type.name(), BtfKind.STRUCT).orElse(0) == type.id();
                checkMember(first ? spans : null, "nf_conn", offset, size);
            }
            case "tcp_congestion_ops", "Qdisc_ops" -> checkMember(spans, type.name(), offset, size);
            case "sched_ext_ops", "sched_ext_ops_cid", "io_uring_bpf_ops" -> {
                if (spans == null || !covers(spans, offset, size)) {
                    throw Refusal.silent(RejectionKind.READ_ONLY, Errno.EACCES);
                }
            }
            case "hid_bpf_ops" -> checkHid(spans, type, offset, size);
            default -> throw readOnly();
        }
        return true;
    }

    static boolean judgesWrites(Program program) {
        return switch (program.effectiveType()) {
            case SCHED_CLS, SCHED_ACT, XDP -> true;
            default ->
                Set.of(
                                "bpf_dummy_ops",
                                "tcp_congestion_ops",
                                "Qdisc_ops",
                                "sched_ext_ops",
                                "sched_ext_ops_cid",
                                "io_uring_bpf_ops",
                                "hid_bpf_ops")
                        .contains(program.structOpsName());
        };
    }

    static Refusal readOnly() {
        return ObjectFault.NOT_WRITABLE.refusal();
    }

    private static boolean hasConntrack(Profile profile) {
        for (ModuleBtf module : profile.facts().modules()) {
            if (module.name().equals("nf_conntrack")) {
                return true;
            }
        }
        return profile.configured("CONFIG_NF_CONNTRACK", false);
    }

    private static void checkMember(@Nullable List<Span> spans, String struct, int offset, int size) {
        if (spans == null) {
            throw readOnly();
        }
        for (Span span : spans) {
            if (offset == span.start || (span.anywhere && offset > span.start && offset < span.end)) {
                if (offset + size <= span.end) {
                    return;
                }
                throw ObjectFault.WRITE_BEYOND_MEMBER.refusal(offset, size, struct, span.end);
            }
        }
        throw ObjectFault.MEMBER_NOT_WRITABLE.refusal(struct, offset);
    }

    private static void checkHid(@Nullable List<Span> spans, TypeRef type, int offset, int size) {
        if (spans == null) {
            throw ObjectFault.HID_STRUCT_NOT_WRITABLE.refusal();
        }
        if (offset + size > type.btf().sizeOf(type.id()).orElse(0)) {
            throw ObjectFault.HID_WRITE_BEYOND_STRUCT.refusal(type.name(), offset, size);
        }
        // A device's fields are strings, which must keep their last byte.
        int kept = type.name().equals("hid_device") ? 1 : 0;
        if (!covers(spans, offset, size + kept)) {
            throw ObjectFault.HID_MEMBER_NOT_WRITABLE.refusal(offset, size, type.name());
        }
    }

    private static boolean settleDummy(Profile profile, TypeRef type, int offset, int size, boolean write) {
        boolean writesOnly = profile.has(Behaviour.READS_BYPASS_WRITE_RULES);
        if ((write || !writesOnly) && !type.name().equals("bpf_dummy_ops_state")) {
            throw ObjectFault.DUMMY_OPS_OTHER_STRUCT.refusal();
        }
        if (write && writesOnly && offset + size > type.btf().sizeOf(type.id()).orElse(0)) {
            throw ObjectFault.DUMMY_OPS_WRITE_BEYOND_STRUCT.refusal(offset, size);
        }
        return write && writesOnly;
    }

    private static boolean covers(List<Span> spans, int offset, int size) {
        return spans.stream().anyMatch(span -> offset >= span.start && offset + size <= span.end);
    }

    private static @Nullable List<Span> spans(@Nullable List<String> paths, TypeRef type) {
        if (paths == null) {
            return null;
        }
        List<Span> spans = new ArrayList<>();
        for (String path : paths) {
            // A field that the kernel's config leaves out is not there to be written.
            Place place = new Place(type.id(), 0);
            for (String step : path.replace("*", "").split("\\.", -1)) {
                place = place == null ? null : place.follow(type.btf(), step);
            }
            if (place != null) {
                int end = place.offset + type.btf().sizeOf(place.type).orElse(0);
                spans.add(new Span(place.offset, end, path.endsWith("*")));
            }
        }
        return spans;
    }

    private record Span(int start, int end, boolean anywhere) {}

    private record Place(int type, int offset) {
        @Nullable
        Place follow(Btf btf, String step) {
            if (step.startsWith("=")) {
                int id = btf.find(step.substring(1), BtfKind.STRUCT).orElse(0);
                return id == 0 ? null : new Place(id, offset);
            }
            if (btf.underlying(type) instanceof BtfType.Composite struct) {
                for (BtfType.Member member : struct.members()) {
                    Place inner = new Place(member.type(), offset + member.bitOffset() / Byte.SIZE);
                    Place found = member.name().isEmpty() ? inner.follow(btf, step) : null;
                    if (found != null || member.name().equals(step)) {
                        return found != null ? found : inner;
                    }
                }
            }
            return null;
        }
    }
}
