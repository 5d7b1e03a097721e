package dev.bpftwin.insn;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads programs in the syntax that the verifier's log prints, with labels and declarations.
 *
 * <pre>{@code
 * .map counts array key=4 value=8 entries=1
 * .program count xdp
 *     *(u32 *)(r10 -4) = 0
 *     r1 = map[counts]
 *     r2 = r10
 *     r2 += -4
 *     call bpf_map_lookup_elem
 *     if r0 == 0x0 goto out
 *     *(u64 *)(r0 +0) = 1
 * out:
 *     r0 = 2
 *     exit
 * }</pre>
 */
public final class Assembler {
    private static final int MAX_LINE = 4096;
    private static final int MAX_INSTRUCTIONS = 4_000_000;
    private static final Pattern COMMENT = Pattern.compile(";|//|(?:^|\\s)#(?!\\d)");
    private static final Pattern LOG_PREFIX = Pattern.compile("(?:\\d+ ?: ?)?(?:\\(\\p{XDigit}{2}\\) ?)?");
    private static final Pattern LABEL = Pattern.compile("(" + InstructionSyntax.NAME + ") ?: ?");
    private static final Pattern SPACES = Pattern.compile("\\s+");

    private final MapSyntax maps = new MapSyntax();
    private final Map<String, FunctionDraft> functions = new LinkedHashMap<>();
    private final StringBuilder encodedTypes = new StringBuilder();
    private @Nullable FunctionDraft current;
    private String license = "GPL";
    private int instructions;

    private Assembler() {}

    /**
     * Reads a file's text. Instructions before any {@code .program} make a socket filter named {@code main}.
     *
     * @throws BadInputException with the number of the line at fault
     */
    public static Assembly assemble(String text) {
        Assembler assembler = new Assembler();
        int number = 0;
        for (String line : (Iterable<String>) text.replace("\ufeff", "").lines()::iterator) {
            number++;
            try {
                assembler.read(line, number);
            } catch (BadInputException e) {
                throw e.in("line " + number);
            }
        }
        return assembler.finish();
    }

    /**
     * Reads one function that names no map, subprogram or kfunc, and so needs no loader.
     *
     * @throws BadInputException if the text is anything else
     */
    public static List<Instruction> instructions(String text) {
        List<Assembly.Function> functions = assemble(text).functions();
        if (functions.size() > 1 || !functions.get(0).symbols().isEmpty()) {
            throw new BadInputException("only a loader can place maps, subprograms and kfuncs that go by name");
        }
        return functions.get(0).instructions();
    }

    private void read(String raw, int number) {
        Matcher comment = COMMENT.matcher(raw);
        String code = comment.find() ? raw.substring(0, comment.start()) : raw;
        String line = SPACES.matcher(code).replaceAll(" ").strip();
        if (line.length() > MAX_LINE) {
            throw new BadInputException("longer than " + MAX_LINE + " characters");
        }
        Matcher label = LABEL.matcher(line);
        while (label.lookingAt()) {
            function(number).label(label.group(1));
            label.region(label.end(), line.length());
        }
        Matcher prefix = LOG_PREFIX.matcher(line).region(label.regionStart(), line.length());
        String statement = prefix.lookingAt() ? line.substring(prefix.end()) : line;
        if (statement.startsWith(".") && !statement.regionMatches(true, 0, ".insn", 0, 5)) {
            directive(List.of(statement.split(" ", -1)), number);
        } else if (!statement.isEmpty()) {
            if (++instructions > MAX_INSTRUCTIONS) {
                throw new BadInputException("there are over " + MAX_INSTRUCTIONS + " instructions");
            }
            function(number).add(InstructionSyntax.parse(statement), number);
        }
    }

    private FunctionDraft function(int line) {
        return current == null ? start("main", Optional.of("socket"), line) : current;
    }

    private FunctionDraft start(String name, Optional<String> section, int line) {
        FunctionDraft draft = new FunctionDraft(InstructionSyntax.name(name), section, line);
        if (functions.putIfAbsent(name, draft) != null) {
            throw new BadInputException("there is already a function named " + name);
        }
        current = draft;
        return draft;
    }

    private void directive(List<String> words, int line) {
        List<String> arguments = words.subList(1, words.size());
        switch (words.get(0).toLowerCase(Locale.ROOT)) {
            case ".program" -> {
                expect(arguments.size() == 2, ".program NAME SECTION");
                start(arguments.get(0), Optional.of(arguments.get(1)), line);
            }
            case ".function" -> {
                expect(arguments.size() == 1, ".function NAME");
                start(arguments.get(0), Optional.empty(), line);
            }
            case ".license" -> license = String.join(" ", arguments).replace("\"", "");
            case ".map" -> maps.declare(arguments);
            case ".inner" -> maps.declareInner(arguments);
            case ".bytes" -> maps.fill(arguments);
            case ".table" -> maps.declareTable(arguments, function(line), line);
            case ".btf" -> arguments.forEach(encodedTypes::append);
            default ->
                throw new BadInputException("unknown directive " + words.get(0)
                        + "; there are .program, .function, .map, .inner, .bytes, .table, .license, .btf and .insn");
        }
    }

    static void expect(boolean condition, String form) {
        if (!condition) {
            throw new BadInputException("expected " + form);
        }
    }

    private Assembly finish() {
        List<Assembly.Function> finished = new ArrayList<>();
        for (FunctionDraft draft : functions.values()) {
            finished.add(draft.finish(functions.keySet(), maps.names()));
        }
        if (finished.stream().noneMatch(function -> function.section().isPresent())) {
            throw new BadInputException("there is no program");
        }
        return new Assembly(license, maps.finish(), finished, types());
    }

    private Optional<Btf> types() {
        if (encodedTypes.isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(Btf.parse(Base64.getUrlDecoder().decode(encodedTypes.toString())));
        } catch (IllegalArgumentException e) {
            throw new BadInputException("the .btf lines are not URL-safe Base64", e);
        }
    }
}
