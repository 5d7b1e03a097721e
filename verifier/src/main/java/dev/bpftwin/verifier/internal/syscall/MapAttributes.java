package dev.bpftwin.verifier.internal.syscall;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Refusal;

/** A request for a map of a known type, with its sizes as unsigned numbers. */
record MapAttributes(Profile profile, MapType type, MapCreate request) {
    static final int PROGRAM_ACCESS = MapCreate.RDONLY_PROG | MapCreate.WRONLY_PROG;
    static final int USER_ACCESS = MapCreate.RDONLY | MapCreate.WRONLY;

    int pageSize() {
        return profile.architecture().pageSize();
    }

    long largestAllocation() {
        return profile.architecture().largestAllocation();
    }

    long keySize() {
        return Integer.toUnsignedLong(request.keySize());
    }

    long valueSize() {
        return Integer.toUnsignedLong(request.valueSize());
    }

    long entries() {
        return Integer.toUnsignedLong(request.maxEntries());
    }

    boolean has(int anyOfFlags) {
        return (request.flags() & anyOfFlags) != 0;
    }

    /** Tells whether no other flag is set, and programs are left some access. */
    boolean hasOnly(int flags) {
        return !has(~flags) && (request.flags() & PROGRAM_ACCESS) != PROGRAM_ACCESS;
    }

    boolean namesNode() {
        return has(MapCreate.NUMA_NODE) && request.numaNode() != -1;
    }

    boolean kernelHas(Behaviour behaviour) {
        return profile.has(behaviour);
    }

    void requireCapability(Capability capability) {
        boolean standIn = capability == Capability.BPF || kernelHas(Behaviour.MAP_PRIVILEGE_AFTER_ATTRIBUTES);
        if (!(standIn ? profile.capable(capability) : profile.holds(capability))) {
            throw Refusal.silent(RejectionKind.PRIVILEGE, Errno.EPERM);
        }
    }

    /** Marks the point among a type's own checks where older kernels ask for the capability. */
    void requireCapabilityEarly(Capability capability) {
        if (!kernelHas(Behaviour.MAP_PRIVILEGE_AFTER_ATTRIBUTES)) {
            requireCapability(capability);
        }
    }

    static void require(boolean holds, int errno) {
        if (!holds) {
            throw Refusal.silent(RejectionKind.REQUEST, errno);
        }
    }

    static void valid(boolean holds) {
        require(holds, Errno.EINVAL);
    }

    static void withinLimit(boolean holds) {
        require(holds, Errno.E2BIG);
    }
}
