package dev.bpftwin.verifier.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.verifier.KernelBehaviour;
import dev.bpftwin.verifier.ModelKernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnknownFactsTest {
    private static final String SIGNED_DIVISION = "r0 = *(u32 *)(r1 +0)\nr0 s/= 2\nexit";
    private static final LogRequest VERBOSE = LogRequest.level(LogRequest.VERBOSE);

    private static ModelKernel model(String release) {
        return ModelKernel.of(Facts.of(release));
    }

    private static Outcome load(ModelKernel model, String text, LogRequest log) {
        return model.loadProgram(ProgramLoad.builder(ProgramType.SOCKET_FILTER, Assembler.instructions(text))
                .log(log)
                .build());
    }

    @ParameterizedTest
    @CsvSource({
        "6.1.195, REJECTED",
        "6.1.196, UNDECIDED",
        "6.1.100-1.amzn2023.x86_64, UNDECIDED",
        "6.5.0, REJECTED",
        "6.6.0, ACCEPTED",
        "6.8.0-31-generic, ACCEPTED",
        "7.9.0, ACCEPTED"
    })
    void anInstructionExistsFromItsOwnRelease(String release, Verdict expected) {
        assertThat(load(model(release), SIGNED_DIVISION, VERBOSE).verdict()).isEqualTo(expected);
    }

    @Test
    void anUndecidedAnswerNamesItsFactAndSettlingThatDecidesIt() {
        ModelKernel vendor = model("6.1.100-vendor");
        assertThat(vendor.unknownBehaviours()).extracting(KernelBehaviour::name).contains("CPU_V4");
        assertThat(load(vendor, SIGNED_DIVISION, VERBOSE).undecidedReason().orElseThrow())
                .startsWith("it is not known whether Linux 6.1.100-vendor has CPU_V4 (")
                .doesNotContain(") and ");
        assertThat(vendor.openDescriptors()).isZero();
        assertThat(load(vendor.withBehaviour("CPU_V4", true), SIGNED_DIVISION, VERBOSE)
                        .verdict())
                .isEqualTo(Verdict.ACCEPTED);
        assertThat(load(vendor.withBehaviour("CPU_V4", false), SIGNED_DIVISION, VERBOSE)
                        .verdict())
                .isEqualTo(Verdict.REJECTED);
    }

    @Test
    void rowsOfTheTablesCanBeUnknownToo() {
        ModelKernel vendor = model("6.12.0-55.el10.x86_64");
        assertThat(load(vendor, "call bpf_get_netns_cookie\nexit", VERBOSE)
                        .undecidedReason()
                        .orElseThrow())
                .contains("SOCKET_FILTER_NETNS_COOKIE");
        MapCreate storage = MapCreate.builder(MapType.CGRP_STORAGE.number()).build();
        assertThat(model("6.1.0-vendor").createMap(storage).verdict())
                .as("malformed, whether or not the type exists")
                .isEqualTo(Verdict.REJECTED);
    }

    @Test
    void whereOnlyTheLogWouldDifferItIsThatOfTheBaseRelease() {
        ModelKernel vendor = model("6.1.100-vendor");
        for (String text : new String[] {"r0 = *(u32 *)(r1 +0)\nr0 &= 7\nexit", "r0 = r2\nexit"}) {
            Outcome base = load(model("6.1.100"), text, VERBOSE);
            Outcome presumed = load(vendor, text, VERBOSE);
            assertThat(presumed.verdict()).isEqualTo(base.verdict());
            assertThat(presumed.log().text())
                    .isEqualTo(base.log().text())
                    .isNotEqualTo(load(model("6.18.15"), text, VERBOSE).log().text());
        }
        assertThat(vendor.isApproximate()).isTrue();
        assertThat(vendor.openDescriptors()).as("trials leave nothing open").isEqualTo(1);
    }

    @Test
    void aLogThatDoesNotFitOrIsRefusedIsTriedAsItWasAskedFor() {
        String text = "r0 = 0\nexit";
        ModelKernel vendor = model("6.12.0-vendor");
        assertThat(load(vendor, text, new LogRequest(LogRequest.VERBOSE, 10)).errno())
                .isEqualTo(Errno.ENOSPC);
        assertThat(load(model("6.1.0-vendor"), text, LogRequest.level(1 << 10)).errno())
                .isEqualTo(Errno.EINVAL);
        LogRequest fixed = LogRequest.level(LogRequest.BASIC | LogRequest.FIXED);
        assertThat(load(model("6.1.0-vendor"), text, fixed).undecidedReason().orElseThrow())
                .contains("ROTATING_LOG");
    }
}
