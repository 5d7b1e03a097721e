package dev.bpftwin.witnesses.internal.script;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.insn.Assembler;
import dev.bpftwin.insn.Assembly;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.witnesses.internal.types.TypeReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A few requests, written as assembly with types: BTF, then maps, then programs, up to the first refusal.
 *
 * @param names what it is called; for a witness, the facts that it shows
 * @param shared the types and maps that it may use without declaring them
 */
public record Script(List<String> names, Map<String, String> options, List<String> lines, List<String> shared) {
    private static final Pattern NUMBER_BY_NAME = Pattern.compile("\\b(type|kernel_type|offset)\\[([^\\]]+)]");
    private static final Pattern TYPED_SIZE = Pattern.compile("\\b(key|value)=([a-z.][\\w.]*)");
    private static final String NOT_LOADED = "no_program";
    private static final int ROOM_FOR_ALL_CPUS = 4096;

    public String name() {
        return String.join(",", names);
    }

    public Caller caller() {
        return Caller.valueOf(options.getOrDefault("caller", "root").toUpperCase(Locale.ROOT));
    }

    /** Returns what harm it may do to some kernel, {@code warns} or {@code allocates}, or the empty string. */
    public String risk() {
        return options.getOrDefault("risk", "");
    }

    /** Returns the lines of a record that a kernel must have for this to show anything, where no recorded one does. */
    public List<String> needs() {
        return directives(lines, ".needs");
    }

    /** Returns the section of its last program, if that names one. */
    public Optional<String> section() {
        return directives(lines, ".program").stream()
                .reduce((first, last) -> last)
                .map(words -> words.split(" ", 2)[1]);
    }

    public Answer run(Kernel kernel) {
        try (Session session = new Session(kernel, kernel.facts())) {
            return run(session);
        }
    }

    public Answer run(Session session) {
        return session.scenario(name(), steps -> {
            try {
                submit(steps, assemble(new KernelNames(steps.facts())));
            } catch (KernelNames.Absent absent) {
                steps.note(absent.answer(name()));
            } catch (BadInputException | IllegalArgumentException e) {
                throw new IllegalArgumentException(name() + ": " + e.getMessage(), e);
            }
        });
    }

    private Assembly assemble(KernelNames kernel) {
        TypeReader types = new TypeReader();
        directives(shared, ".type").forEach(types::declare);
        directives(lines, ".type").stream().map(types::declare).toList().forEach(types::id);
        List<String> code = new ArrayList<>();
        for (String line : shared) {
            String map = line.split(" ", 3)[1];
            if (!line.startsWith(".type") && lines.stream().anyMatch(own -> own.contains("map[" + map + "]"))) {
                code.add(line);
            }
        }
        lines.stream()
                .filter(line -> !line.matches("\\.(type|put|needs|btf|update) .*"))
                .forEach(code::add);
        code.addAll(List.of(".program " + NOT_LOADED + " socket", "exit"));
        String text = NUMBER_BY_NAME.matcher(String.join("\n", code)).replaceAll(use -> number(use, types, kernel));
        Assembly assembly = Assembler.assemble(TYPED_SIZE.matcher(text).replaceAll(use -> typedSize(use, types)));
        return new Assembly(
                assembly.license(),
                assembly.maps(),
                assembly.functions().subList(0, assembly.functions().size() - 1),
                types.isEmpty() ? Optional.empty() : Optional.of(types.build()));
    }

    private static String number(MatchResult use, TypeReader types, KernelNames kernel) {
        return String.valueOf(
                switch (use.group(1)) {
                    case "type" -> local(use.group(2), types);
                    case "kernel_type" -> kernel.id(use.group(2), BtfKind.values());
                    default -> kernel.offset(use.group(2));
                });
    }

    private static int local(String name, TypeReader types) {
        return types.id(Stream.of("struct " + name, "section " + name)
                .filter(types::declares)
                .findAny()
                .orElse(name));
    }

    private static String typedSize(MatchResult use, TypeReader types) {

        int id = local(use.group(2), types);
        return use.group(1) + "=" + types.sizeOf(id) + " " + use.group(1) + "_type=" + id;
    }

    private static List<String> directives(List<String> lines, String directive) {
        return lines.stream()
                .filter(line -> line.startsWith(directive + " "))
                .map(line -> line.substring(directive.length() + 1))
                .toList();
    }

    private void submit(Session steps, Assembly assembly) {
        Submission submission = new Submission(steps, assembly, options.containsKey("lines"), false);
        for (String hex : directives(lines, ".btf")) {
            byte[] blob = HexFormat.of().parseHex(hex.replace(" ", ""));
            if (steps.note(steps.kernel.loadBtf(blob, LogRequest.level(option("log", 0)))) == null) {
                return;
            }
        }
        if (assembly.types().isPresent() && submission.loadTypes() == null) {
            return;
        }
        for (Assembly.DeclaredMap map : assembly.maps()) {
            String name = map.definition().name();
            if (submission.map(name) == null || !put(steps, submission, name) || !update(steps, submission, name)) {
                return;
            }
        }
        for (Assembly.Function function : assembly.functions()) {
            if (function.section().isPresent()
                    && (submission.load(function, this::configure) == null
                            || !put(steps, submission, function.name()))) {
                return;
            }
        }
    }

    /** Carries out each {@code .put MAP NAME} that names what was just made. */
    private boolean put(Session steps, Submission submission, String name) {
        for (String directive : directives(lines, ".put")) {
            if (directive.endsWith(" " + name)) {
                Descriptor map = Objects.requireNonNull(submission.map(directive.substring(0, directive.indexOf(' '))));
                ByteBuffer value = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
                value.putInt(Objects.requireNonNull(submission.map(name)).number());
                if (!steps.attempt(() -> steps.kernel.updateElement(map, new byte[Integer.BYTES], value.array(), 0))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Carries out each {@code .update MAP FLAGS} of a map, with zeros for the key and the value. */
    private boolean update(Session steps, Submission submission, String map) {
        return directives(lines, ".update " + map).stream()
                .allMatch(flags -> steps.attempt(() -> steps.kernel.updateElement(
                        Objects.requireNonNull(submission.map(map)),
                        new byte[Integer.BYTES],
                        new byte[ROOM_FOR_ALL_CPUS],
                        Long.decode(flags))));
    }

    private void configure(ProgramLoad.Builder request) {
        ProgramLoad plain = request.build();
        request.flags(plain.flags() | option("flags", 0))
                .expectedAttachType(option("attach", plain.expectedAttachType()))
                .attachBtfId(option("attach_id", plain.attachBtfId()))
                .log(new LogRequest(option("log", Session.WHOLE_LOG.level()), option("log_size", LogRequest.WHOLE)));
    }

    private int option(String name, int otherwise) {
        return options.containsKey(name) ? Integer.decode(options.get(name)) : otherwise;
    }

    @Override
    public String toString() {
        return name();
    }
}
