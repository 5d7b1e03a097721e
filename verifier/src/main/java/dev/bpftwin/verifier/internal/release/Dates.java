package dev.bpftwin.verifier.internal.release;

import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.verifier.internal.profile.Presence;
import java.util.ArrayList;
import java.util.List;

/**
 * The releases that have one fact, as in {@code 6.16..6.17 6.6.103 6.12.1..10 : reg_not_null}.
 *
 * <p>The first word is the mainline series that brought it, or {@code later} for a stable fix that no mainline release
 * has yet, or {@code never} for a vendor's own patch. The others are the patch levels at which older series got it. {@code A..B} says that it came no earlier than A
 * and no later than B.
 *
 * @param mainline the {@linkplain Series#position positions} of the series
 * @param function where the change shows in the kernel's source
 */
public record Dates(Span mainline, List<Backport> backports, String function) {
    private static final String LATER = "later";
    private static final String NEVER = "never";

    /** Where something first was: at {@code earliest}, at {@code latest}, or between them. */
    public record Span(int earliest, int latest) {}

    public record Backport(Series series, Span patchLevel) {
        @Override
        public String toString() {
            return series + "." + patchLevel.earliest
                    + (patchLevel.earliest == patchLevel.latest ? "" : ".." + patchLevel.latest);
        }
    }

    /** Plain string operations, since every run of the model starts by parsing all the dates. */
    static Dates parse(String text) {
        String[] words = text.split(" ", -1);
        if (words.length < 3 || !words[words.length - 2].equals(":")) {
            throw new IllegalArgumentException("dates and a function are needed: " + text);
        }
        Span mainline = switch (words[0]) {
            case LATER -> new Span(Series.ALL.size(), Integer.MAX_VALUE);
            case NEVER -> new Span(Integer.MAX_VALUE, Integer.MAX_VALUE);
            default ->
                new Span(
                        series(start(words[0])).position(),
                        series(end(words[0])).position());
        };
        List<Backport> backports = new ArrayList<>();
        for (int i = 1; i < words.length - 2; i++) {
            int dot = start(words[i]).lastIndexOf('.');
            String patches = words[i].substring(dot + 1);
            Span span = new Span(Integer.parseInt(start(patches)), Integer.parseInt(end(patches)));
            backports.add(new Backport(series(words[i].substring(0, dot)), span));
        }
        return new Dates(mainline, List.copyOf(backports), words[words.length - 1]);
    }

    /** Tells whether an upstream release has the fact. */
    public Presence in(Series series, int patchLevel) {
        for (Backport backport : backports) {
            if (backport.series.position() == series.position()) {
                Span span = backport.patchLevel;
                return patchLevel < span.earliest ? Presence.ABSENT : presentIf(patchLevel >= span.latest);
            }
        }
        int position = series.position();
        if (position >= mainline.earliest) {
            // What was first seen in a stable update may have come with that update.
            return presentIf(
                    position > mainline.latest || (position == mainline.latest && patchLevel >= series.firstRead()));
        }
        boolean unread = patchLevel > series.lastRead() && !isVendorsOwn();
        // An update takes fixes alone. Once a series has ended, those show by having reached some other stable series.
        boolean mayBeFix = !series.hasEnded() || !backports.isEmpty() || mainline.earliest == Series.ALL.size();
        return unread && mayBeFix && series.mayTakeFrom(mainline.earliest) ? Presence.UNKNOWN : Presence.ABSENT;
    }

    /** Tells whether the releases after the newest that was read have the fact. */
    Presence inFutureReleases() {
        return isVendorsOwn() ? Presence.ABSENT : presentIf(mainline.latest < Series.ALL.size());
    }

    private boolean isVendorsOwn() {
        return mainline.earliest == Integer.MAX_VALUE;
    }

    /** Returns the first word. */
    public String mainlineText() {
        if (mainline.earliest >= Series.ALL.size()) {
            return isVendorsOwn() ? NEVER : LATER;
        }
        String latest = Series.ALL.get(mainline.latest).toString();
        return mainline.earliest == mainline.latest ? latest : Series.ALL.get(mainline.earliest) + ".." + latest;
    }

    private static Presence presentIf(boolean certain) {
        return certain ? Presence.PRESENT : Presence.UNKNOWN;
    }

    private static String start(String range) {
        int dots = range.indexOf("..");
        return dots < 0 ? range : range.substring(0, dots);
    }

    private static String end(String range) {
        int dots = range.indexOf("..");
        return dots < 0 ? range : range.substring(dots + 2);
    }

    private static Series series(String name) {
        int dot = name.indexOf('.');
        return Series.of(new KernelVersion(
                        Integer.parseInt(name, 0, dot, 10), Integer.parseInt(name.substring(dot + 1)), 0))
                .orElseThrow(() -> new IllegalArgumentException("no series " + name + " was read"));
    }
}
