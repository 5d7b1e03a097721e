package dev.bpftwin.verifier.internal.map;

import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Undecided;

/** {@code BPF_MAP_CREATE}. */
public final class MapCreation {
    private MapCreation() {}

    public static ModelMap create(Profile profile, MapCreate request, DescriptorTable descriptors) {
        throw new Undecided("the model does not create maps");
    }
}
