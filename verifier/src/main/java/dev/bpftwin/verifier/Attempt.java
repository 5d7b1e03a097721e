package dev.bpftwin.verifier;

import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Doubts;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.trace.KernelDialect;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.verdict.Rejected;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One run of a command that creates something, under one profile. */
final class Attempt {
    /** Returns what it creates, or throws {@link Refusal}, {@link Rejected} or {@link Undecided}. */
    interface Command {
        Object run(Profile profile, LogBuffer log);
    }

    private final LogBuffer log;
    private @Nullable Object created;
    private @Nullable Rejection rejection;
    private int errno;

    private Attempt(Command command, Profile profile, LogRequest request) {
        log = new LogBuffer(profile, new KernelDialect(profile), request);
        try {
            created = command.run(profile, log);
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
        Attempt first = new Attempt(command, presuming, request);
        // A log costs time, and decides nothing unless the request for it is refused or it may not fit.
        LogRequest again = first.log.isOpen() && request.size() == LogRequest.WHOLE ? LogRequest.NONE : request;
        Doubts.dispel(presuming, other -> first.isConfirmedBy(command, other, again));
        return first.created != null
                ? Outcome.accepted(descriptors.add(first.created), first.log.toLog())
                : Outcome.rejected(first.log.finalErrno(first.errno), first.log.toLog(), first.rejection);
    }

    private boolean isConfirmedBy(Command command, Profile other, LogRequest request) {
        try {
            return Objects.equals(gist(), new Attempt(command, other, request).gist());
        } catch (Undecided undecided) {
            return false;
        }
    }

    /** The verdict, and the special fields of what was created, since later verdicts rest on those. */
    private @Nullable Object gist() {
        if (created instanceof ModelMap map) {
            return map.specialFields().layout();
        }
        return created instanceof LoadedBtf types ? types.specialFieldLayouts() : (Object) (created != null);
    }
}
