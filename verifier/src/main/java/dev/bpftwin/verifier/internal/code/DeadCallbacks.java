package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.verifier.internal.wording.VerifierBug;

/**
 * A program may take the address of a function that it never runs, as {@code bpf_loop(0, ...)} does. The kernel removes
 * the function and leaves the address as it was, so that it now points at later code. Unless a function happens to
 * start there, the load fails. Predicts how {@code jit_subprogs} fails after {@code opt_remove_dead_code}.
 */
final class DeadCallbacks {

    private DeadCallbacks() {}

    static void check(Code code, AuxData aux, int index) {
        Listing listing = code.listing();
        int target = code.subprograms().namedBy(listing.at(index), index).start;
        while (target < listing.size() && !aux.seen.get(target)) {
            int overshoot = target - aux.seen.previousSetBit(target) - 1;
            target = aux.seen.nextSetBit(target);
            if (target < 0) {
                target = listing.size();
            }
            while (overshoot > 0 && target < listing.size()) {
                overshoot -= aux.inlinedLoops.getOrDefault(target++, -1) >= 0 ? AuxData.INLINED_LOOP_SLOTS : 1;
            }
        }
        int landing = target;
        if (code.subprograms().all().stream().noneMatch(subprogram -> subprogram.start == landing)) {
            // The kernel's number counts the instructions that it has expanded too, which the model does not know.
            throw VerifierBug.DEAD_CALLBACK.refusal(landing);
        }
    }
}
