package dev.bpftwin.explain;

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
    private static final Pattern GLOBAL = Pattern.compile("Validating (\\w+)\\(\\) func#");
    private static final Pattern ASSIGNS = Pattern.compile("[rw](\\d{1,2}) (\\S*=) (.*)");
    private static final Pattern REGISTER = Pattern.compile("(?:\\(s\\d+\\))?[rw](\\d{1,2})");
    private static final Pattern STACK_SLOT = Pattern.compile("\\*\\([us]\\d+ \\*\\)\\(r10 (-\\d+)\\)");
    private static final Pattern JUMP = Pattern.compile("gotol? pc([+-]\\d{1,9})$");
    private static final Pattern CALL = Pattern.compile("call (\\w+)#.*");

    private final List<Visit> path = new ArrayList<>();
    private final Map<Integer, Site> sites = new TreeMap<>();
    private final Map<Integer, Integer> visits = new HashMap<>();
    private Optional<String> globalFunction = Optional.empty();

    /**
     * An instruction on the path.
     *
     * @param position its place on the path
     * @param depth how many calls deep it is, from where the log starts
     * @param values what the log prints between it and the next
     */
    record Visit(int position, int depth, Site site, Map<String, String> values) {
        String assembly() {
            return site.text();
        }

        boolean isCall() {
            return assembly().startsWith("call ");
        }

        /** Returns the helper or kfunc that it calls, or an empty string. */
        String callee() {
            Matcher call = CALL.matcher(assembly());
            return call.matches() ? call.group(1) : "";
        }

        /** Returns the value that it gives to a register, if the log prints it. */
        Optional<String> result() {
            Matcher assigns = ASSIGNS.matcher(assembly());
            return assigns.matches() || isCall()
                    ? Optional.ofNullable(values.get(isCall() ? "R0" : "R" + assigns.group(1)))
                    : Optional.empty();
        }

        boolean sets(int register) {
            Matcher assigns = ASSIGNS.matcher(assembly());
            return assigns.matches() ? Integer.parseInt(assigns.group(1)) == register : isCall() && register <= 5;
        }
    }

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
                        path.size(),
                        depthAt(insn.index()),
                        sites.getOrDefault(insn.index(), site),
                        new HashMap<>(insn.values())));
            } else if (line instanceof LogLine.State state) {
                resume(state);
            } else {
                startIfGlobal(line.text());
            }
        }
    }

    private int depthAt(int index) {
        if (path.isEmpty()) {
            return 0;
        }
        Visit before = path.get(path.size() - 1);
        if (before.assembly().equals("exit")) {
            return before.depth() - 1;
        }
        return before.depth() + (before.isCall() && index != before.site().index() + 1 ? 1 : 0);
    }

    private void startIfGlobal(String text) {
        Matcher global = GLOBAL.matcher(text);
        if (global.lookingAt()) {
            globalFunction = Optional.of(global.group(1));
            path.clear();
        } else if (text.contains(" is safe for any args")) {
            globalFunction = Optional.empty();
            path.clear();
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

    List<Visit> path() {
        return path;
    }

    Optional<Visit> last() {
        return path.isEmpty() ? Optional.empty() : Optional.of(path.get(path.size() - 1));
    }

    /** Returns the global function that the path starts in, if it does not start with the program. */
    Optional<String> globalFunction() {
        return globalFunction;
    }

    /** Returns what a register holds before a visit, if the log has said so since it was set. */
    Optional<String> value(Visit at, int register) {
        for (int i = at.position() - 1; i >= 0; i--) {
            Visit visit = path.get(i);
            boolean returned =
                    visit.depth() == at.depth() + 1 && visit.assembly().equals("exit");
            if (visit.depth() > at.depth() && !returned) {
                continue;
            }
            String value = visit.values().get("R" + register);
            if (value != null || visit.sets(register) || visit.depth() < at.depth()) {
                return Optional.ofNullable(value);
            }
        }
        return Optional.empty();
    }

    /** Follows a register back from a visit through arithmetic, copies, calls and the stack, latest first. */
    List<Visit> origin(Visit at, int register) {
        List<Visit> origin = new ArrayList<>();
        int wanted = register;
        int depth = at.depth();
        String slot = "";
        for (int i = at.position() - 1; i >= 0 && origin.size() < MAX_ORIGINS; i--) {
            Visit visit = path.get(i);
            String assembly = visit.assembly();
            if (visit.depth() > depth) {
                depth = slot.isEmpty() && wanted == 0 ? visit.depth() : depth;
                continue;
            }
            if (visit.depth() < depth) {
                depth = visit.depth();
                if (!slot.isEmpty() || wanted > 5) {
                    break;
                } else if (visit.callee().isEmpty()) {
                    continue;
                }
            }
            Matcher stored = STACK_SLOT.matcher(assembly);
            if (slot.isEmpty()
                    ? !visit.sets(wanted)
                    : !(stored.lookingAt() && stored.group(1).equals(slot))) {
                continue;
            }
            origin.add(visit);
            Matcher assigns = ASSIGNS.matcher(assembly);
            if (assigns.matches() && !assigns.group(2).equals("=")) {
                continue;
            }
            String from = assembly.substring(assembly.indexOf("= ") + 1).strip();
            Matcher copied = REGISTER.matcher(from);
            Matcher filled = STACK_SLOT.matcher(from);
            if (copied.matches()) {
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
