package dev.bpftwin.verifier.internal.type;

import static dev.bpftwin.verifier.internal.profile.Behaviour.SIXTEEN_FRAMES;

import dev.bpftwin.verifier.internal.profile.Profile;

/** The limits that several rules share, each with its name in the kernel. */
public final class Limits {
    /** {@code MAX_BPF_STACK}: the bytes of one frame, and of a chain of calls. */
    public static final int MAX_STACK_BYTES = 512;

    /** The highest {@code MAX_CALL_FRAMES} of any kernel. */
    public static final int MAX_FRAMES = 16;

    /** {@code MAX_STACK_ARG_SLOTS}: how many arguments may follow the five in registers. */
    public static final int MAX_STACK_ARGUMENTS = 7;

    /** {@code BPF_MAX_VAR_OFF} and {@code BPF_MAX_VAR_SIZ}: sums of offsets and sizes below this cannot overflow. */
    public static final int MAX_OFFSET = 1 << 29;

    /** {@code MAX_ERRNO}: a call that fails returns a number from minus this to -1. */
    public static final int MAX_ERRNO = 4095;

    private Limits() {}

    /** {@code MAX_CALL_FRAMES}: how long a chain of calls may be. */
    public static int maxFrames(Profile profile) {
        return profile.has(SIXTEEN_FRAMES) ? MAX_FRAMES : MAX_FRAMES / 2;
    }

    /** Tells whether a chain of calls is too long. It asks for a fact only where kernels differ. */
    public static boolean areTooManyFrames(int frames, Profile profile) {
        return frames > MAX_FRAMES / 2 && frames > maxFrames(profile);
    }
}
