package dev.bpftwin.verifier;

import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Doubts;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import dev.bpftwin.verifier.internal.search.Counters;
import dev.bpftwin.verifier.internal.syscall.ProgramAdmission;
import dev.bpftwin.verifier.internal.trace.KernelDialect;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.verdict.Rejected;
import org.jspecify.annotations.Nullable;

/** One run of a command that creates something, under one profile. */
final class Attempt {
    /** Returns what it creates, or throws {@link Refusal}, {@link Rejected} or {@link Undecided}. */
    interface Command {
        Object run(Profile profile, LogBuffer log, Counters counters);
    }

    /** A trial that walks this much more than the first run is taken to end otherwise. Some would take minutes. */
    private static final int TRIAL_GROWTH = 8;

    private static final int TRIAL_ALLOWANCE = 10_000;
    private static final int ALL_TRIALS = 30 * Counters.INSTRUCTION_LIMIT;

    private final LogBuffer log;
    private final Counters counters;
    private int spentOnTrials;
    private @Nullable Object created;
    private @Nullable Rejection rejection;
    private int errno;

    private Attempt(Command command, Profile profile, LogRequest request, int budget) {
        counters = new Counters(budget);
        log = new LogBuffer(profile, new KernelDialect(profile), request);
        try {
            created = command.run(profile, log, counters);
        } catch (Refusal refusal) {
            String text = log.text(refusal);
            log.writeLong(text);
            errno = refusal.errno();
            rejection = Rejection.of(refusal.kind(), text.stripTrailing());
        } catch (Rejected rejected) {
            errno = rejected.errno();
            rejection = rejected.rejection();
        }
    }

    /**
     * Runs a command, and again with other values of the unknown facts that it asked for.
     *
     * @throws Undecided if the verdict hangs on one of them
     */
    static Outcome answer(Command command, Profile profile, LogRequest request, DescriptorTable descriptors) {
        Profile presuming = Doubts.fresh(profile);
        Attempt first = new Attempt(command, presuming, request, Counters.INSTRUCTION_LIMIT);
        // A log costs time, and decides nothing unless the request for it is refused or it may not fit.
        LogRequest again = first.log.isOpen() && request.size() == LogRequest.WHOLE ? LogRequest.NONE : request;
        Doubts.dispel(presuming, other -> first.isConfirmedBy(command, other, again));
        if (first.created instanceof VerifiedProgram verified) {
            // Not before the trials, which would find the tables taken.
            ProgramAdmission.takeJumpTables(verified);
        }
        return first.created != null
                ? Outcome.accepted(descriptors.add(first.created), first.log.toLog())
                : Outcome.rejected(first.log.finalErrno(first.errno), first.log.toLog(), first.rejection);
    }

    private boolean isConfirmedBy(Command command, Profile other, LogRequest request) {
        if (spentOnTrials > ALL_TRIALS) {
            throw new Undecided("the program is too complex to be tried with each behaviour that Linux "
                    + other.facts().release() + " may have");
        }
        try {
            Attempt trial =
                    new Attempt(command, other, request, TRIAL_ALLOWANCE + TRIAL_GROWTH * counters.instructions());
            spentOnTrials += trial.counters.instructions();
            return gist().equals(trial.gist());
        } catch (RuntimeException noAnswer) {
            // Over budget, undecided for another reason, or a mix of facts that no kernel has and no rule foresees.
            return false;
        }
    }

    /** The verdict, and the special fields of a map, since later verdicts rest on those. */
    private Object gist() {
        return created instanceof ModelMap map ? map.specialFields() : (Object) (created != null);
    }
}
