package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.BtfFault;
import java.util.List;

/** {@code BPF_BTF_LOAD}. Predicts {@code btf_parse}. */
public final class BtfLoading {
    private static final int MAX_BYTES = 16 << 20;
    private static final int MAX_MODIFIERS = 32;

    private BtfLoading() {}

    public static LoadedBtf load(Profile profile, byte[] bytes, LogBuffer buffer) {
        if (!profile.capable(Capability.BPF)) {
            throw Refusal.silent(RejectionKind.PRIVILEGE, Errno.EPERM);
        }
        if (bytes.length > MAX_BYTES) {
            throw Refusal.silent(RejectionKind.TYPE_INFO, Errno.E2BIG);
        }
        buffer.open();
        if (!profile.has(Behaviour.ROTATING_LOG)) {
            buffer.keepErrno();
        }
        byte[] copy = bytes.clone();
        BtfLog log = new BtfLog(buffer);
        List<RawType> types = new RecordCheck(profile, HeaderCheck.check(profile, copy, log), log).checkAll();
        new ReferenceCheck(profile, types, log).checkAll();
        if (profile.has(Behaviour.TYPE_TAGS_COME_FIRST)) {
            checkModifierChains(profile, types, log);
        }
        LoadedBtf loaded = LoadedBtf.ofProgram(profile, Btf.parse(copy));
        buffer.requireRoom();
        return loaded;
    }

    /** Older kernels want type tags first in a chain of modifiers. A chain is followed up to the first link checked before. */
    private static void checkModifierChains(Profile profile, List<RawType> types, BtfLog log) {
        for (RawType first : types) {
            boolean tagsAllowed = true;
            RawType link = first;
            for (int length = 0; link.isModifier(); length++) {
                if (length == MAX_MODIFIERS) {
                    throw log.fault(BtfFault.MODIFIER_CHAIN_TOO_LONG);
                }
                if (link.kind() == BtfKind.TYPE_TAG && !tagsAllowed && !profile.has(Behaviour.TYPE_TAGS_ANYWHERE)) {
                    throw log.fault(BtfFault.TYPE_TAG_AFTER_MODIFIER);
                }
                tagsAllowed &= link.kind() == BtfKind.TYPE_TAG;
                link = types.get(link.id() < first.id() ? 0 : (int) link.value());
            }
        }
    }
}
