package dev.bpftwin.kernels.internal.source;

/** Turns names into those of the cache's folders. */
final class Keys {
    private static final int MAX_LENGTH = 160;

    private Keys() {}

    /** The hash tells apart the names that differ only in what is left out. */
    static String of(String name) {
        String plain = name.replaceAll("[^\\w.+~-]", "_");
        return plain.equals(name) && name.length() <= MAX_LENGTH
                ? name
                : plain.substring(Math.max(0, plain.length() - MAX_LENGTH)).replaceFirst("^\\.", "_") + "-"
                        + Integer.toHexString(name.hashCode());
    }
}
