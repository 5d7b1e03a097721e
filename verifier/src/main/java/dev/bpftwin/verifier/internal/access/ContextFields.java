package dev.bpftwin.verifier.internal.access;

/**
 * A {@link FieldRule} for each field of a {@link ContextLayout} that may be accessed, by program type or socket region.
 * Predicts {@code bpf_skb_is_valid_access}, {@code xdp_is_valid_access}, {@code bpf_sock_is_valid_access} and their
 * kin.
 */
final class ContextFields {
    static final String TEXT = """
            [skb]
            len pkt_type mark queue_mapping protocol vlan_present vlan_tci vlan_proto priority ingress_ifindex ifindex
                tc_index hash napi_id gso_segs gso_size : read=124 whole=4
            cb : read=1248 write=1248
            sk : read=8 to=sock_common? torn=124
            tstamp_type _ : torn=124 if !has:SKB_TIMESTAMP_FIELDS

            [skb_packet]
            data : read=4 to=pkt
            data_end : read=4 to=pkt_end

            [skb_addresses]
            family remote_port local_port : read=124 whole=4
            remote_ip4 local_ip4 remote_ip6 local_ip6 : read=4

            [SOCKET_FILTER]
            @skb

            [SCHED_CLS SCHED_ACT]
            mark priority tc_index tc_classid queue_mapping : read=124 write=4 whole=4
            wire_len : read=124 whole=4
            tstamp : read=8 write=8
            hwtstamp : read=8 if has:SKB_TIMESTAMP_FIELDS
            tstamp_type : read=1 if has:SKB_TIMESTAMP_FIELDS
            data_meta : read=4 to=pkt_meta
            @skb @skb_packet

            [CGROUP_SKB]
            mark priority : read=124 write=4 whole=4
            tstamp : read=8 write=8 if cap:BPF
            tstamp : read=8
            hwtstamp : read=8 if has:SKB_TIMESTAMP_FIELDS
            @skb_packet if cap:BPF
            @skb @skb_addresses

            [LWT_IN LWT_OUT LWT_XMIT LWT_SEG6LOCAL]
            mark priority : read=124 write=4 whole=4
            @skb @skb_packet

            [SK_SKB]
            mark
            tc_index priority : read=124 write=4 whole=4
            cb : read=1248
            @skb @skb_packet @skb_addresses

            [FLOW_DISSECTOR]
            data : read=4 unaligned to=pkt if !has:ALIGNED_DISSECTOR_AND_NETFILTER_CONTEXTS
            data_end : read=4 unaligned to=pkt_end if !has:ALIGNED_DISSECTOR_AND_NETFILTER_CONTEXTS
            flow_keys : read=8 unaligned to=flow_keys if !has:ALIGNED_DISSECTOR_AND_NETFILTER_CONTEXTS
            flow_keys : read=8 to=flow_keys
            @skb_packet

            [XDP]
            data_meta : read=4 to=pkt_meta
            ingress_ifindex rx_queue_index : read=4
            egress_ifindex : read=4 if attach:XDP_DEVMAP
            @skb_packet

            [SOCK_COMMON]
            bound_dev_if : read=4
            family src_port state rx_queue_mapping : read=124 whole=4 start
            src_ip4 src_ip6 dst_ip4 dst_ip6 : read=124 whole=4
            dst_port : read=124 whole=2 spills

            [SOCKET]
            type protocol : read=124 whole=4 start
            mark priority : read=4
            @SOCK_COMMON

            [TCP_SOCK]
            counters : read=4
            bytes_received bytes_acked : read=8

            [XDP_SOCK]
            queue_id : read=4

            [CGROUP_SOCK]
            bound_dev_if mark priority : read=4 write=4 if attach:CGROUP_INET_SOCK_CREATE,CGROUP_INET_SOCK_RELEASE
            bound_dev_if mark priority
            src_ip4 if !attach:CGROUP_INET4_POST_BIND
            src_ip6 if !attach:CGROUP_INET6_POST_BIND
            src_port if !attach:*_POST_BIND
            @SOCKET

            [CGROUP_SOCK_ADDR]
            user_family family type protocol : read=4
            user_port : read=124 write=4 whole=4
            user_ip4 : read=124 write=4 whole=4 if attach:CGROUP_INET4_*,CGROUP_UDP4_*
            user_ip6 : read=1248 write=48 whole=4 if attach:CGROUP_INET6_*,CGROUP_UDP6_*
            msg_src_ip4 : read=124 write=4 whole=4 if attach:CGROUP_UDP4_SENDMSG
            msg_src_ip6 : read=1248 write=48 whole=4 if attach:CGROUP_UDP6_SENDMSG
            _ : torn=4 if !has:ADDRESS_PADDING_IS_REFUSED
            sk : read=8 to=sock torn=4 if !has:ADDRESS_PADDING_IS_REFUSED
            sk : read=8 to=sock

            [SOCK_OPS]
            op args addresses counters skb_len : read=4
            reply sk_txhash : read=4 write=4
            bytes_received bytes_acked : read=8
            sk : read=8 to=sock? torn=4
            skb_data : read=8 to=pkt torn=4
            skb_data_end : read=8 to=pkt_end torn=4
            skb_tcp_flags : read=124 whole=4 start
            skb_hwtstamp : read=8 torn=4 if has:SOCK_OPS_TIMESTAMPS

            [SK_MSG]
            data : read=8 to=pkt
            data_end : read=8 to=pkt_end
            addresses size : read=4
            sk : read=8 to=sock

            [SK_REUSEPORT]
            data : read=8 to=pkt
            data_end : read=8 to=pkt_end
            len ip_protocol bind_inany : read=124 whole=4
            eth_protocol : read=24 whole=4
            hash : read=4
            sk : read=8 to=sock if has:REUSEPORT_MIGRATION
            migrating_sk : read=8 to=sock_common? if has:REUSEPORT_MIGRATION

            [SK_LOOKUP]
            sk : read=8 to=sock?
            family protocol remote_ip4 remote_ip6 local_ip4 local_ip6 local_port : read=124 whole=4
            ingress_ifindex : read=124 whole=4 if has:LOOKUP_INGRESS_IFINDEX
            remote_port : read=124 whole=2 spills
            port_padding : read=12 whole=2

            [CGROUP_SOCKOPT]
            sk : read=8 to=sock torn=4
            optval : read=8 to=pkt torn=4
            optval_end : read=8 to=pkt_end torn=4
            level optname : read=4 write=4 if attach:CGROUP_SETSOCKOPT
            level optname : read=4
            optlen : read=4 write=4
            retval : read=4 write=4 if attach:CGROUP_GETSOCKOPT

            [CGROUP_SYSCTL]
            write : read=124 whole=4
            file_pos : read=124 write=4 whole=4

            [CGROUP_DEVICE]
            access_type : read=124 whole=4
            major minor : read=4

            [KPROBE]
            regs : read=1248 write=1248 if has:KPROBE_CONTEXT_WRITES
            regs : read=1248

            [PERF_EVENT]
            regs : read=8
            sample_period addr : read=1248 whole=8

            [TRACEPOINT]
            record : read=1248

            [RAW_TRACEPOINT]
            args : read=1248

            [RAW_TRACEPOINT_WRITABLE]
            buffer : read=8 spills to=tp_buffer
            @RAW_TRACEPOINT

            [LIRC_MODE2]
            sample : read=4

            [SYSCALL]
            bytes : read=1248 write=1248 spills unaligned if has:CONTEXTS_AT_OFFSETS
            bytes : read=1248 write=1248 spills

            [NETFILTER]
            state : read=8 unaligned to=nf_hook_state if !has:ALIGNED_DISSECTOR_AND_NETFILTER_CONTEXTS
            skb : read=8 unaligned to=sk_buff if !has:ALIGNED_DISSECTOR_AND_NETFILTER_CONTEXTS
            state : read=8 to=nf_hook_state
            skb : read=8 to=sk_buff
            """;

    private ContextFields() {}
}
