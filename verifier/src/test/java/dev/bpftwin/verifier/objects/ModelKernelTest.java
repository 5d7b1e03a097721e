package dev.bpftwin.verifier.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.verifier.KernelBehaviour;
import dev.bpftwin.verifier.ModelKernel;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ModelKernelTest {
    private static MapCreate.Builder map(MapType type) {
        return MapCreate.builder(type.number()).keySize(4).valueSize(4).maxEntries(1);
    }

    @Test
    void aSeriesThatWasNotCheckedHasItsOwnBehavioursAndSaysSo() {
        ModelKernel between = ModelKernel.of(Facts.of("6.10.0"));
        assertThat(between.approximation().orElseThrow()).contains("6.10", "not checked");
        assertThat(between.behaviours())
                .extracting(KernelBehaviour::name)
                .contains("CPU_V4", "XDP_GENERIC_KFUNCS")
                .doesNotContain("FAST_CALLS");
        assertThat(between.unknownBehaviours()).isEmpty();
        assertThat(ModelKernel.of(Facts.of("6.12.50")).isApproximate()).isFalse();
    }

    @Test
    void olderKernelsAndOtherMachinesAreUndecided() {
        for (Facts facts :
                new Facts[] {Facts.of("4.19.1"), new Facts("6.12.1", "s390x", Optional.empty(), Optional.empty())}) {
            ModelKernel kernel = ModelKernel.of(facts);
            assertThat(kernel.isApproximate()).isTrue();
            assertThat(kernel.createMap(map(MapType.ARRAY).build()).verdict()).isEqualTo(Verdict.UNDECIDED);
        }
    }

    @Test
    void switchingABehaviourChangesTheAnswer() {
        ModelKernel old = ModelKernel.of(Facts.of("6.1.195"));
        ModelKernel switched = old.withBehaviour("rotating_log", true);
        LogRequest tiny = new LogRequest(1, 10);
        assertThat(old.loadBtf(new byte[1], tiny).errno()).isEqualTo(Errno.EINVAL);
        assertThat(switched.loadBtf(new byte[1], tiny).errno()).isEqualTo(Errno.ENOSPC);
        assertThat(switched.behaviours()).extracting(KernelBehaviour::name).contains("ROTATING_LOG");
        assertThat(old.withBehaviour("BITWISE_SIGN_FROM_RESULT", true).behaviours())
                .isEqualTo(old.behaviours());
        assertThatThrownBy(() -> old.withBehaviour("nonsense", true)).hasMessageContaining("nonsense");
    }

    @Test
    void descriptorsAreCountedAndClosed() {
        ModelKernel kernel = ModelKernel.of(Facts.of("6.18.15"));
        Descriptor map = kernel.createMap(map(MapType.ARRAY).build()).descriptor();
        kernel.freeze(map);
        assertThatThrownBy(() -> kernel.updateElement(map, new byte[4], new byte[4], 0))
                .isInstanceOfSatisfying(
                        BpfException.class, e -> assertThat(e.errno()).isEqualTo(Errno.EPERM));
        assertThat(kernel.openDescriptors()).isEqualTo(1);
        map.close();
        assertThat(kernel.openDescriptors()).isZero();
        assertThatThrownBy(map::number).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void capabilitiesAreCheckedInEachKernelsOrder() {
        MapCreate malformed = map(MapType.LRU_HASH).keySize(0).build();
        assertThat(ModelKernel.of(Facts.of("6.1.195"), Set.of())
                        .createMap(malformed)
                        .errno())
                .isEqualTo(Errno.EPERM);
        assertThat(ModelKernel.of(Facts.of("6.18.15"), Set.of())
                        .createMap(malformed)
                        .errno())
                .isEqualTo(Errno.EINVAL);
        ModelKernel tracer = ModelKernel.of(Facts.of("6.18.15"), Set.of(Capability.BPF));
        assertThat(tracer.createMap(map(MapType.LRU_HASH).build()).verdict()).isEqualTo(Verdict.ACCEPTED);
        assertThat(tracer.createMap(map(MapType.DEVMAP).build()).errno()).isEqualTo(Errno.EPERM);
    }

    @Test
    void whatDependsOnTheMachineIsUndecided() {
        ModelKernel kernel = ModelKernel.of(Facts.of("6.18.15"));
        MapCreate huge =
                map(MapType.ARRAY).valueSize(1 << 20).maxEntries(1 << 20).build();
        assertThat(kernel.createMap(huge).undecidedReason().orElseThrow()).contains("memory");
        MapCreate operations = map(MapType.STRUCT_OPS).kernelValueTypeId(1).build();
        assertThat(kernel.createMap(operations).undecidedReason().orElseThrow()).contains("pull them");
    }
}
