package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OldKernelTest {
    private static final Set<BtfKind> NEW_KINDS =
            Set.of(BtfKind.FLOAT, BtfKind.DECL_TAG, BtfKind.TYPE_TAG, BtfKind.ENUM64);

    private final RecordingKernel kernel = new RecordingKernel();

    private static boolean hasNewKinds(Btf btf) {
        return IntStream.range(1, btf.typeCount()).mapToObj(btf::kind).anyMatch(NEW_KINDS::contains);
    }

    private static ObjectSpec withNewKinds() {
        BtfBuilder types = new BtfBuilder();
        int real = types.add(new BtfType.FloatType("double", 8));
        int tagged = types.add(new BtfType.Modifier(BtfKind.TYPE_TAG, "user", real, false));
        types.add(new BtfType.DeclTag("note", tagged, -1, false));
        types.add(new BtfType.Enumeration(
                BtfKind.ENUM64, "wide", 8, false, List.of(new BtfType.Enumerator("FAR", 1L << 40))));
        types.add(new BtfType.Enumeration(BtfKind.ENUM, "sign", 4, true, List.of(new BtfType.Enumerator("MINUS", -1))));
        return ObjectSpec.builder("new")
                .btf(types.build())
                .program("p", "socket", List.of(), List.of())
                .build();
    }

    @Test
    void unknownKindsAreReplacedByOnesOfTheSameSize() {
        kernel.onBtf = btf -> hasNewKinds(btf) ? RecordingKernel.refusal(Errno.EINVAL, "") : null;
        assertThat(kernel.check(withNewKinds()).get("p").warnings()).isEmpty();
        Btf loaded = kernel.lastTypes();
        assertThat(IntStream.rangeClosed(1, 5).mapToObj(loaded::kind))
                .containsExactly(BtfKind.STRUCT, BtfKind.CONST, BtfKind.INT, BtfKind.UNION, BtfKind.ENUM);
        assertThat(loaded.sizeOf(2)).hasValue(8);
        assertThat(loaded.sizeOf(4)).hasValue(8);
        assertThat(((BtfType.Enumeration) loaded.type(5)).signed()).isFalse();
    }

    @Test
    void aNewKernelGetsTheTypesUnchangedAndIsProbedOnce() {
        ObjectSpec spec = withNewKinds();
        Loader loader = Loader.on(kernel);
        loader.check(spec, LoadOptions.DEFAULT);
        loader.check(spec, LoadOptions.DEFAULT);
        assertThat(kernel.lastTypes().bytes())
                .isEqualTo(spec.btf().orElseThrow().bytes());
        assertThat(kernel.loadedTypes).hasSize(NEW_KINDS.size() + 2);
        assertThat(kernel.open).isEmpty();
    }

    @Test
    void anUnansweredProbeIsNoGuess() {
        kernel.onBtf = btf -> Outcome.undecided("no BTF checker");
        assertThat(kernel.check(withNewKinds()).get("p").verdict()).isEqualTo(Verdict.UNDECIDED);
    }

    @Test
    void aTaggedContextGetsEachProgramsOwnStruct() {
        ObjectSpec spec = Compiler.spec("""
                __noinline int shared(void *ctx __tag("arg:ctx")) { return *(int *)ctx; }
                SEC("tc") int on_tc(void *ctx) { return shared(ctx); }
                SEC("xdp") int on_xdp(void *ctx) { return shared(ctx); }
                """);
        kernel.check(spec);
        assertThat(contextOf("on_tc")).isEmpty();
        kernel.onProgram = program -> program.name().isEmpty() ? RecordingKernel.refusal(Errno.EINVAL, "") : null;
        kernel.check(spec);
        assertThat(contextOf("on_tc")).isEqualTo("__sk_buff");
        assertThat(contextOf("on_xdp")).isEqualTo("xdp_md");
    }

    private String contextOf(String program) {
        Btf btf = kernel.lastTypes();
        BtfType.Func function = (BtfType.Func)
                btf.type(kernel.programs.get(program).functions().get(1).typeId());
        int parameter = ((BtfType.Prototype) btf.type(function.prototype()))
                .parameters()
                .get(0)
                .type();
        return btf.type(((BtfType.Pointer) btf.type(parameter)).target()).name();
    }
}
