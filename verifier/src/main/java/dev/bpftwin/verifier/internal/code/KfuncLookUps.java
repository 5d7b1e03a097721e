package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.wording.CallFault;

/**
 * A call of kfunc 0 is harmless unless it is reached, but on newer kernels each pass that looks it up leaves a
 * complaint in the log. Predicts {@code fetch_kfunc_meta}.
 */
public final class KfuncLookUps {
    private final Profile profile;
    private final Listing listing;
    private final LogBuffer log;

    KfuncLookUps(Profile profile, Listing listing, LogBuffer log) {
        this.profile = profile;
        this.listing = listing;
        this.log = log;
    }

    /** Notes that a pass looks at one instruction. */
    public void at(int index) {
        Instruction insn = listing.at(index);
        if (insn.src() == Opcodes.PSEUDO_KFUNC_CALL
                && insn.isCall()
                && insn.imm() == 0
                && profile.has(Behaviour.KFUNC_IDS_ARE_POSITIVE)) {
            log.write(log.text(CallFault.KFUNC_ID_NOT_POSITIVE.refusal(0)));
        }
    }

    /** Notes that a pass looks at each instruction. */
    public void everywhere() {
        if (log.level() != 0) {
            for (int index = 0; index < listing.size(); index++) {
                at(index);
            }
        }
    }
}
