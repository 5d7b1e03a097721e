package dev.bpftwin.explain;

import dev.bpftwin.explain.Trace.Visit;
import dev.bpftwin.kernel.Rejection.Site;
import dev.bpftwin.kernel.RejectionKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the earlier events on a path that the kernel's words leave out: a release, a lock, an index's source. */
final class History {
    private static final Pattern MOVES_PACKET = Pattern.compile(
            "bpf_(skb_(store_bytes|pull_data|change_(head|tail|proto)|adjust_room|vlan_\\w+)|xdp_(adjust_\\w+|pull_data)"
                    + "|l[34]_csum_replace|clone_redirect|msg_\\w+_data|lwt_\\w+|store_hdr_opt|dynptr_write|tail_call)");
    private static final Pattern RELEASES =
            Pattern.compile("bpf_\\w*(_release|_submit|_discard|_drop|_put_|_destroy|kptr_xchg)\\w*");
    private static final Pattern CREATES_ON_STACK =
            Pattern.compile("bpf_(dynptr_(from_\\w+|clone)|ringbuf_reserve_dynptr|iter_\\w+_new)");
    private static final Pattern OPENS = Pattern.compile("bpf_(\\w*_lock(_irqsave)?|preempt_disable|local_irq_save)");
    private static final Pattern CLOSES = Pattern.compile("bpf_(\\w*_unlock\\w*|preempt_enable|local_irq_restore)");
    private static final Pattern POINTER = Pattern.compile("(?!scalar|inv|fp|P?-?\\d)\\w+.*");
    private static final Pattern MAKES_NUMBER = Pattern.compile("w\\d .*|r\\d -= r\\d");
    private static final Pattern ADDS_REGISTER = Pattern.compile("r(\\d) [+-]= r(\\d)");
    private static final Pattern SLOT = Pattern.compile("fp-(\\d{1,3})");
    private static final Pattern UNREADABLE_SLOT = Pattern.compile("read from stack.* off -(\\d{1,3})\\+\\d");
    private static final Pattern ACQUIRED_AT = Pattern.compile("alloc_insn=(\\d{1,9})");
    private static final int MAX_REFERENCES = 3;

    private final Trace trace;
    private final Visit fault;
    private final List<Remark> remarks = new ArrayList<>();
    private final StringBuilder conclusions = new StringBuilder();

    /** A note of the diagnostic. */
    record Remark(String text, Optional<Site> site) {}

    /**
     * What was found.
     *
     * @param conclusions phrases in angle brackets, by which {@code advice.txt} chooses
     */
    record Story(String conclusions, List<Remark> remarks) {
        static final Story NONE = new Story("", List.of());
    }

    private History(Trace trace, Visit fault) {
        this.trace = trace;
        this.fault = fault;
    }

    static Story of(Trace trace, Visit fault, Optional<RejectionKind> kind, String message, OptionalInt register) {
        History history = new History(trace, fault);
        history.findAcquisitions(message);
        if (message.matches("(?s).*(mem access '|type=)(scalar|inv)\\b.*")) {
            register.ifPresent(history::findInvalidation);
        }
        if (kind.isPresent()) {
            switch (kind.get()) {
                case LOCKING, SLEEPING -> history.findOpenSection();
                case DYNPTR, ITERATOR -> history.findStackObject();
                case UNINITIALIZED_STACK -> history.findOpaqueSlot(message);
                case MAP_VALUE_ACCESS, PACKET_ACCESS, STACK_ACCESS, MEMORY_ACCESS, MISALIGNED, POINTER_ARITHMETIC ->
                    register.ifPresent(history::findOffset);
                default -> {}
            }
        }
        trace.globalFunction()
                .ifPresent(name -> history.remarks.add(new Remark(
                        name + " is a global function, so it is checked alone: a number that it takes may be any, and a"
                                + " pointer null. A static function is checked with what its callers pass.",
                        Optional.empty())));
        return new Story(history.conclusions.toString(), List.copyOf(history.remarks));
    }

    private void findAcquisitions(String message) {
        ACQUIRED_AT.matcher(message).results().limit(MAX_REFERENCES).forEach(found -> {
            int index = Integer.parseInt(found.group(1));
            latest(visit -> visit.site().index() == index && visit.isCall()).ifPresent(call -> {
                conclude("acquired by " + call.callee());
                remark("the reference comes from here", call);
            });
        });
    }

    /** The log does not say when a pointer turns into a number, so this looks for a call that can do that. */
    private void findInvalidation(int register) {
        if (trace.value(fault, register).filter(value -> value.matches("P?0")).isPresent()) {
            return;
        }
        for (Visit step : trace.origin(fault, register)) {
            if (MAKES_NUMBER.matcher(step.assembly()).matches()) {
                return;
            }
            String value = step.result().orElse("");
            if (!POINTER.matcher(value).matches()) {
                continue;
            }
            boolean isPacket = value.startsWith("pkt");
            boolean isSlice = value.matches("(rdonly_)?mem.*");
            boolean mayBeInPacket =
                    isPacket || (isSlice && latest(History::makesPacketDynptr).isPresent());
            Optional<Visit> moved = firstAfter(step, visit -> mayBeInPacket && calls(visit, MOVES_PACKET));
            Optional<Visit> ended = firstAfter(
                    step,
                    visit -> !isPacket
                            && !value.matches("(map_|ctx).*")
                            && (calls(visit, RELEASES)
                                    || calls(visit, CLOSES)
                                    || (isSlice && calls(visit, CREATES_ON_STACK))));
            if (moved.isEmpty() && ended.isEmpty() && mayBeInPacket) {
                moved = firstAfter(step, this::callsGlobalFunction);
            }
            if (moved.isPresent()) {
                String callee = moved.get().callee();
                conclude("moved by " + (callee.isEmpty() ? "a global function" : callee));
                remark("the packet may move here", moved.get());
            } else if (ended.isPresent()) {
                conclude("ended by " + ended.get().callee());
                remark("it stops being a pointer here", ended.get());
            }
            return;
        }
    }

