package dev.bpftwin.verifier.internal.verdict;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.profile.Behaviour;

/** How kernels report one {@link Fault}. */
public record Report(RejectionKind kind, int errno, Wording wording) {
    public static Report failing(RejectionKind kind, int errno, String template) {
        return new Report(kind, errno, Wording.of(template));
    }

    /** A report with {@code EINVAL}. */
    public static Report invalid(RejectionKind kind, String template) {
        return failing(kind, Errno.EINVAL, template);
    }

    /** A report with {@code EACCES}. */
    public static Report denied(RejectionKind kind, String template) {
        return failing(kind, Errno.EACCES, template);
    }

    /** See {@link Wording#with}. */
    public Report with(Behaviour behaviour, String template) {
        return new Report(kind, errno, wording.with(behaviour, template));
    }

    /** See {@link Wording#without}. */
    public Report without(Behaviour behaviour, String template) {
        return new Report(kind, errno, wording.without(behaviour, template));
    }
}
