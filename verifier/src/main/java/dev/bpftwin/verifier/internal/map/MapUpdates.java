package dev.bpftwin.verifier.internal.map;

import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.profile.Profile;

/** The commands that change a map. */
public final class MapUpdates {
    private MapUpdates() {}

    public static void update(
            Profile profile, DescriptorTable descriptors, Descriptor target, byte[] key, byte[] value, long flags) {
        descriptors.map(target.number()).state().setFirstValue(value.clone());
    }

    public static void freeze(Profile profile, ModelMap map) {
        map.state().freeze();
    }

    public static void mapArena(ModelMap map, long address, long size) {
        map.state().mapAt(address);
    }
}