    private static boolean makesPacketDynptr(Visit visit) {
        return visit.callee().matches("bpf_dynptr_from_(skb|xdp).*");
    }

    private boolean callsGlobalFunction(Visit visit) {
        return visit.assembly().startsWith("call pc")
                && trace.path().get(visit.position() + 1).depth() == visit.depth();
    }

    private void findOffset(int register) {
        for (Visit step : trace.origin(fault, register)) {
            Matcher added = ADDS_REGISTER.matcher(step.assembly());
            if (!added.matches()) {
                continue;
            }
            int left = Integer.parseInt(added.group(1));
            boolean leftIsPointer = trace.value(step, left)
                    .filter(value ->
                            value.startsWith("fp") || POINTER.matcher(value).matches())
                    .isPresent();
            List<Visit> origin = trace.origin(step, Integer.parseInt(added.group(2)));
            if (leftIsPointer && !origin.isEmpty()) {
                String what = trace.value(step, Integer.parseInt(added.group(2)))
                        .flatMap(Values::describe)
                        .map(words -> ", " + words + ",")
                        .orElse("");
                remark("the offset" + what + " comes from here", origin.get(origin.size() - 1));
            }
            return;
        }
    }

    private void findOpenSection() {
        List<Visit> open = new ArrayList<>();
        for (Visit visit : trace.path().subList(0, fault.position())) {
            if (calls(visit, OPENS)) {
                open.add(visit);
            } else if (calls(visit, CLOSES) && !open.isEmpty()) {
                open.remove(open.size() - 1);
            }
        }
        if (!open.isEmpty()) {
            remark("the last lock or critical section begins here", open.get(open.size() - 1));
        }
    }

    /** Finds where the dynptr or iterator that a call is given began, and ended. */
    private void findStackObject() {
        List<String> arguments = Stream.of(1, 2, 3, 4)
                .flatMap(register -> trace.value(fault, register).stream())
                .filter(value -> fault.isCall() && SLOT.matcher(value).matches())
                .toList();
        for (String slot : arguments) {
            Optional<Visit> created = creation(slot);
            if (created.isPresent()) {
                remark("it is initialised here", created.get());
                boolean isDynptr = created.get().callee().contains("dynptr");
                firstAfter(created.get(), visit -> ends(visit, slot, isDynptr))
                        .ifPresent(end -> remark("it ends here", end));
                return;
            }
        }
    }

    private boolean ends(Visit visit, String slot, boolean isDynptr) {
        if (visit.isCall()) {
            return calls(visit, RELEASES) && trace.value(visit, 1).equals(Optional.of(slot));
        }
        String upperHalf = "fp-" + (Integer.parseInt(slot.substring(3)) - 8);
        return visit.assembly().startsWith("*")
                && (visit.values().containsKey(slot)
                        || (isDynptr && visit.values().containsKey(upperHalf)));
    }

    private void findOpaqueSlot(String message) {
        Matcher unreadable = UNREADABLE_SLOT.matcher(message);
        if (!unreadable.find()) {
            return;
        }
        int depth = (Integer.parseInt(unreadable.group(1)) + 7) / 8 * 8;
        creation("fp-" + depth)
                .or(() -> creation("fp-" + (depth + 8))
                        .filter(call -> call.callee().contains("dynptr")))
                .filter(call ->
                        firstAfter(call, visit -> calls(visit, RELEASES)).isEmpty())
                .ifPresent(call -> {
                    conclude(call.callee().contains("dynptr") ? "opaque dynptr" : "opaque iterator");
                    remark("it is initialised here", call);
                });
    }

    private Optional<Visit> creation(String slot) {
        return latest(
                visit -> visit.depth() == fault.depth() && calls(visit, CREATES_ON_STACK) && holdsObject(visit, slot));
    }

    private static boolean holdsObject(Visit visit, String slot) {
        return visit.values().getOrDefault(slot, "").matches("(dynptr|iter)_.*");
    }

    private static boolean calls(Visit visit, Pattern names) {
        return visit.isCall() && names.matcher(visit.callee()).matches();
    }

    private Optional<Visit> latest(Predicate<Visit> wanted) {
        return trace.path().subList(0, fault.position()).stream().filter(wanted).reduce((earlier, later) -> later);
    }

    private Optional<Visit> firstAfter(Visit start, Predicate<Visit> wanted) {
        return trace.path().subList(start.position() + 1, fault.position()).stream()
                .filter(wanted)
                .findFirst();
    }

    private void conclude(String phrase) {
        conclusions.append('<').append(phrase).append('>');
    }

    private void remark(String text, Visit visit) {
        remarks.add(new Remark(text, Optional.of(visit.site())));
    }
}
