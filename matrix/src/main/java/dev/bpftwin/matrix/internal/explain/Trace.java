package dev.bpftwin.matrix.internal.explain;

import dev.bpftwin.kernel.Rejection.Cost;
import dev.bpftwin.kernel.Rejection.Site;
import dev.bpftwin.kernel.SourceLine;
import dev.bpftwin.log.LogLine;
import dev.bpftwin.log.VerifierLog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a log shows of the verifier's walk: the path that ends at its last instruction, and how often it saw each. */
final class Trace {
    private static final int MAX_ORIGINS = 8;
    private static final Pattern RESUMED = Pattern.compile("from (\\d{1,9}) to \\d+(?! ?: safe)");
    private static final Pattern ASSIGNS = Pattern.compile("[rw](\\d+) (\\S*=) (.*)");
    private static final Pattern REGISTER = Pattern.compile("(?:\\(s\\d+\\))?[rw](\\d+)");
    private static final Pattern STACK_SLOT = Pattern.compile("\\*\\([us]\\d+ \\*\\)\\(r10 (-\\d+)\\)");
    private static final Pattern JUMP = Pattern.compile("gotol? pc([+-]\\d{1,9})$");

    private final List<Visit> path = new ArrayList<>();
    private final Map<Integer, Site> sites = new TreeMap<>();
    private final Map<Integer, Integer> visits = new HashMap<>();

    /** An instruction, with the values that the log prints between it and the next. */
    private record Visit(Site site, String assembly, Map<String, String> values) {}

    Trace(VerifierLog log) {
        Optional<SourceLine> source = Optional.empty();
        boolean sourceIsFresh = false;
        for (LogLine line : log.lines()) {
            if (line instanceof LogLine.Source given) {
                source = Optional.of(given.source());
                sourceIsFresh = true;
            } else if (line instanceof LogLine.Instruction insn) {
                Site site = new Site(insn.index(), insn.assembly(), source);
                if (sourceIsFresh || !sites.containsKey(insn.index())) {
                    sites.put(insn.index(), site);
                }
                sourceIsFresh = false;
                visits.merge(insn.index(), 1, Integer::sum);
                path.add(new Visit(
                        sites.getOrDefault(insn.index(), site), insn.assembly(), new HashMap<>(insn.values())));
            } else if (line instanceof LogLine.State state) {
                resume(state);
            }
        }
    }

    /** At level 2 the log goes back to an earlier branch, and what came after that is not on the new path. */
    private void resume(LogLine.State state) {
        Matcher resumed = RESUMED.matcher(state.text());
        if (resumed.lookingAt()) {
            int branch = Integer.parseInt(resumed.group(1));
            int keep = path.size();
            while (keep > 0 && path.get(keep - 1).site().index() != branch) {
                keep--;
            }
            path.subList(keep, path.size()).clear();
        }
        if (!path.isEmpty()) {
            path.get(path.size() - 1).values().putAll(state.values());
        }
    }

    Optional<Site> last() {
        return path.isEmpty()
                ? Optional.empty()
                : Optional.of(path.get(path.size() - 1).site());
    }

    /** Returns what a register holds at the last instruction, if the log has said so since it was set. */
    Optional<String> value(int register) {
        for (int i = path.size() - 1; i >= 0; i--) {
            Visit visit = path.get(i);
            String value = visit.values().get("R" + register);
            boolean ran = i < path.size() - 1;
            if (value != null || (ran && sets(visit.assembly(), register))) {
                return Optional.ofNullable(value);
            }
        }
        return Optional.empty();
    }

    private static boolean sets(String assembly, int register) {
        Matcher assigns = ASSIGNS.matcher(assembly);
        return assigns.matches()
                ? assigns.group(1).equals(Integer.toString(register))
                : isCall(assembly) && register <= 5;
    }

    private static boolean isCall(String assembly) {
        return assembly.startsWith("call ") && !assembly.startsWith("call pc");
    }

    /** Follows a register back through arithmetic, copies and the stack, latest instruction first. */
    List<Site> origin(int register) {
        List<Site> origin = new ArrayList<>();
        int wanted = register;
        String slot = "";
        for (int i = path.size() - 2; i >= 0 && origin.size() < MAX_ORIGINS; i--) {
            String assembly = path.get(i).assembly();
            Matcher stored = STACK_SLOT.matcher(assembly);
            if (slot.isEmpty()
                    ? !sets(assembly, wanted)
                    : !(stored.lookingAt() && stored.group(1).equals(slot))) {
                continue;
            }
            origin.add(path.get(i).site());
            Matcher assigns = ASSIGNS.matcher(assembly);
            if (assigns.matches() && !assigns.group(2).equals("=")) {
                continue;
            }
            String from = assembly.substring(assembly.indexOf("= ") + 1).strip();
            Matcher copied = REGISTER.matcher(from);
            Matcher filled = STACK_SLOT.matcher(from);
            if (copied.matches() && copied.group(1).length() <= 2) {
                wanted = Integer.parseInt(copied.group(1));
                slot = "";
            } else if (filled.matches()) {
                slot = filled.group(1);
            } else {
                break;
            }
        }
        return origin;
    }

    List<Cost> costs() {
        List<Cost> costs = new ArrayList<>();
        sites.forEach((index, site) -> {
            Matcher jump = JUMP.matcher(site.text());
            int target = jump.find() ? index + 1 + Integer.parseInt(jump.group(1)) : Integer.MAX_VALUE;
            costs.add(new Cost(
                    site,
                    visits.getOrDefault(index, 0),
                    target <= index ? OptionalInt.of(target) : OptionalInt.empty()));
        });
        return costs;
    }
}
