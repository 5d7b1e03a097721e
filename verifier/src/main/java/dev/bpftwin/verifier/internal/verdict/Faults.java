package dev.bpftwin.verifier.internal.verdict;

import static dev.bpftwin.kernel.RejectionKind.VERIFIER_BUG;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNIFORM_BUG_REPORTS;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.profile.Profile;

/** How a kernel reports that its verifier is inconsistent. Some programs do get it there, so the words count. */
public final class Faults {
    private Faults() {}

    /** A report in today's uniform words, or in the older ones. */
    public static Refusal bug(Profile profile, String uniform, String older) {
        String text = profile.has(UNIFORM_BUG_REPORTS) ? "verifier bug: " + uniform : older;
        return Refusal.of(VERIFIER_BUG, Errno.EFAULT, "%s\n", text);
    }

    /** A report whose words stayed, behind another prefix. */
    public static Refusal internal(Profile profile, String what) {
        return bug(profile, what, "verifier internal error: " + what);
    }

    public static Refusal misconfigured(Profile profile, String what) {
        Refusal refusal = bug(profile, what, "bpf verifier is misconfigured");
        return profile.has(UNIFORM_BUG_REPORTS) ? refusal : refusal.withErrno(Errno.EINVAL);
    }
}
