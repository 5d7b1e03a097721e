package dev.bpftwin.records;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.witnesses.internal.types.TypeReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeSet;

/** As much of a kernel as the suite touches. Named types keep their ids, so the same requests suit the real kernel. */
public final class RecordedFacts implements KernelFacts {
    private static final long SOME_FUNCTION = 0xffff_ffff_8100_0000L;
    private static final String TEMPLATE = "__bpf_trace_";

    private final List<String> lines;
    private final Map<String, String> values = new HashMap<>();
    private final Map<String, Long> addresses = new HashMap<>();
    private final Optional<KernelConfig> config;
    private final Optional<Btf> types;

    RecordedFacts(List<String> lines) {
        this.lines = lines;
        TypeReader reader = new TypeReader();
        List<String> declared = new ArrayList<>();
        StringBuilder options = new StringBuilder();
        for (String line : lines) {
            String[] words = line.split(" ", 3);
            switch (words[0]) {
                case "release", "version", "architecture", "cpus" -> values.put(words[0], words[1]);
                case "config" -> options.append("CONFIG_").append(words[1]).append('\n');
                case "symbol" -> addresses.put(words[1], Long.parseUnsignedLong(words[2], 16));
                default -> declared.add(reader.declare(line));
            }
        }
        declared.forEach(reader::id);
        config = options.isEmpty() ? Optional.empty() : Optional.of(KernelConfig.parse(options.toString()));
        types = declared.isEmpty() ? Optional.empty() : Optional.of(reader.build());
    }

    /** Takes from a real kernel's facts what {@code touched.txt} names. */
    public static RecordedFacts measure(KernelFacts real) {
        Touched touched = new Touched();
        List<String> lines = new ArrayList<>(List.of(
                "release " + real.release(),
                "version " + real.version(),
                "architecture " + real.architecture(),
                "cpus " + real.possibleCpus()));
        for (String option : new TreeSet<>(touched.options())) {
            real.config()
                    .flatMap(config -> config.value("CONFIG_" + option))
                    .ifPresent(value -> lines.add("config " + option + "=" + value));
        }
        real.btf().ifPresent(btf -> lines.addAll(Layouts.measure(btf, touched)));
        RecordedFacts assumed = new RecordedFacts(List.copyOf(lines));
        real.symbols().ifPresent(symbols -> lines.addAll(assumed.surprises(symbols)));
        return new RecordedFacts(lines);
    }

    /** Returns the symbols that the types do not imply: variables, functions without code, code without a type. */
    private List<String> surprises(KernelSymbols real) {
        List<String> found = new ArrayList<>();
        for (String line : lines) {
            String[] words =
                    line.replace("typedef btf_trace_", "func " + TEMPLATE).split(" ", 3);
            boolean variable = words[0].equals("var");
            if (variable || words[0].equals("func")) {
                OptionalLong address = real.address(words[1]);
                if (variable || address.isPresent() != address(words[1]).isPresent()) {
                    found.add("symbol " + words[1] + " " + Long.toHexString(address.orElse(0)));
                }
            }
        }
        return found.stream().distinct().toList();
    }

    private OptionalLong address(String name) {
        boolean function =
                types.isPresent() && types.get().find(name, BtfKind.FUNC).isPresent();
        long address = addresses.getOrDefault(name, function ? SOME_FUNCTION : 0);
        return address == 0 ? OptionalLong.empty() : OptionalLong.of(address);
    }

    /** Returns the facts of a kernel that nobody recorded: this one, with more. */
    RecordedFacts plus(List<String> more) {
        List<String> all = new ArrayList<>(lines);
        all.addAll(more);
        return new RecordedFacts(all);
    }

    public List<String> lines() {
        return lines;
    }

    @Override
    public String release() {
        return values.get("release");
    }

    @Override
    public KernelVersion version() {
        return KernelVersion.parse(values.get("version"));
    }

    @Override
    public String architecture() {
        return values.get("architecture");
    }

    @Override
    public int possibleCpus() {
        return Integer.parseInt(values.get("cpus"));
    }

    @Override
    public Optional<KernelConfig> config() {
        return config;
    }

    @Override
    public Optional<Btf> btf() {
        return types;
    }

    @Override
    public Optional<KernelSymbols> symbols() {
        return Optional.of(this::address);
    }
}
