package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.Workload;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * The options that can change an answer, as the command line spells them. Resuming compares them, and a reduced program
 * quotes them, so a new option of that kind belongs here.
 */
public final class Flags {
    private Flags() {}

    /** Returns those that change what a verifier says of the same instructions. */
    public static List<String> ofVerifier(Workload workload, TargetOptions target) {
        List<String> words = new ArrayList<>();
        if (!target.capabilities().equals(EnumSet.allOf(Capability.class))) {
            String names = target.capabilities().stream()
                    .sorted()
                    .map(capability -> capability.name().toLowerCase(Locale.ROOT))
                    .collect(Collectors.joining(","));
            words.addAll(List.of("--caps", names.isEmpty() ? "none" : names));
        }
        for (int rest = workload.loadOptions().programFlags(); rest != 0; rest &= rest - 1) {
            words.add(ofProgramFlag(Integer.lowestOneBit(rest)));
        }
        return words;
    }

    private static String ofProgramFlag(int flag) {
        return switch (flag) {
            case ProgramLoad.TEST_STATE_FREQ -> "-t";
            case ProgramLoad.TEST_REG_INVARIANTS -> "-r";
            case ProgramLoad.STRICT_ALIGNMENT -> "--strict-alignment";
            default -> "(and the program flag 0x" + Integer.toHexString(flag) + ")";
        };
    }

    /**
     * Returns a text that differs between runs that could give an object different results. An option adds nothing
     * while it has its default, so that the results files of earlier releases can be resumed.
     */
    public static String fingerprint(Workload workload, TargetOptions target) {
        LoadOptions load = workload.loadOptions();
        return ofVerifier(workload, target)
                + checksum(load.targetBtf().map(Btf::bytes))
                + checksum(load.kernelConfig().map(config -> config.toString().getBytes(StandardCharsets.UTF_8)))
                + (load.veristatFixups() ? "" : " no fix-ups");
    }

    private static String checksum(Optional<byte[]> contents) {
        return contents.map(bytes -> " " + UUID.nameUUIDFromBytes(bytes)).orElse(" -");
    }
}
