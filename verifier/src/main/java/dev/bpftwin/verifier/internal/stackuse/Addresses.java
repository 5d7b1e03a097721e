package dev.bpftwin.verifier.internal.stackuse;

import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.type.Limits;
import java.util.Arrays;

/**
 * The {@link Address} in each place of a function, at one instruction. The places are the registers, then the arguments
 * that it passes on the stack, then its slots. Immutable; most instructions change none, and share one instance.
 */
final class Addresses {
    static final int STACK_ARGUMENTS = 7;
    static final int FIRST_STACK_ARGUMENT = Instructions.REGISTERS;
    static final int FIRST_SLOT = FIRST_STACK_ARGUMENT + STACK_ARGUMENTS;
    static final int PLACES = FIRST_SLOT + Limits.MAX_STACK_BYTES / Long.BYTES;

    /** How many arguments a call can have. */
    static final int ARGUMENTS = Instructions.LAST_ARGUMENT + STACK_ARGUMENTS;

    static final Addresses NONE = new Addresses(new Address[0]);

    /** Ends at or after the last place that has an address. */
    private final Address[] places;

    private Addresses(Address[] places) {
        this.places = places;
    }

    /** The place of a call's argument, counted from 0. */
    static int placeOfArgument(int argument) {
        return argument < Instructions.LAST_ARGUMENT
                ? argument + 1
                : FIRST_STACK_ARGUMENT + argument - Instructions.LAST_ARGUMENT;
    }

    /** The place of the slot that starts at an offset, or -1 if none does. */
    static int placeOfSlot(int offset) {
        boolean starts = offset < 0 && offset >= -Limits.MAX_STACK_BYTES && offset % Long.BYTES == 0;
        return starts ? FIRST_SLOT - offset / Long.BYTES - 1 : -1;
    }

    static int offsetOf(int place) {
        return (FIRST_SLOT - place - 1) * Long.BYTES;
    }

    static String nameOf(int place) {
        if (place >= FIRST_SLOT) {
            return "fp" + offsetOf(place);
        }
        return place < FIRST_STACK_ARGUMENT ? "r" + place : "sa" + (place - FIRST_STACK_ARGUMENT);
    }

    /** No place from this one on has an address. */
    int end() {
        return places.length;
    }

    Address get(int place) {
        return place < places.length ? places[place] : Address.NONE;
    }

    Addresses with(int place, Address address) {
        if (get(place).equals(address)) {
            return this;
        }
        Address[] changed = Arrays.copyOf(places, Math.max(places.length, place + 1));
        Arrays.fill(changed, places.length, changed.length, Address.NONE);
        changed[place] = address;
        return new Addresses(changed);
    }

    /** Returns what is known where two paths meet, which is this very instance if the other adds nothing. */
    Addresses or(Addresses other) {
        Addresses joined = this;
        for (int place = 0; other != this && place < Math.max(end(), other.end()); place++) {
            joined = joined.with(place, get(place).or(other.get(place)));
        }
        return joined;
    }

    /** Returns just the arguments of a call that is made here. */
    Addresses arguments() {
        Addresses passed = NONE;
        for (int argument = 0; argument < ARGUMENTS; argument++) {
            passed = passed.with(placeOfArgument(argument), get(placeOfArgument(argument)));
        }
        return passed;
    }

    boolean isEmpty() {
        return Arrays.stream(places).noneMatch(Address::exists);
    }
}
