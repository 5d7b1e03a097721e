package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.ARGUMENT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FORMATS_BEYOND_ASCII;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FORMATS_CHECK_AFTER_POINTER;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The formats that {@code bpf_snprintf} takes. Predicts {@code check_bpf_snprintf_call} and
 * {@code bpf_bprintf_prepare}.
 */
final class FormatStrings {
    // The arguments of bpf_snprintf.
    static final int FORMAT = 3;
    static final int DATA_SIZE = 5;

    private static final String WORD_ENDS = "(?![\\p{Alnum}\\x00-\\x08\\x0e-\\x1f\\x7f])";
    private static final Pattern PIECE =
            Pattern.compile("[\\p{Print}\\s\\P{ASCII}&&[^%]]++|%%|(%[-+0 ]*+(?:[1-9][0-9]*+)?" + "(?:p" + WORD_ENDS
                    + "|(?:p[ku])?s" + WORD_ENDS + "|p[KxsSB]|p[iI][46]|c|l{0,2}[iduxX]))");

    private FormatStrings() {}

    static void check(Profile profile, String format, long argumentBytes) {
        if (argumentBytes % Long.BYTES != 0) {
            throw Refusal.silent(ARGUMENT, Errno.EINVAL).about(DATA_SIZE);
        }
        boolean beyondAscii = format.chars().anyMatch(c -> c > Byte.MAX_VALUE);
        if (beyondAscii && !profile.has(FORMATS_BEYOND_ASCII)) {
            throw ArgumentFault.INVALID_FORMAT.refusal().about(FORMAT);
        }
        Matcher piece = PIECE.matcher(format);
        int conversions = 0;
        for (int at = 0; at < format.length(); ) {
            if (!piece.region(at, format.length()).lookingAt()
                    || (piece.group(1) != null && ++conversions > argumentBytes / Long.BYTES)) {
                throw ArgumentFault.INVALID_FORMAT.refusal().about(FORMAT);
            }
            at = piece.end();
            if (at < format.length()
                    && piece.group(1) != null
                    && format.charAt(at - 1) == 'p'
                    && !profile.has(FORMATS_CHECK_AFTER_POINTER)) {
                at++;
            }
        }
    }
}
