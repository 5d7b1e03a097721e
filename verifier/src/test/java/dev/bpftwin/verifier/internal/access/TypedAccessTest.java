package dev.bpftwin.verifier.internal.access;

import static dev.bpftwin.verifier.internal.table.Programs.V6_1;
import static dev.bpftwin.verifier.internal.table.Programs.V6_12;
import static dev.bpftwin.verifier.internal.table.Programs.V6_18;
import static dev.bpftwin.verifier.objects.Refusals.assertThatRefusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.btf.BtfType.Member;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.AttachTarget;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Programs;
import dev.bpftwin.verifier.internal.trace.KernelDialect;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TypedAccessTest {
    private final BtfBuilder types = new BtfBuilder();
    private final int integer = types.add(new BtfType.Int("int", 4, BtfType.Int.SIGNED, 0, 32));
    private final int leaf = struct("leaf", 8, new Member("a", integer, 0, 0), new Member("b", integer, 32, 0));
    private final int leafPointer = pointer(leaf);
    private final int either = types.add(new BtfType.Composite(
            BtfKind.UNION, "", 8, List.of(new Member("p", leafPointer, 0, 0), new Member("n", integer, 0, 0))));
    private final int outer = struct(
            "outer",
            64,
            new Member("leaves", types.add(new BtfType.Array(leaf, integer, 2)), 0, 0),
            new Member("safe", leafPointer, 128, 0),
            new Member("plain", leafPointer, 192, 0),
            new Member(
                    "shared", pointer(types.add(new BtfType.Modifier(BtfKind.TYPE_TAG, "rcu", leaf, false))), 256, 0),
            new Member("", either, 320, 0),
            new Member("text", pointer(integer), 384, 0),
            new Member("bits", integer, 448, 3),
            new Member("tail", types.add(new BtfType.Array(integer, integer, 0)), 512, 0));
    private final LogBuffer log = new LogBuffer(V6_18, new KernelDialect(V6_18), LogRequest.level(1));
    private Btf btf;

    @BeforeEach
    void build() {
        struct("outer__safe_trusted", 8, new Member("safe", leafPointer, 0, 0));
        btf = types.build();
        log.open();
    }

    private int struct(String name, int size, Member... members) {
        return types.add(new BtfType.Composite(BtfKind.STRUCT, name, size, List.of(members)));
    }

    private int pointer(int target) {
        return types.add(new BtfType.Pointer(target));
    }

    private int prototype(int... parameters) {
        return types.add(new BtfType.Prototype(
                integer,
                Arrays.stream(parameters)
                        .mapToObj(type -> new BtfType.Parameter("p", type))
                        .toList()));
    }

    private TypeRef ref(int id) {
        return new TypeRef(btf, id, true);
    }

    private Loaded read(Profile profile, boolean inRcuSection, int offset, int size) {
        Program program = Programs.of(profile, ProgramType.TRACING);
        return StructAccess.access(
                program, ref(outer), Qualifiers.of(Qualifier.TRUSTED), true, inRcuSection, offset, size, false);
    }

    private Loaded leaf(Qualifiers qualifiers) {
        return Loaded.Pointer.to(ref(leaf), qualifiers);
    }

    @Test
    void trustIsKeptByListedFieldsOnly() {
        assertThat(read(V6_18, false, 16, 8)).isEqualTo(leaf(Qualifiers.of(Qualifier.TRUSTED)));
        assertThat(read(V6_18, false, 24, 8)).isEqualTo(leaf(Qualifiers.of(Qualifier.UNTRUSTED)));
        assertThat(read(V6_18, true, 24, 8)).isEqualTo(leaf(Qualifiers.NONE));
        assertThat(read(V6_18, true, 32, 8)).isEqualTo(leaf(Qualifiers.of(Qualifier.RCU, Qualifier.NULLABLE)));
        assertThat(read(V6_18, true, 40, 8)).isEqualTo(leaf(Qualifiers.of(Qualifier.UNTRUSTED)));
        assertThat(read(V6_1, true, 40, 8)).isEqualTo(leaf(Qualifiers.NONE));
    }

    @Test
    void pointersToNumbersBecameMemory() {
        assertThat(read(V6_12, true, 48, 8)).isEqualTo(Loaded.SCALAR);
        assertThat(read(V6_18, true, 48, 8))
                .isEqualTo(Loaded.Pointer.to(Region.MEMORY, Qualifier.READ_ONLY, Qualifier.UNTRUSTED));
    }

    @Test
    void readsMustStayWithinAMember() {
        assertThat(read(V6_18, true, 12, 4)).isEqualTo(Loaded.SCALAR);
        assertThat(read(V6_18, true, 56, 1)).isEqualTo(Loaded.SCALAR);
        assertThat(read(V6_18, true, 4000, 4)).isEqualTo(Loaded.SCALAR);
        assertThatRefusal(V6_18, () -> read(V6_18, true, 8, 8))
                .isEqualTo("access beyond the end of member a (mend:4) in struct leaf with off 0 size 8\n");
        assertThatRefusal(V6_18, () -> read(V6_18, true, 20, 4))
                .isEqualTo("cannot access ptr member safe with moff 16 in struct outer with off 20 size 4\n");
        assertThatRefusal(V6_18, () -> read(V6_18, true, 60, 4))
                .isEqualTo("struct outer doesn't have field at offset 60\n");
        assertThatRefusal(V6_18, () -> StructAccess.read(V6_18, ref(leaf), 8, 1))
                .isEqualTo("access beyond struct leaf at off 8 size 1\n");
    }

    @Test
    void objectMatchesWhatStartsAtItsOffset() {
        assertThat(TypeMatching.matches(V6_18, ref(outer), 8, ref(leaf), false, false, log))
                .isTrue();
        assertThat(TypeMatching.matches(V6_18, ref(outer), 0, ref(leaf), true, false, log))
                .isFalse();
        assertThat(TypeMatching.matches(V6_18, ref(outer), 4, ref(leaf), false, false, log))
                .isFalse();
        assertThat(TypeMatching.matches(V6_18, ref(outer), 16, ref(leaf), false, false, log))
                .isFalse();
        assertThat(log.toLog().text()).startsWith("cannot access ptr member safe");
        assertThat(TypeMatching.isScalarStruct(ref(leaf), log)).isTrue();
        assertThat(TypeMatching.isScalarStruct(ref(outer), log)).isFalse();
    }

    @Test
    void tracepointArgumentsMayBeNull() {
        int prototype = prototype(pointer(0), leafPointer, leafPointer);
        btf = types.build();
        AttachTarget target = new AttachTarget("sched_pi_setprio", ref(prototype), -1, List.of(), null);
        Program program = Programs.of(V6_18, ProgramType.TRACING, AttachType.TRACE_RAW_TP, target);
        assertThat(ContextRules.check(program, 8, 8, false, false, log)
                        .orElseThrow()
                        .loaded())
                .isEqualTo(leaf(Qualifiers.of(Qualifier.TRUSTED, Qualifier.NULLABLE)));
        assertThat(ContextRules.check(program, 16, 8, false, false, log)).isEmpty();
        assertThat(log.toLog().text().lines())
                .containsExactly(
                        "func 'sched_pi_setprio' arg1 has btf_id 2 type STRUCT 'leaf'",
                        "func 'sched_pi_setprio' doesn't have 3-th argument");
    }

    private List<Parameter> signature(Profile profile, boolean global, int parameter, String... tags) {
        int function = types.add(new BtfType.Func("f", prototype(parameter), BtfType.Func.GLOBAL));
        for (String tag : tags) {
            types.add(new BtfType.DeclTag("arg:" + tag, function, 0, false));
        }
        return SubprogramSignatures.of(
                Programs.of(profile, ProgramType.XDP),
                types.build(),
                function,
                global,
                new LogBuffer(profile, new KernelDialect(profile), LogRequest.NONE));
    }

    @Test
    void parametersGoByTypeAndTags() {
        assertThat(signature(V6_18, true, integer)).containsExactly(new Parameter.Scalar());
        assertThat(signature(V6_18, true, leafPointer, "nonnull"))
                .containsExactly(new Parameter.Memory(8, Qualifiers.NONE));
        assertThat(signature(V6_1, true, leafPointer, "nonnull"))
                .containsExactly(new Parameter.Memory(8, Qualifiers.of(Qualifier.NULLABLE)));
        assertThat(signature(V6_12, true, pointer(struct("xdp_buff", 0)))).containsExactly(new Parameter.Context());
        assertThat(signature(V6_12, true, pointer(0), "ctx")).containsExactly(new Parameter.Context());
        Profile typed = Programs.profile("6.18", null, btf);
        assertThat(signature(typed, true, pointer(struct("leaf___local", 0)), "trusted"))
                .containsExactly(new Parameter.KernelObject(ref(leaf), Qualifiers.of(Qualifier.TRUSTED)));
    }

    @Test
    void unusableParametersAreRefused() {
        assertThatRefusal(V6_18, () -> signature(V6_18, true, leafPointer, "ctx"))
                .isEqualTo("arg#0 should be `struct xdp_md *`\n");
        assertThatRefusal(V6_12, () -> signature(V6_12, true, leafPointer, "untrusted"))
                .isEqualTo("arg#0 has unsupported set of tags\n");
        assertThatRefusal(V6_18, () -> signature(V6_18, true, pointer(0)))
                .isEqualTo("arg#0 reference type('UNKNOWN ') size cannot be determined: -22\n");
        assertThatRefusal(V6_18, () -> signature(V6_18, false, leafPointer)).isEqualTo("");
    }
}
