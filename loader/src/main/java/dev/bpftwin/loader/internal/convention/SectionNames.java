package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.Conventions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Which loaders know a section's name. Where two of them do, they agree on what it means. */
final class SectionNames {
    /** aya goes by the text before the first slash, and for some of these also by the word after it. */
    private static final Set<String> AYA_KINDS = Set.of(("kprobe kretprobe uprobe uprobe.s uprobe.multi uprobe.multi.s"
                    + " uretprobe uretprobe.s uretprobe.multi uretprobe.multi.s tp_btf tracepoint tp raw_tp raw_tracepoint"
                    + " socket sk_msg sockops classifier lirc_mode2 perf_event lsm lsm.s lsm_cgroup fentry fentry.s fexit"
                    + " fexit.s flow_dissector freplace sk_lookup iter iter.s")
            .split(" ", -1));

    private static final Set<String> AYA_WITH_HOOKS =
            Set.of("xdp", "xdp.frags", "sk_reuseport", "sk_skb", "cgroup_skb", "cgroup");

    private SectionNames() {}

    /** Returns the loaders that load a section as libbpf loads {@code standard}, which it equals or starts with. */
    static List<Conventions> takers(String section, String standard, ProgramType type) {
        List<Conventions> takers = new ArrayList<>(List.of(Conventions.CILIUM));
        if (section.equals(standard)) {
            takers.add(Conventions.LIBBPF);
        }
        if (ayaKnows(section, standard)) {
            takers.add(Conventions.AYA);
        }
        if (iproute2Loads(type)) {
            takers.add(Conventions.IPROUTE2);
        }
        return List.copyOf(takers);
    }

    private static boolean ayaKnows(String section, String standard) {
        String[] pieces = section.split("/", 3);
        if (!AYA_WITH_HOOKS.contains(pieces[0])) {
            return AYA_KINDS.contains(pieces[0]);
        }
        String hook = pieces.length == 1 ? pieces[0] : pieces[0] + "/" + pieces[1];
        return hook.equals(standard)
                && !hook.endsWith("_unix")
                && !hook.equals("sk_skb")
                && !hook.equals("sk_skb/verdict");
    }

    /** {@code tc} and {@code ip} take any name, as the command gives the type. */
    static boolean iproute2Loads(ProgramType type) {
        return switch (type) {
            case SCHED_CLS, SCHED_ACT, XDP, LWT_IN, LWT_OUT, LWT_XMIT, LWT_SEG6LOCAL -> true;
            default -> false;
        };
    }
}
