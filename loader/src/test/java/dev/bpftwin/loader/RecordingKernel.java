package dev.bpftwin.loader;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.Log;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.ModuleCatalog;
import dev.bpftwin.kernel.ModuleScope;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.Verdict;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Accepts whatever it is not told to refuse, and keeps each request. */
final class RecordingKernel implements Kernel, KernelFacts {
    final List<Btf> loadedTypes = new ArrayList<>();
    final Map<Integer, MapCreate> maps = new LinkedHashMap<>();
    final Map<String, ProgramLoad> programs = new LinkedHashMap<>();
    /** By map name, each value that was written, by its key. */
    final Map<String, Map<Integer, ByteBuffer>> elements = new HashMap<>();

    final Set<String> frozen = new HashSet<>();
    final Set<Integer> open = new HashSet<>();
    final List<ModuleBtf> modules = new ArrayList<>();
    long arenaOffset = -1;
    Btf btf;
    ModuleCatalog catalog;
    String advice;
    String config;
    KernelSymbols symbols;
    boolean runsPrograms = true;
    /** Each gives the answer to a request, or null to accept it. */
    Function<Btf, Outcome> onBtf = types -> null;

    Function<MapCreate, Outcome> onMap = map -> null;
    Function<ProgramLoad, Outcome> onProgram = program -> null;
    private int next = 100;

    static Outcome refusal(int errno, String log) {
        return Outcome.rejected(errno, new Log(log.getBytes(StandardCharsets.UTF_8), 0), null);
    }

    Map<String, ProgramResult> check(ObjectSpec spec) {
        return check(spec, LoadOptions.DEFAULT);
    }

    Map<String, ProgramResult> check(ObjectSpec spec, LoadOptions options) {
        return Loader.on(this).check(spec, options).stream()
                .collect(Collectors.toMap(result -> result.program().name(), result -> result));
    }

    MapCreate map(String name) {
        return maps.values().stream()
                .filter(map -> map.name().equals(name))
                .reduce((a, b) -> b)
                .orElseThrow();
    }

    Btf lastTypes() {
        return loadedTypes.get(loadedTypes.size() - 1);
    }

    Instruction first(String program, Predicate<Instruction> wanted) {
        return programs.get(program).instructions().stream()
                .filter(wanted)
                .findFirst()
                .orElseThrow();
    }

    /** Returns the 64 bits of a program's first 16-byte load. */
    long wide(String program) {
        List<Instruction> code = programs.get(program).instructions();
        int at = code.indexOf(first(program, Instruction::isWideLoad));
        return ((long) code.get(at + 1).imm() << 32)
                | Integer.toUnsignedLong(code.get(at).imm());
    }

    Descriptor descriptor() {
        int number = next++;
        open.add(number);
        return new Descriptor() {
            @Override
            public int number() {
                if (!open.contains(number)) {
                    throw new IllegalStateException("closed");
                }
                return number;
            }

            @Override
            public void close() {
                open.remove(number);
            }
        };
    }

    private Outcome answer(Outcome chosen) {
        return chosen != null ? chosen : Outcome.accepted(descriptor(), Log.EMPTY);
    }

    @Override
    public Outcome loadBtf(byte[] bytes, LogRequest log) {
        loadedTypes.add(Btf.parse(bytes));
        return answer(onBtf.apply(lastTypes()));
    }

    @Override
    public Outcome createMap(MapCreate request) {
        Outcome outcome = answer(onMap.apply(request));
        if (outcome.verdict() == Verdict.ACCEPTED) {
            maps.put(outcome.descriptor().number(), request);
        }
        return outcome;
    }

    @Override
    public void updateElement(Descriptor map, byte[] key, byte[] value, long flags) {
        elements.computeIfAbsent(maps.get(map.number()).name(), name -> new TreeMap<>())
                .put(
                        ByteBuffer.wrap(key).order(ByteOrder.LITTLE_ENDIAN).getInt(),
                        ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN));
    }

    @Override
    public void freeze(Descriptor map) {
        frozen.add(maps.get(map.number()).name());
    }

    @Override
    public void mapArena(Descriptor arena, long address, long size, long offset, byte[] contents) {
        arenaOffset = offset;
    }

    @Override
    public Outcome loadProgram(ProgramLoad request) {
        programs.put(request.name(), request);
        return answer(onProgram.apply(request));
    }

    @Override
    public void close() {}

    @Override
    public KernelFacts facts() {
        return this;
    }

    @Override
    public String release() {
        return "6.1.300";
    }

    @Override
    public int possibleCpus() {
        return 6;
    }

    @Override
    public boolean runsPrograms() {
        return runsPrograms;
    }

    @Override
    public Optional<KernelConfig> config() {
        return Optional.ofNullable(config).map(KernelConfig::parse);
    }

    @Override
    public Optional<Btf> btf() {
        return Optional.ofNullable(btf);
    }

    @Override
    public Optional<String> missingBtfAdvice() {
        return Optional.ofNullable(advice);
    }

    @Override
    public List<ModuleBtf> modules() {
        return modules;
    }

    @Override
    public Optional<ModuleCatalog> moduleCatalog() {
        return Optional.ofNullable(catalog);
    }

    @Override
    public ModuleScope withModules(Collection<String> names) {
        names.forEach(
                name -> modules.add(new ModuleBtf(name, 0, catalog.types(name).orElseThrow(), descriptor())));
        return ModuleScope.of(this);
    }

    @Override
    public Optional<KernelSymbols> symbols() {
        return Optional.ofNullable(symbols);
    }
}
