package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.Workload;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * The options that can change an answer, as the command line spells them. Resuming compares them, and a reduced program
 * quotes them, so a new option of that kind belongs here.
 */
public final class Flags {
    private static final List<Map.Entry<Integer, String>> PROGRAM_FLAGS = List.of(
            Map.entry(ProgramLoad.TEST_STATE_FREQ, "-t"),
            Map.entry(ProgramLoad.TEST_REG_INVARIANTS, "-r"),
            Map.entry(ProgramLoad.STRICT_ALIGNMENT, "--strict-alignment"));

    private Flags() {}

    /** Returns those that change what a kernel says of the same instructions. */
    public static List<String> ofVerifier(Workload workload, TargetOptions target) {
        List<String> words = new ArrayList<>();
        if (!target.capabilities().equals(EnumSet.allOf(Capability.class))) {
            String names = target.capabilities().stream()
                    .sorted(Comparator.reverseOrder())
                    .map(capability -> capability.name().toLowerCase(Locale.ROOT))
                    .collect(Collectors.joining(","));
            words.addAll(List.of("--caps", names.isEmpty() ? "none" : names));
        }
        if (target.lockdown() != Lockdown.NONE) {
            words.addAll(List.of("--lockdown", target.lockdown().word()));
        }
        if (target.attaches()) {
            words.add("--attach");
        }
        int rest = workload.loadOptions().programFlags();
        for (Map.Entry<Integer, String> flag : PROGRAM_FLAGS) {
            if ((rest & flag.getKey()) != 0) {
                words.add(flag.getValue());
                rest &= ~flag.getKey();
            }
        }
        if (rest != 0) {
            words.add("and the program flags 0x" + Integer.toHexString(rest));
        }
        return words;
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
                + (load.veristatFixups() ? "" : " no fix-ups")
                + workload.conventions()
                        .filter(loader -> loader != Conventions.AUTO)
                        .map(loader -> " " + loader)
                        .orElse("")
                + (workload.settings().isEmpty() ? "" : " " + workload.settings())
                + load.extended().map(Flags::fingerprint).orElse("");
    }

    private static String fingerprint(LoadOptions.Extended target) {
        ObjectSpec object = target.object();
        StringBuilder code = new StringBuilder(target.program().orElse(""));
        for (ProgramSpec program : object.programs()) {
            try {
                code.append(program).append(object.link(program.name()).instructions());
            } catch (BadInputException e) {
                code.append(e.getMessage());
            }
        }
        return checksum(Optional.of(code.toString().getBytes(StandardCharsets.UTF_8)))
                + checksum(object.btf().map(Btf::bytes));
    }

    private static String checksum(Optional<byte[]> contents) {
        return contents.map(bytes -> " " + UUID.nameUUIDFromBytes(bytes)).orElse(" -");
    }
}
