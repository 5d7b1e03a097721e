package dev.bpftwin.bridge.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds our description of the ABI against the types of this machine's kernel. */
class FieldTest {
    private static Btf btf;

    private record Place(int offset, int type) {}

    @BeforeAll
    static void readTypes() {
        assumeTrue(HostFiles.isLinux(), "needs Linux");
        KernelFacts facts = SyscallKernel.hostFacts();
        assumeTrue(
                facts.btf().isPresent() && facts.version().compareTo(new KernelVersion(6, 10, 0)) >= 0,
                "needs the BTF of Linux 6.10 or later, which has every field");
        btf = facts.btf().orElseThrow();
    }

    @ParameterizedTest
    @EnumSource
    void fieldIsWhereTheKernelHasIt(Field field) {
        List<String> path = List.of(field.path.split("\\.", -1));
        BtfKind kind = btf.find(path.get(0), BtfKind.UNION).isPresent() ? BtfKind.UNION : BtfKind.STRUCT;
        Place place = new Place(0, btf.find(path.get(0), kind).orElseThrow());
        for (String name : path.subList(1, path.size())) {
            place = member(place, name).orElseThrow();
        }
        assertThat(field.offset).isEqualTo(place.offset());
        assertThat(btf.sizeOf(place.type())).hasValue(field.size);
        assertThat(field.offset + field.size).isLessThanOrEqualTo(Field.STRUCT_BYTES);
    }

    @ParameterizedTest
    @EnumSource
    void commandHasTheKernelsNumber(Command command) {
        BtfType.Enumeration commands =
                (BtfType.Enumeration) btf.type(btf.find("bpf_cmd", BtfKind.ENUM).orElseThrow());
        assertThat(commands.values()).contains(new BtfType.Enumerator("BPF_" + command, command.number));
    }

    private static Optional<Place> member(Place owner, String name) {
        for (BtfType.Member member : btf.composite(owner.type()).orElseThrow().members()) {
            Place place = new Place(owner.offset() + (member.bitOffset() / Byte.SIZE), member.type());
            if (member.name().equals(name)) {
                return Optional.of(place);
            }
            if (member.name().isEmpty()
                    && btf.composite(member.type()).isPresent()
                    && member(place, name).isPresent()) {
                return member(place, name);
            }
        }
        return Optional.empty();
    }
}
