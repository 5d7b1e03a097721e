package dev.bpftwin.kerneltests.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.junit.Fixtures;
import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.Remark;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.input.Clang;
import dev.bpftwin.matrix.internal.run.Input;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Small objects in the styles that projects ship, on real kernels and their models. */
class ShippedObjectsTest {
    private static final Map<String, ObjectSpec> COMPILED = new ConcurrentHashMap<>();

    private static ObjectSpec object(String name) {
        assumeTrue(Clang.DEFAULT.find().isPresent(), "needs clang");
        return COMPILED.computeIfAbsent(
                name,
                first -> Input.of(Workload.of(Path.of("src/test/objects", name + ".c")))
                        .get(0)
                        .read());
    }

    @KernelTest({Fixtures.VM_6_1, Fixtures.VM_6_12, Fixtures.VM_6_18})
    void otherLoadersObjectsLoad(TestKernel kernel) {
        for (String name : new String[] {
            "custom_pinning",
            "legacy_maps",
            "outer_map_no_inner",
            "perf_array_no_sizes",
            "ringbuf_value_type",
            "static_program"
        }) {
            kernel.assertThat(object(name)).isAccepted().hasSameLogAsModel();
        }
        for (String program : new String[] {"classify", "filter", "steer", "enter", "sample"}) {
            kernel.assertThat(object("section_suffix")).program(program).isAccepted();
        }
        kernel.assertThat(object("untyped_symbol"))
                .isRejectedWith("R0 !read_ok")
                .hasSameLogAsModel();
    }

    @KernelTest({Fixtures.VM_6_1, Fixtures.VM_6_12, Fixtures.VM_6_18})
    void aProgramArraysRefusalNamesItsOwner(TestKernel kernel) {
        assertThat(kernel.assertThat(object("shared_prog_array"))
                        .agreesWithModel()
                        .results())
                .map(Object::toString)
                .containsExactly(
                        "first: accepted",
                        "second: rejected: EINVAL (invalid argument): program array next belongs to first (kprobe/x),"
                                + " and takes no program of another type (perf_event)");
        assertThat(kernel.assertThat(object("tail_inserted")).agreesWithModel().results())
                .map(Object::toString)
                .containsExactly(
                        "leaf: rejected: putting leaf into program array jumps at 0: EINVAL (invalid argument): the array"
                                + " belongs to entry (cgroup/connect6), and takes no program of another attach type (cgroup/sendmsg6)",
                        "entry: accepted");
        try (LiveObject live = kernel.loader().open(object("tail_inserted"), LoadOptions.DEFAULT)) {
            Descriptor kept = live.check("leaf").outcome().orElseThrow().descriptor();
            assertThat(((SyscallKernel) kernel.kernel()).programInfo(kept).jitedBytes())
                    .isPositive();
        }
    }

    @KernelTest({Fixtures.VM_6_1, Fixtures.VM_6_12, Fixtures.VM_6_18})
    void anExtensionIsCheckedAgainstItsTarget(TestKernel kernel) {
        LoadOptions options = LoadOptions.builder()
                .extended(new LoadOptions.Extended(object("ext_xdp_target"), Optional.empty()))
                .build();
        var extension = kernel.assertThat(object("ext_xdp_trim"), options).hasSameLogAsModel();
        if (kernel.target().name().equals(Fixtures.VM_6_1)) {
            extension.isAccepted();
        } else {
            extension.isRejectedWith("Extension program changes packet data, while original does not");
        }
    }

    @KernelTest({Fixtures.VM_6_12, "model:6.12"})
    void aRefusedMapNamesItsWrongField(TestKernel kernel) {
        ObjectSpec object = object("wrong_maps");
        kernel.assertThat(object).program("uses_long_key").isRejectedWith(": key_size 8 is refused, where 4 is taken");
        kernel.assertThat(object)
                .program("uses_preallocated")
                .isRejectedWith(": map_flags 0 is refused, where BPF_F_NO_PREALLOC is taken");
        kernel.assertThat(object)
                .program("uses_unknown")
                .isRejectedWith("(type 99): EINVAL (invalid argument): this kernel lacks that type");
        kernel.assertThat(object).program("uses_none").isAccepted();
        try (LiveObject live = kernel.loader().open(object, LoadOptions.DEFAULT)) {
            assertThat(live.checkUnusedMaps())
                    .map(Remark::text)
                    .singleElement()
                    .asString()
                    .contains("map unused (hash)", "key_size 0 is refused");
        }
    }
}
