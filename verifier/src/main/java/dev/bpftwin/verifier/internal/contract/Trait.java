package dev.bpftwin.verifier.internal.contract;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** What a helper or a kfunc does or demands, beyond its arguments and result. */
public enum Trait {
    /** {@code gpl_only}. */
    GPL_ONLY("gpl"),
    /** Its memory arguments may point into the packet: {@code pkt_access}. */
    PACKET_ACCESS("packet"),
    /** {@code might_sleep} or {@code KF_SLEEPABLE}. */
    MAY_SLEEP("sleeps"),
    /**
     * It may be inlined so that it leaves the registers that it does not use alone: {@code allow_fastcall} or
     * {@code KF_FASTCALL}.
     */
    FASTCALL("fastcall"),
    /** {@code bpf_helper_changes_pkt_data}. */
    CHANGES_PACKET("moves"),
    /** A kfunc returns a reference: {@code KF_ACQUIRE}. */
    ACQUIRE("acquire"),
    /** A kfunc takes a reference away: {@code KF_RELEASE}. */
    RELEASE("release"),
    /** {@code KF_RET_NULL}. */
    RETURNS_NULL("null"),
    /** Its first argument is the address of a referenced kptr: {@code KF_KPTR_GET}. */
    KPTR_GET("kptr_get"),
    /** {@code KF_TRUSTED_ARGS}. */
    TRUSTED_ARGUMENTS("trusted"),
    /** {@code KF_DESTRUCTIVE}. */
    DESTRUCTIVE("destructive"),
    /** Its pointer arguments must be trusted or protected by RCU: {@code KF_RCU}. */
    RCU_ARGUMENTS("rcu"),
    /** {@code KF_ITER_NEW}. */
    ITERATOR_NEW("new"),
    /** {@code KF_ITER_NEXT}. */
    ITERATOR_NEXT("next"),
    /** {@code KF_ITER_DESTROY}. */
    ITERATOR_DESTROY("destroy"),
    /** It must be called within an RCU section: {@code KF_RCU_PROTECTED}. */
    RCU_PROTECTED("in_rcu"),
    /** The verifier supplies its last arguments, which only its twin with {@code _impl} lists: {@code KF_IMPLICIT_ARGS}. */
    IMPLICIT_ARGUMENTS("implicit"),
    /** It may be called under a spin lock, on kernels that go by this flag: {@code KF_SPINLOCK_SAFE}. */
    SPINLOCK_SAFE("in_lock"),
    /** It reads arbitrary memory, for which newer kernels ask {@code CAP_PERFMON}: {@code KF_PERFMON}. */
    NEEDS_PERFMON("perfmon");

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
