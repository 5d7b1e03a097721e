package dev.bpftwin.verifier.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * Something that the program has taken, and must give back.
 *
 * @param takenAt the instruction that took it
 * @param owner for a lock, the map or the BTF of the allocation that it is in
 * @param callbackDepth where references belong to frames, the depth of the callback that took it, or 0
 */
public record Held(Kind kind, int id, int takenAt, @Nullable Object owner, int callbackDepth) {
    public enum Kind {
        REFERENCE,
        INTERRUPTS,
        SPIN_LOCK,
        RESILIENT_LOCK,
        RESILIENT_LOCK_WITH_INTERRUPTS;

        public boolean isLock() {
            return this != REFERENCE && this != INTERRUPTS;
        }
    }

    public boolean isLockOf(int lockId, Object lockOwner) {
        return kind.isLock() && id == lockId && lockOwner.equals(owner);
    }
}
