package dev.bpftwin.suite.grids;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.witnesses.internal.script.Answer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Calls of helpers and kfuncs. The answers steer the search, never the model's tables. */
final class CallGrids {
    private static final int ARGUMENTS = 5;
    private static final Pattern BLAME = Pattern.compile("\\bR([1-5])\\b(?![=_])|args?#([0-4])");
    private static final Pattern UNAVAILABLE =
            Pattern.compile("unknown func|invalid func|cannot use helper|is not allowed|might sleep|is sleepable but");
    private static final Pattern LIKE_A_KFUNC = Pattern.compile(
            "(bpf|scx_bpf|hid_bpf|cubictcp|tcp_reno|cgroup_rstat)_.*|tcp_slow_start|tcp_cong_avoid_ai|crash_kexec");
    private static final Pattern RICH_IN_KFUNCS =
            Pattern.compile("SCHED_CLS|XDP/XDP|SYSCALL.*|.*iter_tcp|LSM_MAC.*open.*"
                    + "|.*cong_avoid|.*KPROBE_SESSION|.*INET4_CONNECT");

    private CallGrids() {}

    /** Every helper number from every site. */
    static void helpers(Bench bench) {
        for (Site site : bench.sites()) {
            for (int id = 0; id <= Helper.values().length; id++) {
                if (bench.picks()) {
                    bench.load(site, "helper " + id, Code.call(id));
                }
            }
        }
    }

    /** Every kfunc from every site. */
    static void kfuncs(Bench bench) {
        for (int id : kfuncIds(bench)) {
            for (Site site : bench.sites()) {
                bench.load(site, bench.types().type(id).name(), Code.kfunc(id));
            }
        }
    }

    /** Every helper with many kinds of value in each argument, from three types of program. */
    static void helperArguments(Bench bench) {
        for (Helper helper : Helper.values()) {
            if (bench.picks()) {
                explore(bench, helper.functionName(), Code.call(helper.number()), 3);
            }
        }
    }

    /** Every kfunc with many kinds of value in each argument. */
    static void kfuncArguments(Bench bench) {
        for (int id : kfuncIds(bench)) {
            explore(bench, bench.types().type(id).name(), Code.kfunc(id), 1);
        }
    }

    /** Returns the sample of the kfuncs. Where the kernel's BTF does not tag them, the kernel itself is asked. */
    private static List<Integer> kfuncIds(Bench bench) {
        Btf btf = bench.types();
        boolean tagged = !btf.idsNamed("bpf_kfunc").isEmpty();
        List<Integer> ids = new ArrayList<>();
        for (int id = 1; id < btf.typeCount(); id++) {
            if (tagged) {
                if (btf.kind(id) == BtfKind.DECL_TAG
                        && btf.type(id) instanceof BtfType.DeclTag tag
                        && tag.name().equals("bpf_kfunc")
                        && bench.picks()) {
                    ids.add(tag.target());
                }
            } else if (btf.kind(id) == BtfKind.FUNC
                    && LIKE_A_KFUNC.matcher(btf.type(id).name()).matches()
                    && bench.picks()
                    && isCallable(bench, id)) {
                ids.add(id);
            }
        }
        return ids;
    }

    private static boolean isCallable(Bench bench, int function) {
        String name = bench.types().type(function).name();
        return bench.sites().stream()
                .filter(site -> RICH_IN_KFUNCS.matcher(site.name()).matches())
                .anyMatch(site -> isAvailable(bench, site, name, Code.kfunc(function)));
    }

    private static boolean isAvailable(Bench bench, Site site, String name, Code call) {
        String log = bench.load(site, name, call).log();
        return log.contains("(85) call") && !UNAVAILABLE.matcher(log).find();
    }

    /** Explores a call from sites of so many program types that have it. */
    private static void explore(Bench bench, String name, Code call, int most) {
        List<Site> sites = bench.sites();
        Set<String> families = new HashSet<>();
        for (int i = 0; i < sites.size() && families.size() < most; i++) {
            // Hooks come last in the list and offer the most kinds of value, so start there.
            Site site = sites.get(i % 2 == 0 ? sites.size() - 1 - i / 2 : i / 2);
            if (!families.contains(site.type().name()) && isAvailable(bench, site, name, call)) {
                families.add(site.type().name());
                exploreArguments(bench, site, name, call);
            }
        }
    }

