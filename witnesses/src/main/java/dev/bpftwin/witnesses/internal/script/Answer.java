package dev.bpftwin.witnesses.internal.script;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.log.LogDifference;
import dev.bpftwin.log.VerifierLog;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a kernel or a model said.
 *
 * @param result {@link #ACCEPTED}, {@link #UNDECIDED}, {@link #ABSENT}, or the name of an errno
 * @param log the log, without what differs between two runs on one kernel
 */
public record Answer(String name, String result, String log) {
    public static final String ACCEPTED = "accepted";
    public static final String UNDECIDED = "undecided";
    /** The kernel's types lack a name that the program needs, so it was not asked. */
    public static final String ABSENT = "absent";

    /** The model does not know this one number: docs/model.md lists it among the known differences. */
    private static final Pattern JIT_POSITION = Pattern.compile("(No program to jit at insn )\\d+");

    public static Answer of(String name, Outcome outcome) {
        String log = LogDifference.comparable(outcome.log().text()).collect(Collectors.joining("\n"));
        return switch (outcome.verdict()) {
            case ACCEPTED -> new Answer(name, ACCEPTED, log);
            case REJECTED ->
                new Answer(
                        name,
                        Errno.name(outcome.errno()),
                        JIT_POSITION.matcher(log).replaceFirst("$1N"));
            case UNDECIDED ->
                new Answer(name, UNDECIDED, outcome.undecidedReason().orElseThrow());
        };
    }

    public boolean accepted() {
        return result.equals(ACCEPTED);
    }

    /** Returns the words of a refusal. The rest of a log quotes the source. */
    public String complaint() {
        return accepted() ? "" : VerifierLog.parse(log).error();
    }

    /** Returns where a model's answer first differs from this, a kernel's. */
    public Optional<String> differenceFrom(Answer predicted) {
        return LogDifference.first(log + "\n" + result, predicted.log + "\n" + predicted.result, 3)
                .map(lines -> name + ": the kernel (-, " + result + ") and the model (+, " + predicted.result
                        + ") differ\n" + lines);
    }
}
