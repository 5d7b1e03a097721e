package dev.bpftwin.verifier.internal.map;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What can change in a map after its creation, as far as any later answer depends on it. Thread-safe. */
public final class MapState {
    private final Set<String> keys = new HashSet<>();
    private final Map<Integer, Integer> jumpTargets = new ConcurrentHashMap<>();
    private volatile byte[] firstValue = new byte[0];
    private volatile boolean frozen;
    private volatile boolean taken;
    private volatile long arenaAddress;
    private @Nullable Owner owner;

    MapState() {}

    /** Makes a program the map's owner if it has none, and tells whether the program suits the owner. */
    public synchronized boolean admit(Owner candidate) {
        if (owner == null) {
            owner = candidate;
        }
        return owner.accepts(candidate);
    }

    boolean isFrozen() {
        return frozen;
    }

    public void freeze() {
        frozen = true;
    }

    /** Tells whether an instruction array belongs to a program that was loaded. */
    public boolean isTaken() {
        return taken;
    }

    public void take() {
        taken = true;
    }

    long arenaAddress() {
        return arenaAddress;
    }

    public void mapAt(long address) {
        arenaAddress = address;
    }

    public void setFirstValue(byte[] value) {
        firstValue = value;
    }

    public void setJumpTarget(int entry, int instruction) {
        jumpTargets.put(entry, instruction);
    }

    int jumpTarget(int entry) {
        return jumpTargets.getOrDefault(entry, 0);
    }

    /** The keys in use; the caller holds this object's lock. */
    public Set<String> keys() {
        return keys;
    }

    long read(int offset, int bytes) {
        byte[] value = firstValue;
        long result = 0;
        for (int i = 0; i < bytes && offset + i < value.length; i++) {
            result |= (value[offset + i] & 0xffL) << (Byte.SIZE * i);
        }
        return result;
    }

    /** The first program to use a map of programs, which all later ones must resemble. */
    public interface Owner {
        boolean accepts(Owner other);
    }
}
