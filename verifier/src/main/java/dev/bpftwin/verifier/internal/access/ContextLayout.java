package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.verifier.internal.profile.Architecture;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of a struct of the BPF ABI, which is the same on all kernels but for what later ones append. */
record ContextLayout(List<Member> members) {
    private static final int USUAL_SIZE = 4;
    private static final int KERNEL_REGISTERS = Integer.MIN_VALUE;
    private static final int USER_REGISTERS = Integer.MAX_VALUE;

    /**
     * Rows of the fields in order, each with its size after a {@code =} unless that is 4. {@code _} is padding, or with
     * a negative size a step back. The architecture gives the sizes {@code pt_regs} and {@code user_regs}.
     */
    static final String TEXT = """
            [all]
            SOCKET_FILTER SCHED_CLS SCHED_ACT CGROUP_SKB LWT_IN LWT_OUT LWT_XMIT LWT_SEG6LOCAL SK_SKB FLOW_DISSECTOR :
                len pkt_type mark queue_mapping protocol vlan_present vlan_tci vlan_proto priority ingress_ifindex
                ifindex tc_index cb=20 hash tc_classid data data_end napi_id family remote_ip4 local_ip4 remote_ip6=16
                local_ip6=16 remote_port local_port data_meta flow_keys=8 tstamp=8 wire_len gso_segs sk=8 gso_size
                tstamp_type=1 _=3 hwtstamp=8
            XDP : data data_end data_meta ingress_ifindex rx_queue_index egress_ifindex
            CGROUP_SOCK SOCKET SOCK_COMMON : bound_dev_if family type protocol mark priority src_ip4 src_ip6=16
                src_port dst_port=2 _=2 dst_ip4 dst_ip6=16 state rx_queue_mapping
            TCP_SOCK : counters=80 bytes_received=8 bytes_acked=8 counters=16
            XDP_SOCK : queue_id
            CGROUP_SOCK_ADDR : user_family user_ip4 user_ip6=16 user_port family type protocol msg_src_ip4
                msg_src_ip6=16 _ sk=8
            SOCK_OPS : op reply args=12 addresses=52 counters=92 sk_txhash bytes_received=8 bytes_acked=8 sk=8
                skb_data=8 skb_data_end=8 skb_len skb_tcp_flags skb_hwtstamp=8
            SK_MSG : data=8 data_end=8 addresses=52 size sk=8
            SK_REUSEPORT : data=8 data_end=8 len eth_protocol ip_protocol bind_inany hash _ sk=8 migrating_sk=8
            SK_LOOKUP : sk=8 family protocol remote_ip4 remote_ip6=16 remote_port=2 port_padding=2 local_ip4
                local_ip6=16 local_port ingress_ifindex
            CGROUP_SOCKOPT : sk=8 optval=8 optval_end=8 level optname optlen retval
            CGROUP_SYSCTL : write file_pos
            CGROUP_DEVICE : access_type major minor
            KPROBE : regs=pt_regs
            PERF_EVENT : regs=user_regs sample_period=8 addr=8
            # The kernel's check of the lower bound is unsigned, and so lets each negative offset through.
            TRACEPOINT : _=-32768 record=32768 _=8 record=8184
            RAW_TRACEPOINT : args=96
            RAW_TRACEPOINT_WRITABLE : buffer=1 args=95
            LIRC_MODE2 : sample
            SYSCALL : bytes=65535
            NETFILTER : state=8 skb=8
            """;

    record Member(String name, int size) {
        int bytes(Architecture architecture) {
            return switch (size) {
                case KERNEL_REGISTERS -> architecture.kernelRegistersBytes();
                case USER_REGISTERS -> architecture.userRegisters().bytes();
                default -> size;
            };
        }
    }

    record Field(String name, int start, int end) {}

    static ContextLayout parse(List<String> words) {
        List<Member> members = new ArrayList<>();
        for (String word : words) {
            int equals = word.indexOf('=');
            members.add(
                    equals < 0
                            ? new Member(word, USUAL_SIZE)
                            : new Member(word.substring(0, equals), size(word.substring(equals + 1))));
        }
        return new ContextLayout(List.copyOf(members));
    }

    private static int size(String word) {
        return switch (word) {
            case "pt_regs" -> KERNEL_REGISTERS;
            case "user_regs" -> USER_REGISTERS;
            default -> Integer.parseInt(word);
        };
    }

    @Nullable
    Field at(int offset, Architecture architecture) {
        int start = 0;
        for (Member member : members) {
            int end = start + member.bytes(architecture);
            if (offset >= start && offset < end) {
                return new Field(member.name, start, end);
            }
            start = end;
        }
        return null;
    }
}
