package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.HostFiles;
import dev.bpftwin.host.UnsupportedException;
import dev.bpftwin.kernel.Errno;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The machine's CPUs. Never a guess: the kernel writes one value for each, however small the buffer. */
public final class Cpus {
    private static final Pattern RANGE = Pattern.compile("(\\d{1,6})(?:-(\\d{1,6}))?");

    private Cpus() {}

    public static BitSet possible() {
        String file = "/sys/devices/system/cpu/possible";
        BitSet cpus = new BitSet();
        Matcher range = RANGE.matcher(HostFiles.text(file));
        while (range.find()) {
            int first = Integer.parseInt(range.group(1));
            cpus.set(first, 1 + (range.group(2) == null ? first : Integer.parseInt(range.group(2))));
        }
        if (cpus.isEmpty()) {
            throw new UnsupportedException("cannot read " + file + ": is /sys mounted?", Errno.ENOENT, null);
        }
        return cpus;
    }
}
