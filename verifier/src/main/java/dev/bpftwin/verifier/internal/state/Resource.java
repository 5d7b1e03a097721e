package dev.bpftwin.verifier.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * Something that the program has taken, and must give back. It stands for the kernel's
 * {@code struct bpf_reference_state}.
 *
 * @param acquiredAt the instruction that took it
 * @param owner for a lock, the map or the BTF of the allocation that it is in
 * @param callbackFrame where references belong to frames, the depth of the callback that took it, or 0
 * @param parent the reference that must outlive this one, or 0
 */
public record Resource(
        Kind kind, int id, int acquiredAt, @Nullable Object owner, int callbackFrame, int parent) {
    public Resource(Kind kind, int id, int acquiredAt, @Nullable Object owner) {
        this(kind, id, acquiredAt, owner, 0, 0);
    }

    public enum Kind {
        REFERENCE,
        IRQ,
        SPIN_LOCK,
        RESILIENT_LOCK,
        RESILIENT_LOCK_IRQ;

        public boolean isLock() {
            return this != REFERENCE && this != IRQ;
        }
    }

    public boolean isLockOf(int lockId, Object lockOwner) {
        return kind.isLock() && id == lockId && lockOwner.equals(owner);
    }
}
