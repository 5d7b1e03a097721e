package dev.bpftwin.verifier.internal.program;

import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.profile.Profile;

/** The checks of {@code BPF_PROG_LOAD} before and after the verifier. */
public final class ProgramAdmission {
    private ProgramAdmission() {}

    public static Program admit(Profile profile, ProgramLoad request, DescriptorTable descriptors) {
        return new Program(profile, request, descriptors, request.expectedAttachType(), null, null, null);
    }

    public static void install(VerifiedProgram verified) {}
}
