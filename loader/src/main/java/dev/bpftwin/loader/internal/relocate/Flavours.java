package dev.bpftwin.loader.internal.relocate;

/** A suffix such as {@code ___v2} lets an object have several definitions of what the kernel has under one name. */
public final class Flavours {
    private Flavours() {}

    /** Returns a name without its last flavour: exactly three underscores between two other characters. */
    public static String strip(String name) {
        for (int at = name.lastIndexOf("___", name.length() - 4); at > 0; at = name.lastIndexOf("___", at - 1)) {
            if (name.charAt(at - 1) != '_' && name.charAt(at + 3) != '_') {
                return name.substring(0, at);
            }
        }
        return name;
    }

    static boolean same(String one, String other) {
        return strip(one).equals(strip(other));
    }
}
