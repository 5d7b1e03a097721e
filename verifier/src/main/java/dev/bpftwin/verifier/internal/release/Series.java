package dev.bpftwin.verifier.internal.release;

import dev.bpftwin.kernel.KernelVersion;
import java.util.List;
import java.util.Optional;

/**
 * A mainline release with its stable updates, and how much of it was read to date the facts.
 *
 * @param position how many series the model knows before this one
 * @param firstRead the lowest patch level whose source was read
 * @param lastRead the highest; below {@code firstRead} if none was
 */
public record Series(int position, int major, int minor, int firstRead, int lastRead, Support support) {
    /** Every series from the oldest that was read to the newest, with no gap. {@link Coverage} tells which get answers. */
    public static final List<Series> ALL = List.of(
            new Series(0, 5, 10, 223, 265, Support.LONG_TERM),
            new Series(1, 5, 11, 14, 14, Support.BRIEF),
            new Series(2, 5, 12, 0, -1, Support.BRIEF),
            new Series(3, 5, 13, 0, -1, Support.BRIEF),
            new Series(4, 5, 14, 2, 2, Support.BRIEF),
            new Series(5, 5, 15, 0, 215, Support.LONG_TERM),
            new Series(6, 5, 16, 0, -1, Support.BRIEF),
            // Its fifth release candidate.
            new Series(7, 5, 17, 0, 0, Support.BRIEF),
            new Series(8, 5, 18, 12, 12, Support.BRIEF),
            new Series(9, 5, 19, 6, 6, Support.BRIEF),
            new Series(10, 6, 0, 19, 19, Support.BRIEF),
            new Series(11, 6, 1, 0, 195, Support.LONG_TERM),
            new Series(12, 6, 2, 0, 12, Support.BRIEF),
            new Series(13, 6, 3, 8, 8, Support.BRIEF),
            new Series(14, 6, 4, 0, 6, Support.BRIEF),
            new Series(15, 6, 5, 0, 0, Support.BRIEF),
            new Series(16, 6, 6, 0, 150, Support.LONG_TERM),
            new Series(17, 6, 7, 3, 3, Support.BRIEF),
            new Series(18, 6, 8, 0, 1, Support.BRIEF),
            new Series(19, 6, 9, 0, 0, Support.BRIEF),
            new Series(20, 6, 10, 0, 0, Support.BRIEF),
            new Series(21, 6, 11, 4, 11, Support.BRIEF),
            new Series(22, 6, 12, 0, 122, Support.LONG_TERM),
            new Series(23, 6, 13, 2, 2, Support.BRIEF),
            new Series(24, 6, 14, 0, 0, Support.BRIEF),
            new Series(25, 6, 15, 4, 4, Support.BRIEF),
            // No source could be had of 6.16, nor of 6.17 after 8. The witnesses were run on Debian's builds instead.
            new Series(26, 6, 16, 3, 12, Support.BRIEF),
            new Series(27, 6, 17, 0, 13, Support.BRIEF),
            new Series(28, 6, 18, 0, 35, Support.LONG_TERM),
            // The source was read up to 6.19.6. The witnesses were run on Debian's 6.19.14.
            new Series(29, 6, 19, 0, 14, Support.BRIEF),
            // Only 7.0.0's source could be had. The witnesses were run on Debian's 7.0.13.
            new Series(30, 7, 0, 0, 13, Support.BRIEF),
            new Series(31, 7, 1, 3, 13, Support.BRIEF),
            new Series(32, 7, 2, 6, 12, Support.BRIEF),
            new Series(33, 7, 3, 4, 4, Support.BRIEF));

    public enum Support {
        /** It ends while the release after the next is in the making, so no later one's changes can reach it. */
        BRIEF,
        LONG_TERM
    }

    public static Optional<Series> of(KernelVersion version) {
        for (Series series : ALL) {
            if (series.major == version.major() && series.minor == version.minor()) {
                return Optional.of(series);
            }
        }
        return Optional.empty();
    }

    public static Series newest() {
        return ALL.get(ALL.size() - 1);
    }

    /** Returns the last release that is known not to have what was not found in it. */
    public KernelVersion lastKnown() {
        return new KernelVersion(major, minor, Math.max(lastRead, 0));
    }

    /** Tells whether an update may bring a change that mainline got at a later position. */
    boolean mayTakeFrom(int laterPosition) {
        return support == Support.LONG_TERM || laterPosition <= position + 2;
    }

    /** Tells whether it gets no more updates. */
    boolean hasEnded() {
        return support == Support.BRIEF && position < ALL.size() - 2;
    }

    @Override
    public String toString() {
        return major + "." + minor;
    }
}
