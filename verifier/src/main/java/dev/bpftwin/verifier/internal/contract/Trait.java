package dev.bpftwin.verifier.internal.contract;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** What a helper or a kfunc does or demands, beyond its arguments and result. */
public enum Trait {
    GPL_ONLY("gpl"),
    /** Its memory arguments may point into the packet. */
    PACKET_ACCESS("packet"),
    MAY_SLEEP("sleeps"),
    /** It may be inlined so that it leaves the registers that it does not use alone. */
    FASTCALL("fastcall"),
    CHANGES_PACKET("moves"),
    /** Of a kfunc: it returns a reference. */
    ACQUIRE("acquire"),
    /** Of a kfunc: it takes a reference away. */
    RELEASE("release"),
    RETURNS_NULL("null"),
    /** Its first argument is the address of a referenced kptr. */
    KPTR_GET("kptr_get"),
    TRUSTED_ARGUMENTS("trusted"),
    DESTRUCTIVE("destructive"),
    /** Its pointer arguments must be trusted or protected by RCU. */
    RCU_ARGUMENTS("rcu"),
    ITERATOR_NEW("new"),
    ITERATOR_NEXT("next"),
    ITERATOR_DESTROY("destroy"),
    /** It must be called within an RCU section. */
    RCU_PROTECTED("in_rcu");

    private final String word;

    Trait(String word) {
        this.word = word;
    }

    static Set<Trait> parse(List<String> words) {
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        for (Trait trait : values()) {
            if (words.contains(trait.word)) {
                traits.add(trait);
            }
        }
        if (traits.size() != words.size()) {
            throw new IllegalArgumentException("not all traits: " + words);
        }
        return Collections.unmodifiableSet(traits);
    }
}
