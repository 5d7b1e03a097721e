package dev.bpftwin.verifier.internal.contract;

import static dev.bpftwin.verifier.internal.table.Programs.V6_1;
import static dev.bpftwin.verifier.internal.table.Programs.V6_12;
import static dev.bpftwin.verifier.internal.table.Programs.V6_18;
import static dev.bpftwin.verifier.objects.Refusals.assertThatRefusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Programs;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ContractTablesTest {
    private static Optional<Contract> find(Helper helper, Profile profile, ProgramType type) {
        return Helpers.find(helper.number(), Programs.of(profile, type));
    }

    @Test
    void everyOfferIsOfAHelperAndHasASignature() {
        List<String> names = Arrays.stream(Helper.values())
                .map(helper -> Helpers.key(helper.number()))
                .toList();
        for (String section : Helpers.OFFERS.sections()) {
            assertThat(names).containsAll(Helpers.OFFERS.keys(section));
        }
        for (Profile profile : List.of(V6_1, V6_12, V6_18, Programs.profile("6.12.0", Capability.SYS_ADMIN))) {
            for (ProgramType type : ProgramType.values()) {
                for (Helper helper : Helper.values()) {
                    find(helper, profile, type).ifPresent(contract -> {
                        assertThat(contract.name()).isEqualTo(helper.functionName());
                        assertThat(Helpers.exists(helper.number(), profile)).isTrue();
                    });
                }
            }
            for (String row : Helpers.SIGNATURES.keys("all")) {
                Contract signature = Helpers.SIGNATURES.find("all", row, profile);
                assertThat(signature == null ? row : "present").matches("present|cgrp_storage_.*");
            }
        }
    }

    @Test
    void signatureIsReadWhole() {
        Contract strtol = find(Helper.STRTOL, V6_18, ProgramType.XDP).orElseThrow();
        Set<Use> result = Set.of(Use.ALIGNED, Use.UNINITIALIZED, Use.WRITTEN);
        assertThat(strtol.arguments())
                .containsExactly(
                        Argument.of(Argument.Kind.MEMORY, Use.READ_ONLY),
                        Argument.of(Argument.Kind.SIZE),
                        Argument.of(Argument.Kind.ANYTHING),
                        Argument.of(Argument.Kind.MEMORY, result).withSize(8),
                        Argument.of(Argument.Kind.UNUSED));
        assertThat(find(Helper.SKC_TO_TCP_SOCK, V6_18, ProgramType.XDP)
                        .orElseThrow()
                        .result())
                .isEqualTo(new Result(Result.Kind.BTF_ID, Qualifiers.of(Qualifier.NULLABLE), "tcp_sock"));
        assertThat(find(Helper.XDP_ADJUST_HEAD, V6_18, ProgramType.XDP)
                        .orElseThrow()
                        .traits())
                .containsExactly(Trait.CHANGES_PACKET);
    }

    @Test
    void offersDependOnSeriesTypeAndCapabilities() {
        assertThat(find(Helper.GET_CURRENT_COMM, V6_18, ProgramType.XDP)).isPresent();
        assertThat(find(Helper.GET_CURRENT_COMM, V6_12, ProgramType.XDP)).isEmpty();
        assertThat(find(Helper.GET_CURRENT_COMM, V6_12, ProgramType.KPROBE)).isPresent();
        Profile bpf = Programs.profile("6.18.15", Capability.BPF);
        assertThat(find(Helper.LOOP, bpf, ProgramType.SOCKET_FILTER)).isPresent();
        assertThat(find(Helper.TRACE_PRINTK, bpf, ProgramType.SOCKET_FILTER)).isEmpty();
        assertThat(find(Helper.LOOP, Programs.profile("6.18.15"), ProgramType.SOCKET_FILTER))
                .isEmpty();
        assertThat(find(Helper.SKB_PULL_DATA, V6_18, ProgramType.LWT_SEG6LOCAL)).isPresent();
        assertThat(find(Helper.SKB_PULL_DATA, V6_12, ProgramType.LWT_SEG6LOCAL)).isEmpty();
        assertThat(Helpers.exists(Helper.CGRP_STORAGE_GET.number(), V6_1)).isFalse();
        assertThat(Helpers.exists(-1, V6_18)).isFalse();
    }

    @Test
    void someHelpersAreSafeAtSomeTargetsOnly() {
        assertThat(Helpers.isAllowed(Helper.D_PATH.number(), entryOf("vfs_getattr")))
                .isTrue();
        assertThat(Helpers.isAllowed(Helper.D_PATH.number(), entryOf("vfs_read")))
                .isFalse();
        int get = Helper.SK_STORAGE_GET.number();
        assertThat(Helpers.isAllowed(get, entryOf("tcp_connect"))).isTrue();
        assertThat(Helpers.isAllowed(get, entryOf("bpf_sk_storage_free"))).isFalse();
        assertThat(Helpers.isAllowed(get, Programs.of(V6_18, ProgramType.SCHED_CLS)))
                .isTrue();
    }

    private static Program entryOf(String function) {
        return Programs.of(V6_18, ProgramType.TRACING, AttachType.TRACE_FENTRY, Programs.named(function));
    }

    @Test
    void kfuncsGoByTypeAndFilter() {
        Program lsm = Programs.of(V6_18, ProgramType.LSM, AttachType.LSM_MAC);
        assertThat(Kfuncs.traits("bpf_put_file", lsm).orElseThrow()).containsExactly(Trait.RELEASE);
        assertThat(Kfuncs.traits("bpf_put_file", entryOf("vfs_read"))).isEmpty();
        assertThat(Kfuncs.traits("bpf_iter_num_next", Programs.of(V6_12, ProgramType.SK_MSG))
                        .orElseThrow())
                .containsExactly(Trait.RETURNS_NULL, Trait.ITERATOR_NEXT, Trait.SPINLOCK_SAFE);
        assertThat(Kfuncs.traits("bpf_obj_new_impl", Programs.of(V6_18, ProgramType.SOCK_OPS)))
                .isPresent();
        assertThat(Kfuncs.traits("bpf_obj_new_impl", Programs.of(V6_12, ProgramType.SOCK_OPS)))
                .isEmpty();
    }

    @Test
    void everyKfuncSectionParses() {
        for (String section : Kfuncs.TABLE.sections()) {
            assertThat(Kfuncs.TABLE.keys(section)).as(section).isNotEmpty().allMatch(name -> name.matches("\\w+"));
        }
    }

    @Test
    void mapAndHelperMustAcceptEachOther() {
        Program xdp = Programs.of(V6_18, ProgramType.XDP);
        MapCompatibility.check(MapType.SOCKMAP, Helper.MAP_UPDATE_ELEM.number(), xdp);
        assertThatRefusal(V6_18, () -> MapCompatibility.check(MapType.RINGBUF, Helper.MAP_LOOKUP_ELEM.number(), xdp))
                .isEqualTo("cannot pass map_type 27 into func bpf_map_lookup_elem#1\n");
        assertThatRefusal(V6_18, () -> MapCompatibility.check(MapType.HASH, Helper.TAIL_CALL.number(), xdp))
                .isEqualTo("cannot pass map_type 1 into func bpf_tail_call#12\n");
        assertThatRefusal(
                        V6_18,
                        () -> MapCompatibility.check(MapType.SOCKMAP, Helper.MAP_UPDATE_ELEM.number(), entryOf("f")))
                .startsWith("cannot update sockmap in this context\ncannot pass map_type 15");
    }
}
