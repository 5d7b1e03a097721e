package dev.bpftwin.verifier.internal.value;

import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NON_OWNING;
import static dev.bpftwin.verifier.internal.type.Qualifier.TRUSTED;

import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import org.jspecify.annotations.Nullable;

/**
 * An address.
 *
 * @param id shared by pointers that came from one value, so that what is learnt of one (that it is not null, that
 *     the packet reaches it, that its lock is held) holds for all; 0 if nothing is to be learnt
 * @param reference what keeps its target alive, or 0: a reference, or where those have parents also a dynptr. There
 *     a pointer owns the reference only if it is the same as its id
 */
public record Pointer(
        Region region, Qualifiers qualifiers, Target target, int offset, Bounds bounds, int id, int reference)
        implements Value {
    private static final Qualifiers TRUST = Qualifiers.of(ALLOCATED, TRUSTED, NON_OWNING);

    public static Pointer to(Region region) {
        boolean packet = region == Region.PACKET || region == Region.PACKET_META;
        Target target = region == Region.MEMORY ? new Target.InMemory(0, 0) : Target.NONE;
        return to(region, packet ? new Target.InPacket(0) : target);
    }

    public static Pointer to(Region region, Target target) {
        return new Pointer(region, Qualifiers.NONE, target, 0, Bounds.ZERO, 0, 0);
    }

    public static Pointer toObject(TypeRef type) {
        return to(Region.BTF_ID, new Target.InObject(type));
    }

    public static Pointer toMemory(int size) {
        return to(Region.MEMORY, new Target.InMemory(size, 0));
    }

    @Override
    public boolean in(Region other) {
        return region == other;
    }

    public ModelMap map() {
        return ((Target.InMap) target).map();
    }

    public int mapUid() {
        return ((Target.InMap) target).uid();
    }

    public TypeRef type() {
        return ((Target.InObject) target).type();
    }

    public int frame() {
        return ((Target.InFrame) target).depth();
    }

    public int packetRange() {
        return ((Target.InPacket) target).range();
    }

    public int memorySize() {
        return ((Target.InMemory) target).size();
    }

    /** The whole offset of a pointer whose variable part is a constant. */
    public long constantOffset() {
        return offset + bounds.constant();
    }

    /** The whole offset if it is known, and else its constant part. */
    public int knownOffset() {
        return bounds.isConstant() ? (int) constantOffset() : offset;
    }

    private Pointer with(Qualifiers other) {
        return other.equals(qualifiers) ? this : new Pointer(region, other, target, offset, bounds, id, reference);
    }

    public Pointer plus(Qualifier qualifier) {
        return with(qualifiers.plus(qualifier));
    }

    public Pointer plus(Qualifiers more) {
        return with(qualifiers.plus(more));
    }

    public Pointer plusIf(boolean applies, Qualifier qualifier) {
        return applies ? plus(qualifier) : this;
    }

    public Pointer minus(Qualifier qualifier) {
        return with(qualifiers.minus(qualifier));
    }

    public Pointer with(Target other) {
        return new Pointer(region, qualifiers, other, offset, bounds, id, reference);
    }

    public Pointer at(int otherOffset, Bounds variable) {
        return new Pointer(region, qualifiers, target, otherOffset, variable, id, reference);
    }

    public Pointer withId(int other) {
        return new Pointer(region, qualifiers, target, offset, bounds, other, reference);
    }

    public Pointer withReference(int other) {
        return new Pointer(region, qualifiers, target, offset, bounds, id, other);
    }

    /** The kernel struct that a socket or map pointer is also a pointer to. */
    public @Nullable String kernelStruct() {
        return switch (region) {
            case SOCKET -> "sock";
            case SOCK_COMMON -> "sock_common";
            case TCP_SOCK -> "tcp_sock";
            case MAP -> "bpf_map";
            default -> null;
        };
    }

    /** The qualifiers that vouch for the target. */
    public Qualifiers trustQualifiers() {
        return qualifiers.among(TRUST);
    }

    public boolean hasDoubtfulQualifiers() {
        return !qualifiers.isAtMost(TRUST);
    }

    /** Tells whether the target is sure to be alive. */
    public boolean isTrusted() {
        return reference != 0 || (!hasDoubtfulQualifiers() && (!qualifiers.isEmpty() || kernelStruct() != null));
    }
}
