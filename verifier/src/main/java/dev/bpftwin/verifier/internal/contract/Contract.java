package dev.bpftwin.verifier.internal.contract;

import java.util.List;
import java.util.Set;

/** What a helper or a kfunc takes, returns and does. It stands for the kernel's {@code struct bpf_func_proto}. */
public record Contract(String name, List<Argument> arguments, Result result, Set<Trait> traits) {
    public boolean is(Trait trait) {
        return traits.contains(trait);
    }
}
