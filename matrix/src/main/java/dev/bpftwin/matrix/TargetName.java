package dev.bpftwin.matrix;

import dev.bpftwin.kernels.internal.names.ImageNames;
import dev.bpftwin.verifier.ModelKernel;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The parts of a target's name, as people type it. Unlike {@link Target#parse}, this checks nothing. */
public final class TargetName {
    private static final Pattern PADDING = Pattern.compile("^[\\s\\p{Z}\\x{feff}]+|[\\s\\p{Z}\\x{feff}]+$");

    private final String name;

    private TargetName(String name) {
        this.name = name;
    }

    /** Takes a name, or a pattern of names. */
    public static TargetName of(String text) {
        return new TargetName(trim(text));
    }

    /** Returns the name in lower case, up to and with its colon, such as {@code host} or {@code vm:}. */
    public String scheme() {
        int colon = name.indexOf(':');
        return (colon < 0 ? name : trim(name.substring(0, colon)) + ":").toLowerCase(Locale.ROOT);
    }

    /** Returns what follows the colon; empty if there is none. */
    public String argument() {
        int colon = name.indexOf(':');
        return colon < 0 ? "" : trim(name.substring(colon + 1));
    }

    /** Returns the usual spelling, which reports and baselines use. A path or a host keeps its letter case. */
    public String spelling() {
        String argument = argument();
        return scheme()
                + (ImageNames.isDistribution(argument) && !ImageNames.isContainerImage(argument)
                        ? argument.toLowerCase(Locale.ROOT)
                        : argument);
    }

    /** Returns the names that this one stands for: for {@code model:all}, each checked series, oldest first. */
    public List<String> expand() {
        return isAllModels()
                ? ModelKernel.series().stream().map(series -> scheme() + series).toList()
                : List.of(name);
    }

    boolean isAllModels() {
        return scheme().equals("model:") && argument().equalsIgnoreCase("all");
    }

    /** Tells whether it gives the path of an image, which need not exist yet. */
    public boolean isFile() {
        String argument = argument();
        return takesImage()
                && !argument.isEmpty()
                && !isAllModels()
                && !ImageNames.isDistribution(argument)
                && !ImageNames.isVersion(argument);
    }

    /** Tells whether its scheme is one that an image may follow. */
    public boolean takesImage() {
        return scheme().equals("vm:") || scheme().equals("model:");
    }

    private static String trim(String text) {
        return PADDING.matcher(text).replaceAll("");
    }

    /** Returns the name as it was given, without spaces around it. */
    @Override
    public String toString() {
        return name;
    }
}
