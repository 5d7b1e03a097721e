package dev.bpftwin.verifier.internal.contract;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.profile.Feature;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Table;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.MapFault;
import java.util.List;

/**
 * Which helpers take which maps. A map and a helper must each accept the other; one without a row accepts all. Predicts
 * {@code check_map_func_compatibility}.
 */
public final class MapCompatibility {
    static final Table<List<String>> TABLE = Table.ofWords("""
            [helpers_of]
            PROG_ARRAY : tail_call
            PERF_EVENT_ARRAY : perf_event_read perf_event_read_value perf_event_output skb_output xdp_output
            RINGBUF : ringbuf_output ringbuf_reserve ringbuf_query ringbuf_reserve_dynptr ringbuf_submit_dynptr
                ringbuf_discard_dynptr
            USER_RINGBUF : user_ringbuf_drain
            STACK_TRACE : get_stackid
            CGROUP_ARRAY : skb_under_cgroup current_task_under_cgroup
            CGROUP_STORAGE PERCPU_CGROUP_STORAGE : get_local_storage
            DEVMAP DEVMAP_HASH XSKMAP : redirect_map map_lookup_elem
            CPUMAP : redirect_map
            ARRAY_OF_MAPS HASH_OF_MAPS : map_lookup_elem
            SOCKMAP : sk_redirect_map msg_redirect_map sock_map_update sk_select_reuseport map_lookup_elem
                map_update_elem map_delete_elem
            SOCKHASH : sk_redirect_hash msg_redirect_hash sock_hash_update sk_select_reuseport map_lookup_elem
                map_update_elem map_delete_elem
            REUSEPORT_SOCKARRAY : sk_select_reuseport
            QUEUE STACK : map_peek_elem map_push_elem map_pop_elem
            BLOOM_FILTER : map_peek_elem map_push_elem
            SK_STORAGE : sk_storage_get sk_storage_delete
            INODE_STORAGE : inode_storage_get inode_storage_delete
            TASK_STORAGE : task_storage_get task_storage_delete
            CGRP_STORAGE : cgrp_storage_get cgrp_storage_delete
            INSN_ARRAY

            [kptr_xchg]
            SK_STORAGE INODE_STORAGE TASK_STORAGE CGRP_STORAGE if has:KPTRS_IN_LOCAL_STORAGE

            [maps_of]
            tail_call : PROG_ARRAY
            perf_event_read perf_event_read_value perf_event_output skb_output xdp_output : PERF_EVENT_ARRAY
            ringbuf_output ringbuf_reserve ringbuf_query ringbuf_reserve_dynptr ringbuf_submit_dynptr
                ringbuf_discard_dynptr : RINGBUF
            user_ringbuf_drain : USER_RINGBUF
            get_stackid : STACK_TRACE
            skb_under_cgroup current_task_under_cgroup : CGROUP_ARRAY
            get_local_storage : CGROUP_STORAGE PERCPU_CGROUP_STORAGE
            redirect_map : DEVMAP DEVMAP_HASH CPUMAP XSKMAP
            sk_redirect_map msg_redirect_map sock_map_update : SOCKMAP
            sk_redirect_hash msg_redirect_hash sock_hash_update : SOCKHASH
            sk_select_reuseport : REUSEPORT_SOCKARRAY SOCKMAP SOCKHASH
            map_pop_elem : QUEUE STACK
            map_peek_elem map_push_elem : QUEUE STACK BLOOM_FILTER
            map_lookup_percpu_elem : PERCPU_ARRAY PERCPU_HASH LRU_PERCPU_HASH
            sk_storage_get sk_storage_delete : SK_STORAGE
            inode_storage_get inode_storage_delete : INODE_STORAGE
            task_storage_get task_storage_delete : TASK_STORAGE
            cgrp_storage_get cgrp_storage_delete : CGRP_STORAGE

            [socket_map_changes]
            SOCKET_FILTER SCHED_CLS SCHED_ACT XDP FLOW_DISSECTOR : map_update_elem map_delete_elem if
                !has:NO_SOCKMAP_CHANGES_FROM_PACKETS
            SK_REUSEPORT SK_LOOKUP : map_update_elem map_delete_elem
            TRACING : map_update_elem map_delete_elem if attach:TRACE_ITER
            SOCK_OPS : map_delete_elem
            """);

    private MapCompatibility() {}

    /** Refuses a map that a helper cannot take. */
    public static void check(MapType map, int helperId, Program program) {
        String helper = Helpers.key(helperId);
        if (isRestrictedChange(map, helperId, program)) {
            List<String> changes =
                    TABLE.find("socket_map_changes", program.effectiveType().name(), program);
            if (changes == null || !changes.contains(helper)) {
                throw mismatch(MapFault.SOCKMAP_CHANGE_FORBIDDEN, map, helperId);
            }
        }
        boolean exchangesKptr =
                helperId == Helper.KPTR_XCHG.number() && TABLE.find("kptr_xchg", map.name(), program) != null;
        if (!exchangesKptr
                && !(accepts("helpers_of", map.name(), helper, program)
                        && accepts("maps_of", helper, map.name(), program))) {
            throw mismatch(MapFault.WRONG_MAP_TYPE, map, helperId);
        }
    }

    private static boolean isRestrictedChange(MapType map, int helperId, Program program) {
        return (map == MapType.SOCKMAP || map == MapType.SOCKHASH)
                && (helperId == Helper.MAP_UPDATE_ELEM.number()
                        || (helperId == Helper.MAP_DELETE_ELEM.number()
                                && program.profile().has(Feature.SOCKMAP_DELETES_ARE_RESTRICTED)));
    }

    private static boolean accepts(String section, String key, String other, Program program) {
        List<String> accepted = TABLE.find(section, key, program);
        return accepted == null || accepted.contains(other);
    }

    private static Refusal mismatch(Fault fault, MapType map, int helperId) {
        return fault.refusal(map.number(), Helpers.key(helperId), helperId);
    }
}
