package dev.bpftwin.witnesses.internal.script;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Assembly;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.loader.ProgramSpec;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts assembly to a kernel just as it stands. The loader would probe the kernel, mend the request to suit it, and keep
 * the answers about maps and BTF to itself.
 */
public final class Submission {
    private static final int PAGE = 4096;

    private final Session session;
    private final Assembly assembly;
    private final boolean withLines;
    private final boolean placesArenas;
    private final Map<String, Descriptor> made = new HashMap<>();
    private final Map<String, Descriptor> hosts = new HashMap<>();
    private @Nullable Btf types;
    private @Nullable Descriptor loadedTypes;
    private int lineText;

    /** An arena that names no address of its own gets one only if {@code placesArenas}. */
    Submission(Session session, Assembly assembly, boolean withLines, boolean placesArenas) {
        this.placesArenas = placesArenas;
        this.session = session;
        this.assembly = assembly;
        this.withLines = withLines;
    }

    /** Loads each program of a file by itself, and notes one answer for each. */
    public static void each(Session session, Assembly assembly, int flags, LogRequest log) {
        for (Assembly.Function program : assembly.functions()) {
            if (program.section().isPresent()) {
                session.scenario(
                        program.name(),
                        steps -> new Submission(steps, assembly, false, true)
                                .load(
                                        program,
                                        request -> request.flags(request.build().flags() | flags)
                                                .log(log)));
            }
        }
    }

    /** Makes what a program uses, and loads it. Returns null if any step was refused. */
    @Nullable
    Descriptor load(Assembly.Function program, Consumer<ProgramLoad.Builder> options) {
        LinkedCode code = new LinkedCode(assembly, program);
        ProgramSpec spec = ProgramSpec.of(program.name(), program.section().orElseThrow());
        boolean described =
                withLines || code.takesAddresses() || assembly.types().isPresent();
        if ((described && loadTypes() == null) || !code.maps().stream().allMatch(name -> map(name) != null)) {
            return null;
        }
        try {
            KernelNames names = new KernelNames(session.facts());
            ProgramLoad.Builder request = ProgramLoad.builder(spec.type(), code.bind(made, names))
                    .license(assembly.license())
                    .expectedAttachType(spec.attachType())
                    .flags(spec.flags());
            String target = spec.attachTarget().orElse("");
            if (hosts.containsKey(target)) {
                request.attachTarget(hosts.get(target)).attachBtfId(functionId(target));
            } else if (!target.isEmpty()) {
                names.attach(request, spec, target);
            }
            if (described) {
                describe(request, code);
            }
            options.accept(request);
            Descriptor loaded = session.note(session.kernel.loadProgram(request.build()));
            made.put(program.name(), loaded);
            code.starts().keySet().forEach(function -> hosts.put(function, loaded));
            return loaded;
        } catch (KernelNames.Absent absent) {
            session.note(absent.answer(program.name()));
            return null;
        }
    }

    private boolean isDeclared(String function) {
        return assembly.types()
                .filter(btf -> btf.find(function, BtfKind.FUNC).isPresent())
                .isPresent();
    }

    private int functionId(String name) {
        return types == null ? 1 : types.find(name, BtfKind.FUNC).orElseThrow();
    }

    private void describe(ProgramLoad.Builder request, LinkedCode code) {
        List<FunctionInfo> functions = new ArrayList<>();
        code.starts().forEach((name, start) -> functions.add(new FunctionInfo(start, functionId(name))));
        request.btf(loadedTypes).functions(functions);
        if (withLines) {
            // Two columns to a line, since kernels differ in whether they repeat a line for another column.
            request.lines(IntStream.range(0, code.instructions().size())
                    .filter(at -> at == 0 || code.instructions().get(at - 1).code() != Opcodes.WIDE_LOAD)
                    .mapToObj(at -> new LineInfo(at, lineText, lineText, (at / 2 + 1) << 10 | at % 2))
                    .toList());
        }
    }

    /** Loads the types, with a static function for each that has no declaration. Returns null if they were refused. */
    @Nullable
    Descriptor loadTypes() {
        if (types == null) {
            BtfBuilder builder = assembly.types().map(BtfBuilder::new).orElseGet(BtfBuilder::new);
            int result = builder.add(new BtfType.Int("int", 4, BtfType.Int.SIGNED, 0, 32));
            int prototype = builder.add(new BtfType.Prototype(result, List.of()));
            assembly.functions().stream()
                    .filter(function -> !isDeclared(function.name()))
                    .forEach(
                            function -> builder.add(new BtfType.Func(function.name(), prototype, BtfType.Func.STATIC)));
            lineText = builder.string("source.c");
            types = builder.build();
            loadedTypes = session.btf(builder.bytes(ByteOrder.LITTLE_ENDIAN));
        }
        return loadedTypes;
    }

    /** Returns a map, which is made on first use, or a program that was loaded; null if it was refused. */
    @Nullable
    Descriptor map(String name) {
        if (!made.containsKey(name)) {
            assembly.maps().stream()
                    .filter(map -> map.definition().name().equals(name))
                    .forEach(map -> made.put(name, create(map)));
        }
        return made.get(name);
    }

    private @Nullable Descriptor create(Assembly.DeclaredMap declared) {
        Optional<Descriptor> inner = declared.inner().map(template -> create(template, null));
        if (inner.isPresent() != declared.inner().isPresent()) {
            return null;
        }
        MapCreate definition = declared.definition();
        Descriptor map = create(definition, inner.orElse(null));
        byte[] contents = declared.bytes();
        for (int start = 0; map != null && start < contents.length; start += definition.valueSize()) {
            byte[] key = ByteBuffer.allocate(4)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(start / definition.valueSize())
                    .array();
            byte[] value = Arrays.copyOfRange(contents, start, start + definition.valueSize());
            session.attempt(() -> session.kernel.updateElement(map, key, value, 0));
        }
        if (map != null && definition.type() == MapType.ARENA.number() && (placesArenas || definition.extra() != 0)) {
            long size = (long) definition.maxEntries() * PAGE;
            session.attempt(() -> session.kernel.mapArena(map, definition.extra(), size, 0, new byte[0]));
        }
        return map != null && declared.frozen() && !session.attempt(() -> session.kernel.freeze(map)) ? null : map;
    }

    private @Nullable Descriptor create(MapCreate definition, @Nullable Descriptor inner) {
        boolean typed = definition.btfValueTypeId() != 0;
        if (typed && loadTypes() == null) {
            return null;
        }
        return session.note(session.kernel.createMap(definition.toBuilder()
                .innerMap(inner)
                .btf(typed ? loadedTypes : null)
                .build()));
    }
}
