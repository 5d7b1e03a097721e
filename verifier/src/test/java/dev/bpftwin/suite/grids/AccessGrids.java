package dev.bpftwin.suite.grids;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Loads, stores and return values. */
final class AccessGrids {
    private static final List<Integer> SIZES = List.of(1, 2, 4, 8);

    private AccessGrids() {}

    /** Every offset, size and direction in every site's context. */
    static void contexts(Bench bench) {
        for (Site site : bench.sites()) {
            int end = switch (site.type()) {
                case CGROUP_SOCK_ADDR, CGROUP_SOCK, CGROUP_SOCKOPT, CGROUP_SYSCTL, CGROUP_DEVICE, XDP -> 88;
                case TRACING, LSM, STRUCT_OPS -> 48;
                default -> 232;
            };
            IntStream.concat(IntStream.range(-8, end), IntStream.of(8184, 8191, 8192, 32760))
                    .forEach(offset -> accesses(bench, site, "ctx", Code.EMPTY, offset));
        }
    }

    /** Every offset, size and direction in each kind of socket. */
    static void sockets(Bench bench) {
        Code common = Code.of("r1 = *(u64 *)(r1 +168)").then(unlessNull("r1"));
        Code full = common.then(Code.call(Helper.SK_FULLSOCK.number())).then(unlessNull("r0"));
        Code tcp = common.then(Code.call(Helper.TCP_SOCK.number())).then(unlessNull("r0"));
        Code xdp = Code.map(1, bench.maps().indexOf(MapType.XSKMAP))
                .then("r2 = 0", "*(u64 *)(r10 -8) = r2", "r2 = r10", "r2 += -8")
                .then(Code.call(Helper.MAP_LOOKUP_ELEM.number()))
                .then(unlessNull("r0"));
        Site tc = Site.of(ProgramType.SCHED_CLS);
        for (int offset = -4; offset < 120; offset++) {
            accesses(bench, tc, "sock_common", common, offset);
            accesses(bench, tc, "sock", full, offset);
            accesses(bench, tc, "tcp_sock", tcp, offset);
            if (offset < 12) {
                accesses(bench, Site.of(ProgramType.XDP), "xdp_sock", xdp, offset);
            }
        }
    }

    private static Code unlessNull(String register) {
        return Code.of("if " + register + " != 0x0 goto +2", "r0 = 0", "exit", "r1 = " + register);
    }

    /** Reads and writes all over the objects that hooks get, which have unions, bitfields, arrays and tags. */
    static void structs(Bench bench) {
        for (Site site : bench.sites()) {
            List<Integer> extents = switch (site.name()) {
                case "TRACE_RAW_TP/btf_trace_task_newtask" -> List.of(3600);
                case "tcp_congestion_ops.cong_avoid" -> List.of(2400);
                case "Qdisc_ops.enqueue" -> List.of(240, 400);
                case "sched_ext_ops.dispatch" -> List.of(0, 1200);
                case "LSM_MAC/bpf_lsm_file_open/sleepable", "TRACE_FEXIT/tcp_connect" -> List.of(240);
                case "bpf_dummy_ops.test_1", "hid_bpf_ops.hid_device_event" -> List.of(40);
                default -> List.of();
            };
            for (int argument = 0; argument < extents.size(); argument++) {
                Code object = Code.of("r1 = *(u64 *)(r1 +" + 8 * argument + ")").then(unlessNull("r1"));
                for (int offset = 0; offset < extents.get(argument); offset += 4) {
                    accesses(bench, site, "argument " + argument, object, offset);
                }
            }
        }
    }

    private static void accesses(Bench bench, Site site, String what, Code pointer, int offset) {
        String place = "*)(r1 " + (offset < 0 ? "" : "+") + offset + ")";
        for (int size : SIZES) {
            // One way to be misaligned is enough for each size.
            if (offset % size != 0 && Math.floorMod(offset, 16) != size / 2) {
                continue;
            }
            List<String> lines = new ArrayList<>();
            lines.add("r2 = *(u" + size * 8 + " " + place);
            lines.add("*(u" + size * 8 + " " + place + " = r2");
            if (size == 4) {
                lines.add("r2 = *(s32 " + place);
            }
            for (String line : lines) {
                if (bench.picks()) {
                    bench.load(site, what + " " + line, pointer.then("r2 = 0", line));
                }
            }
        }
    }

    /** The arguments of every tracepoint, LSM hook, iterator and struct_ops member. */
    static void hooks(Bench bench) {
        for (Site site : everyHook(bench.types())) {
            if (bench.picks()) {
                int slot = 0;
                while (slot < 12 && readsSlot(bench, site, slot)) {
                    slot++;
                }
                if (site.type() == ProgramType.LSM) {
                    bench.loadWhole(site, "returns 1", Code.of("r0 = 1", "exit"));
                    bench.load(site, "hash", Code.call(Helper.IMA_FILE_HASH.number()));
                    bench.load(site, "path", Code.call(Helper.D_PATH.number()));
                }
            }
        }
    }

    private static boolean readsSlot(Bench bench, Site site, int slot) {
        String log = bench.load(site, "slot " + slot, Code.of("r2 = *(u64 *)(r1 +" + 8 * slot + ")"))
                .log();
        return log.contains("(79) r2") && !log.contains("doesn't have");
    }

    private static List<Site> everyHook(Btf btf) {
        List<Site> sites = new ArrayList<>();
        for (int id = 1; id < btf.typeCount(); id++) {
            BtfKind kind = btf.kind(id);
            String name = kind == BtfKind.TYPEDEF || kind == BtfKind.FUNC
                    ? btf.type(id).name()
                    : "";
            if (kind == BtfKind.TYPEDEF && name.startsWith("btf_trace_")) {
                sites.add(Site.of(ProgramType.TRACING, AttachType.TRACE_RAW_TP, btf, id));
            } else if (kind == BtfKind.FUNC && name.startsWith("bpf_lsm_")) {
                sites.add(Site.of(ProgramType.LSM, AttachType.LSM_MAC, btf, id));
            } else if (kind == BtfKind.FUNC
                    && name.startsWith("bpf_iter_")
                    && btf.find(name.replaceFirst("iter_", "iter__"), BtfKind.STRUCT)
                            .isPresent()) {
                sites.add(Site.of(ProgramType.TRACING, AttachType.TRACE_ITER, btf, id));
            }
        }
        for (String struct :
                List.of("tcp_congestion_ops", "bpf_dummy_ops", "sched_ext_ops", "Qdisc_ops", "hid_bpf_ops")) {
            sites.addAll(Site.members(btf, struct));
        }
        return sites;
    }

    /** Numbers around each bound, and nothing at all, as every site's result. */
    static void returns(Bench bench) {
        for (Site site : bench.sites()) {
            for (String line : List.of(
                    "r0 = -4096", "r0 = -1", "w0 = -1", "r0 = 0", "r0 = 1", "r0 = 2", "r0 = 3", "r0 = 4", "r1 = 0")) {
                if (bench.picks()) {
                    bench.loadWhole(site, line, Code.of(line, "exit"));
                }
            }
        }
    }
}
