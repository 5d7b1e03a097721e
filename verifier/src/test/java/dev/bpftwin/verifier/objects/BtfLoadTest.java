package dev.bpftwin.verifier.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.verifier.ModelKernel;
import dev.bpftwin.verifier.internal.btf.BtfLoading;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.trace.KernelDialect;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BtfLoadTest {
    private final BtfBuilder types = new BtfBuilder();
    private final int integer = types.add(new BtfType.Int("int", 4, BtfType.Int.SIGNED, 0, 32));
    private final int lock = struct("bpf_spin_lock", 4);
    private final int head = struct("bpf_list_head", 16);
    private final int node = struct("bpf_list_node", 24);

    private int struct(String name, int size, BtfType.Member... members) {
        return types.add(new BtfType.Composite(BtfKind.STRUCT, name, size, List.of(members)));
    }

    private static BtfType.Member at(int offset, String name, int type) {
        return new BtfType.Member(name, type, offset * 8, 0);
    }

    private int owner(String name, String held) {
        int id = struct(name, 48, at(0, "lock", lock), at(8, "items", head), at(24, "link", node));
        types.add(new BtfType.DeclTag("contains:" + held + ":link", id, 1, false));
        return id;
    }

    private Outcome load(String release) {
        return ModelKernel.of(Facts.of(release)).loadBtf(types.bytes(ByteOrder.LITTLE_ENDIAN), LogRequest.level(1));
    }

    @Test
    void aFaultRepeatsTheLineOfItsType() {
        struct("small", 2, at(0, "n", integer));
        Outcome outcome = load("6.18.15");
        assertThat(outcome.errno()).isEqualTo(Errno.EINVAL);
        assertThat(outcome.log().text())
                .startsWith("magic: 0xeb9f\nversion: 1\n")
                .endsWith("[5] STRUCT small size=2 vlen=1\n\tn type_id=1 bits_offset=0 Member exceeds struct_size\n");
    }

    @Test
    void aStructMayPointToItselfButNotHoldItself() {
        int pointer = types.add(new BtfType.Pointer(node + 2));
        int list = struct("list", 8, at(0, "next", pointer));
        assertThat(load("6.1.195").verdict()).isEqualTo(Verdict.ACCEPTED);
        struct("nest", 8, at(0, "inner", list + 1));
        assertThat(load("6.1.195").rejection().orElseThrow().message()).endsWith("nest size=8 vlen=1 Loop detected");
    }

    @Test
    void findsWhatAListHolds() {
        int item = struct("item", 32, at(0, "n", integer), at(8, "link", node));
        int owner = owner("owner", "item");
        Profile profile = Facts.of("6.18.15").profile();
        LoadedBtf loaded = BtfLoading.load(
                profile,
                types.bytes(ByteOrder.LITTLE_ENDIAN),
                new LogBuffer(profile, new KernelDialect(profile), LogRequest.NONE));
        assertThat(loaded.specialFields(profile, owner).all())
                .extracting(SpecialField::kind, SpecialField::offset, SpecialField::target, SpecialField::nodeOffset)
                .containsExactly(
                        tuple(FieldKind.SPIN_LOCK, 0, null, 0),
                        tuple(FieldKind.LIST_HEAD, 8, loaded.ref(item), 8),
                        tuple(FieldKind.LIST_NODE, 24, null, 0));
    }

    @Test
    void kernelsDifferOnChainsOfOwnershipAndAgreeOnCycles() {
        struct("leaf", 24, at(0, "link", node));
        owner("middle", "leaf");
        owner("top", "middle");
        assertThat(load("6.18.15").errno()).isEqualTo(Errno.ELOOP);
        assertThat(load("6.12.121").verdict()).isEqualTo(Verdict.ACCEPTED);
        owner("ring", "ring");
        assertThat(load("6.12.121").errno()).isEqualTo(Errno.ELOOP);
    }

    @Test
    void damagedBlobsAlwaysGetAVerdict() {
        struct("leaf", 24, at(0, "link", node));
        owner("owner", "leaf");
        byte[] valid = types.bytes(ByteOrder.LITTLE_ENDIAN);
        ModelKernel kernel = ModelKernel.of(Facts.of("6.18.15"));
        Random random = new Random(2);
        for (int i = 0; i < 5000; i++) {
            byte[] blob = valid.clone();
            blob[random.nextInt(blob.length)] = (byte) (random.nextInt(256) >> random.nextInt(8));
            try (Outcome outcome = kernel.loadBtf(blob, LogRequest.level(1))) {
                assertThat(outcome.undecidedReason()).isEmpty();
            }
        }
    }
}
