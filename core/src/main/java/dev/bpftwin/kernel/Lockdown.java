package dev.bpftwin.kernel;

import java.util.Locale;

/** How far a kernel keeps even root from itself, from the laxest level to the strictest. */
public enum Lockdown {
    NONE,
    /** Nothing may change the kernel or another process, so there is no {@code bpf_probe_write_user}. */
    INTEGRITY,
    /** Nor may the kernel's memory be read, so there is no {@code bpf_probe_read_kernel}, and there are no kprobes. */
    CONFIDENTIALITY;

    /**
     * Reads a level's name, in any letter case.
     *
     * @throws BadInputException for anything else
     */
    public static Lockdown parse(String word) {
        for (Lockdown level : values()) {
            if (level.name().equalsIgnoreCase(word.strip())) {
                return level;
            }
        }
        throw new BadInputException(
                "'" + word + "' is not a level of lockdown: give none, integrity or confidentiality");
    }

    /** Returns the level below which a kernel with this config cannot be. */
    public static Lockdown forcedBy(KernelConfig config) {
        if (config.isBuiltIn("CONFIG_LOCK_DOWN_KERNEL_FORCE_CONFIDENTIALITY")) {
            return CONFIDENTIALITY;
        }
        return config.isBuiltIn("CONFIG_LOCK_DOWN_KERNEL_FORCE_INTEGRITY") ? INTEGRITY : NONE;
    }

    /** Tells whether this level forbids all that another does. */
    public boolean includes(Lockdown other) {
        return compareTo(other) >= 0;
    }

    /** Returns the stricter of two levels, as lockdown can only be raised. */
    public Lockdown raisedTo(Lockdown other) {
        return includes(other) ? this : other;
    }

    /** Returns the name that the kernel's {@code lockdown=} takes. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
