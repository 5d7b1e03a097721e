package dev.bpftwin.kernel;

import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An upstream version, such as 6.12.121. */
public record KernelVersion(int major, int minor, int patch) implements Comparable<KernelVersion> {
    private static final Pattern PREFIX = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})(?:\\.(\\d{1,6}))?");
    private static final Comparator<KernelVersion> ORDER = Comparator.comparingInt(KernelVersion::major)
            .thenComparingInt(KernelVersion::minor)
            .thenComparingInt(KernelVersion::patch);

    /**
     * Reads the version that a release starts with; a missing patch level is 0.
     *
     * @throws IllegalArgumentException if it starts with none
     */
    public static KernelVersion parse(String release) {
        Matcher m = PREFIX.matcher(release);
        if (!m.lookingAt()) {
            throw new IllegalArgumentException("not a kernel version: " + release);
        }
        int patch = m.group(3) == null ? 0 : Integer.parseInt(m.group(3));
        return new KernelVersion(Integer.parseInt(m.group(1)), Integer.parseInt(m.group(2)), patch);
    }

    /** Returns the series, such as "6.12". */
    public String series() {
        return major + "." + minor;
    }

    /** Returns {@code LINUX_VERSION_CODE}, whose patch level stops at 255. */
    public int code() {
        return (major << 16) + (minor << 8) + Math.min(patch, 255);
    }

    @Override
    public int compareTo(KernelVersion other) {
        return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
        return series() + "." + patch;
    }
}
