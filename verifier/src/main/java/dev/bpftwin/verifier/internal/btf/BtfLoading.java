package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Undecided;

/** {@code BPF_BTF_LOAD}. */
public final class BtfLoading {
    private BtfLoading() {}

    public static LoadedBtf load(Profile profile, byte[] blob, LogBuffer log) {
        throw new Undecided("the model does not check BTF");
    }
}
