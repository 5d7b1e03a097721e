package dev.bpftwin.loader;

import dev.bpftwin.kernel.BadInputException;
import java.util.Locale;

/** Whose conventions an object follows. A named loader is strict: a file that it would refuse fails. */
public enum Conventions {
    /** Takes what any of the others takes, infers missing program types, and remarks on both. */
    AUTO("auto"),
    /** libbpf 1.0 and later. */
    LIBBPF("libbpf"),
    /** The Go library cilium/ebpf. */
    CILIUM("cilium/ebpf"),
    /** The Rust library aya. */
    AYA("aya"),
    /** {@code tc} and {@code ip}: their own loader for a file with {@code SEC("maps")}, and libbpf for any other. */
    IPROUTE2("iproute2");

    private final String loader;

    Conventions(String loader) {
        this.loader = loader;
    }

    /**
     * Reads {@code auto}, {@code libbpf}, {@code cilium}, {@code aya} or {@code iproute2}, in any case.
     *
     * @throws BadInputException for any other word
     */
    public static Conventions parse(String word) {
        String plain = word.strip().toLowerCase(Locale.ROOT);
        for (Conventions known : values()) {
            if (plain.equals(known.loader) || plain.equalsIgnoreCase(known.name())) {
                return known;
            }
        }
        throw new BadInputException("there is no loader '" + word + "': use auto, libbpf, cilium, aya or iproute2");
    }

    /** Returns the loader's name, as its users write it. */
    public String loader() {
        return loader;
    }
}
