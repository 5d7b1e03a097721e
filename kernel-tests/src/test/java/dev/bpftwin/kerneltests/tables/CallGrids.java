package dev.bpftwin.kerneltests.tables;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.MapType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Calls of helpers and kfuncs. The real kernel's answers steer the search, never the model's tables. */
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
    static void helpers(Twins twins) {
        for (Site site : twins.sites()) {
            for (int id = 0; id <= Helper.values().length; id++) {
                if (twins.picks()) {
                    twins.compare(site, "helper " + id, Code.call(id));
                }
            }
        }
    }

    /** Every kfunc from every site. */
    static void kfuncs(Twins twins) {
        for (int id : kfuncIds(twins)) {
            for (Site site : twins.sites()) {
                twins.compare(site, twins.types().type(id).name(), Code.kfunc(id));
            }
        }
    }

    /** Every helper with many kinds of value in each argument, from three types of program. */
    static void helperArguments(Twins twins) {
        for (Helper helper : Helper.values()) {
            if (twins.picks()) {
                explore(twins, helper.functionName(), Code.call(helper.number()), 3);
            }
        }
    }

    /** Every kfunc with many kinds of value in each argument. */
    static void kfuncArguments(Twins twins) {
        for (int id : kfuncIds(twins)) {
            explore(twins, twins.types().type(id).name(), Code.kfunc(id), 1);
        }
    }

    /** Returns the sample of the kfuncs. Where the kernel's BTF does not tag them, the kernel itself is asked. */
    private static List<Integer> kfuncIds(Twins twins) {
        Btf btf = twins.types();
        boolean tagged = !btf.idsNamed("bpf_kfunc").isEmpty();
        List<Integer> ids = new ArrayList<>();
        for (int id = 1; id < btf.typeCount(); id++) {
            if (tagged) {
                if (btf.kind(id) == BtfKind.DECL_TAG
                        && btf.type(id) instanceof BtfType.DeclTag tag
                        && tag.name().equals("bpf_kfunc")
                        && twins.picks()) {
                    ids.add(tag.target());
                }
            } else if (btf.kind(id) == BtfKind.FUNC
                    && LIKE_A_KFUNC.matcher(btf.type(id).name()).matches()
                    && twins.picks()
                    && isCallable(twins, id)) {
                ids.add(id);
            }
        }
        return ids;
    }

    private static boolean isCallable(Twins twins, int function) {
        String name = twins.types().type(function).name();
        return twins.sites().stream()
                .filter(site -> RICH_IN_KFUNCS.matcher(site.name()).matches())
                .anyMatch(site -> isAvailable(twins, site, name, Code.kfunc(function)));
    }

    private static boolean isAvailable(Twins twins, Site site, String name, Code call) {
        String log = twins.compare(site, name, call).log();
        return log.contains("(85) call") && !UNAVAILABLE.matcher(log).find();
    }

    /** Explores a call from sites of so many program types that have it. */
    private static void explore(Twins twins, String name, Code call, int most) {
        List<Site> sites = twins.sites();
        Set<String> families = new HashSet<>();
        for (int i = 0; i < sites.size() && families.size() < most; i++) {
            // Hooks come last in the list and offer the most kinds of value, so start there.
            Site site = sites.get(i % 2 == 0 ? sites.size() - 1 - i / 2 : i / 2);
            if (!families.contains(site.type().name()) && isAvailable(twins, site, name, call)) {
                families.add(site.type().name());
                exploreArguments(twins, site, name, call);
            }
        }
    }

    private static void exploreArguments(Twins twins, Site site, String name, Code call) {
        Code chosen = Code.of("r6 = r1", "r7 = 0");
        Code task = Code.call(Helper.GET_CURRENT_TASK_BTF.number());
        if (twins.compare(site, "task", task).accepted()) {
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
            Map<String, Code> values = values(twins, register);
            boolean wantsMap = false;
            for (Map.Entry<String, Code> value : values.entrySet()) {
                if (value.getKey().startsWith("map ") && !wantsMap) {
                    continue;
                }
                Twins.Answer answer = twins.compare(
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
    static void maps(Twins twins) {
        for (Helper helper : Helper.values()) {
            if (twins.picks()) {
                for (Site site : sitesWithMap(twins, helper)) {
                    for (int map = 0; map < twins.maps().size(); map++) {
                        fitAround(twins, site, helper, map);
                    }
                }
            }
        }
    }

    private static List<Site> sitesWithMap(Twins twins, Helper helper) {
        boolean generic = helper == Helper.MAP_UPDATE_ELEM || helper == Helper.MAP_DELETE_ELEM;
        List<Site> sites = new ArrayList<>();
        if (helper.name()
                .matches(".*(MAP|HASH$|HASH_UP|STORAGE|RINGBUF|OUTPUT|_EVENT_|STACKID|UNDER|TAIL_CALL|SELECT).*")) {
            for (Site site : twins.sites()) {
                boolean wanted = sites.isEmpty() || (generic && site.name().matches("[A-Z_]+|.*iter_tcp"));
                if (wanted && isAvailable(twins, site, helper.name(), Code.call(helper.number()))) {
                    sites.add(site);
                }
            }
        }
        return sites;
    }

    /** Mends the argument that the kernel blames, until it blames none or nothing helps. */
    private static void fitAround(Twins twins, Site site, Helper helper, int map) {
        int[] choice = new int[ARGUMENTS + 1];
        List<String> kinds = List.of("map", "ctx", "stack", "zero", "eight");
        while (true) {
            Code code = Code.of("r6 = r1", "r0 = 0", "*(u64 *)(r10 -48) = r0");
            for (int register = 1; register <= ARGUMENTS; register++) {
                String kind = kinds.get(choice[register]);
                code = code.then(kind.equals("map") ? Code.map(register, map) : simple(kind, register));
            }
            Twins.Answer answer =
                    twins.compare(site, helper + " " + twins.maps().get(map), code.then(Code.call(helper.number())));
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

    private static Map<String, Code> values(Twins twins, int register) {
        Map<String, Code> values = new LinkedHashMap<>();
        for (String kind : List.of("eight", "stack", "ctx", "task", "zero", "unknown", "unwritten")) {
            values.put(kind, simple(kind, register));
        }
        values.put("value", Code.mapValue(register, twins.maps().indexOf(MapType.ARRAY)));
        for (MapType type : List.of(MapType.HASH, MapType.RINGBUF, MapType.TASK_STORAGE)) {
            values.put(
                    "map " + type, Code.map(register, Math.max(0, twins.maps().indexOf(type))));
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
