package dev.bpftwin.suite;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.suite.generated.Seeds;
import dev.bpftwin.suite.grids.Grid;
import dev.bpftwin.suite.objects.Scenarios;
import dev.bpftwin.witnesses.internal.Witnesses;
import dev.bpftwin.witnesses.internal.script.Caller;
import dev.bpftwin.witnesses.internal.script.Script;
import dev.bpftwin.witnesses.internal.script.Session;
import dev.bpftwin.witnesses.internal.script.Submission;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** All our own requests, to which real kernels' answers are recorded. */
public final class Suite {
    /** Right from the folder of any module. */
    public static final Path FOLDER = Path.of("..", "verifier", "src", "test");

    public static final String WITNESSES = "witnesses";

    private static List<Case> all;

    private Suite() {}

    public static synchronized List<Case> cases() {
        if (all == null) {
            all = List.copyOf(collect());
        }
        return all;
    }

    private static List<Case> collect() {
        List<Case> cases = new ArrayList<>();
        Witnesses.files().forEach(file -> cases.addAll(byCaller(WITNESSES + "/" + file, Witnesses.in(file), false)));
        for (Path file : files(FOLDER.resolve("rules"), ".*\\.txt")) {
            cases.addAll(byCaller("rules/" + file.getFileName(), Witnesses.parse(read(file)), true));
        }
        cases.addAll(Areas.cases());
        cases.add(new Case("areas/findings", Caller.ROOT, false, Suite::findings));
        cases.add(new Case("areas/findings+nobody", Caller.NOBODY, false, Suite::findings));
        cases.addAll(Seeds.cases());
        cases.addAll(Grid.cases());
        cases.addAll(Scenarios.cases());
        return cases;
    }

    /** Returns a case for each caller that the scripts of a file have. */
    private static List<Case> byCaller(String name, List<Script> scripts, boolean bulk) {
        return scripts.stream()
                .map(Script::caller)
                .distinct()
                .map(caller -> new Case(
                        caller == Caller.ROOT
                                ? name
                                : name + "+" + caller.name().toLowerCase(Locale.ROOT),
                        caller,
                        bulk,
                        session -> scripts.stream()
                                .filter(script -> script.caller() == caller)
                                .forEach(script -> script.run(session))))
                .toList();
    }

    /** The reduced programs on which campaigns once found the model wrong. */
    private static void findings(Session session) {
        for (Path file : files(FOLDER.resolve("findings"), ".*\\.s")) {
            session.scenario(file.getFileName().toString(), steps -> {
                for (LogRequest log :
                        List.of(Session.WHOLE_LOG, LogRequest.level(LogRequest.BASIC | LogRequest.STATISTICS))) {
                    Submission.each(steps, Assembler.assemble(read(file)), 0, log);
                }
            });
        }
    }

    public static List<Path> files(Path folder, String pattern) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.getFileName().toString().matches(pattern))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