    private static void exploreArguments(Bench bench, Site site, String name, Code call) {
        Code chosen = Code.of("r6 = r1", "r7 = 0");
        Code task = Code.call(Helper.GET_CURRENT_TASK_BTF.number());
        if (bench.load(site, "task", task).accepted()) {
            chosen = chosen.then(task).then("r7 = r0");
        }
        // A call leaves the argument registers unreadable, which shows how far the kernel got.
        chosen = chosen.then(Code.call(Helper.KTIME_GET_NS.number()));
        for (int slot = 8; slot <= 48; slot += 8) {
            chosen = chosen.then("*(u64 *)(r10 -" + slot + ") = r0");
        }
        String story = name;
        for (int register = 1; register <= ARGUMENTS; register++) {
            String best = null;
            int furthest = register;
            Map<String, Code> values = values(bench, register);
            if (name.startsWith("bpf_wq_")) {
                // A map value without special fields, taken for a workqueue, crashes some kernels.
                values.remove("value");
            }
            boolean wantsMap = false;
            for (Map.Entry<String, Code> value : values.entrySet()) {
                if (value.getKey().startsWith("map ") && !wantsMap) {
                    continue;
                }
                Answer answer = bench.load(
                        site,
                        story + " " + value.getKey(),
                        chosen.then(value.getValue()).then(call));
                wantsMap |= answer.log().contains("expected=map_ptr");
                int reached = answer.accepted() ? ARGUMENTS + 2 : blamed(answer.log());
                if (reached > furthest) {
                    furthest = reached;
                    best = value.getKey();
                }
            }
            if (best == null || furthest > ARGUMENTS) {
                return;
            }
            chosen = chosen.then(values.get(best));
            story += " " + best;
        }
    }

    /** Every helper that takes a map, with every type of map. */
    static void maps(Bench bench) {
        for (Helper helper : Helper.values()) {
            if (bench.picks()) {
                for (Site site : sitesWithMap(bench, helper)) {
                    for (int map = 0; map < bench.maps().size(); map++) {
                        fitAround(bench, site, helper, map);
                    }
                }
            }
        }
    }

    private static List<Site> sitesWithMap(Bench bench, Helper helper) {
        boolean generic = helper == Helper.MAP_UPDATE_ELEM || helper == Helper.MAP_DELETE_ELEM;
        List<Site> sites = new ArrayList<>();
        if (helper.name()
                .matches(".*(MAP|HASH$|HASH_UP|STORAGE|RINGBUF|OUTPUT|_EVENT_|STACKID|UNDER|TAIL_CALL|SELECT).*")) {
            for (Site site : bench.sites()) {
                boolean wanted = sites.isEmpty() || (generic && site.name().matches("[A-Z_]+|.*iter_tcp"));
                if (wanted && isAvailable(bench, site, helper.name(), Code.call(helper.number()))) {
                    sites.add(site);
                }
            }
        }
        return sites;
    }

    /** Mends the argument that the kernel blames, until it blames none or nothing helps. */
    private static void fitAround(Bench bench, Site site, Helper helper, int map) {
        int[] choice = new int[ARGUMENTS + 1];
        List<String> kinds = List.of("map", "ctx", "stack", "zero", "eight");
        while (true) {
            Code code = Code.of("r6 = r1", "r0 = 0", "*(u64 *)(r10 -48) = r0");
            for (int register = 1; register <= ARGUMENTS; register++) {
                String kind = kinds.get(choice[register]);
                code = code.then(kind.equals("map") ? Code.map(register, map) : simple(kind, register));
            }
            Answer answer =
                    bench.load(site, helper + " " + bench.maps().get(map), code.then(Code.call(helper.number())));
            int blamed = blamed(answer.log());
            if (answer.accepted() || blamed > ARGUMENTS || ++choice[blamed] == kinds.size()) {
                return;
            }
        }
    }

    /** Returns the register that the kernel's complaint is about, or one past the last. */
    private static int blamed(String log) {
        Matcher blame = BLAME.matcher(log.substring(log.lastIndexOf("(85) call") + 1));
        if (!blame.find()) {
            return ARGUMENTS + 1;
        }
        return blame.group(1) != null ? Integer.parseInt(blame.group(1)) : Integer.parseInt(blame.group(2)) + 1;
    }

    private static Map<String, Code> values(Bench bench, int register) {
        Map<String, Code> values = new LinkedHashMap<>();
        for (String kind : List.of("eight", "stack", "ctx", "task", "zero", "unknown", "unwritten")) {
            values.put(kind, simple(kind, register));
        }
        values.put("value", Code.mapValue(register, bench.maps().indexOf(MapType.ARRAY)));
        for (MapType type : List.of(MapType.HASH, MapType.RINGBUF, MapType.TASK_STORAGE)) {
            values.put(
                    "map " + type, Code.map(register, Math.max(0, bench.maps().indexOf(type))));
        }
        return values;
    }

    private static Code simple(String kind, int register) {
        String r = "r" + register;
        return switch (kind) {
            case "zero" -> Code.of(r + " = 0");
            case "eight" -> Code.of(r + " = 8");
            case "ctx" -> Code.of(r + " = r6");
            case "task" -> Code.of(r + " = r7");
            case "unknown" -> Code.of(r + " = r0");
            case "stack" -> Code.of(r + " = r10", r + " += -48");
            default -> Code.of(r + " = r10", r + " += -127");
        };
    }
}
