package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.SOURCE_POSITIONS;

import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.kernel.SourceLine;
import dev.bpftwin.verifier.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Quotes source lines for the log, each only when it differs from the one quoted last. Predicts {@code verbose_linfo}.
 */
public final class SourceEcho {
    private static final int MAX_MESSAGE = 1023;

    private final Listing listing;
    private final boolean withPosition;
    private @Nullable LineInfo last;

    public SourceEcho(Listing listing, Profile profile) {
        this.listing = listing;
        withPosition = profile.has(SOURCE_POSITIONS);
    }

    public void forget() {
        last = null;
    }

    /** Returns the line of an instruction behind a prefix, or nothing if there is no new one. */
    public String quote(int index, String prefix) {
        LineInfo line = listing.line(index);
        if (line == null || line.equals(last)) {
            return "";
        }
        if (withPosition
                && last != null
                && line.fileNameOffset() == last.fileNameOffset()
                && line.line() == last.line()) {
            return "";
        }
        last = line;
        SourceLine source = listing.source(line);
        String text = source.text().stripLeading();
        if (!withPosition) {
            return prefix + cut(text + "\n");
        }
        String file = source.file().substring(source.file().lastIndexOf('/') + 1);
        return prefix + cut(text) + " @ " + file + ":" + source.line() + "\n";
    }

    private static String cut(String message) {
        return message.length() > MAX_MESSAGE ? message.substring(0, MAX_MESSAGE) : message;
    }
}
