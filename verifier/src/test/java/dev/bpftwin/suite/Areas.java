package dev.bpftwin.suite;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Caller;
import dev.bpftwin.witnesses.internal.script.Session;
import dev.bpftwin.witnesses.internal.script.Submission;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The programs in {@code areas}, whose sources say what Linux 6.18 answers. */
public final class Areas {
    static final Path FOLDER = Suite.FOLDER.resolve("areas");

    private static final Pattern IN_C =
            Pattern.compile("(?m)^(?:ACCEPT|REJECT)\\(\\w+, (\\w+)(?:, \"(.+?)\")?\\) \\{()");
    private static final Pattern IN_ASSEMBLY = Pattern.compile("(?m)^\\.program (\\w+) \\S+ ; ([^|\n]+)\\|?(.*)");

    private Areas() {}

    public static List<String> fileNames() {
        return Suite.files(FOLDER, ".*\\.[cs]").stream()
                .map(file -> file.getFileName().toString())
                .toList();
    }

    /** Returns what to load for a source: assembly itself, and for C the object that was recorded. */
    public static Path loadable(String file) {
        return FOLDER.resolve(file.endsWith(".c") ? "compiled/" + file.replace(".c", ".o") : file);
    }

    /**
     * Returns, for each program, {@link Answer#ACCEPTED} or a part of the rejection.
     *
     * @param stricter whether to take the second answers: those without privilege, or with strict alignment
     */
    public static Map<String, String> stated(String file, boolean stricter) {
        Map<String, String> answers = new LinkedHashMap<>();
        Pattern statement = file.endsWith(".c") ? IN_C : IN_ASSEMBLY;
        statement.matcher(Suite.read(FOLDER.resolve(file))).results().forEach(found -> {
            String answer = found.group(stricter ? 3 : 2);
            if (answer == null || !answer.isBlank()) {
                answers.put(found.group(1), answer == null ? Answer.ACCEPTED : answer.strip());
            }
        });
        return answers;
    }

    static List<Case> cases() {
        List<Case> cases = new ArrayList<>();
        fileNames().forEach(file -> cases.add(of(file, "", Caller.ROOT, 0)));
        cases.add(withoutPrivilege());
        cases.add(withStrictAlignment());
        for (String file : List.of("control_flow.s", "callbacks.c", "iterators.c")) {
            cases.add(of(file, "+frequent_states", Caller.ROOT, ProgramLoad.TEST_STATE_FREQ));
        }
        cases.add(new Case("areas/limits", Caller.ROOT, false, Areas::limits));
        return cases;
    }

    static Case withoutPrivilege() {
        return of("control_flow.s", "+nobody", Caller.NOBODY, 0);
    }

    static Case withStrictAlignment() {
        return of("alignment.s", "+strict", Caller.ROOT, ProgramLoad.STRICT_ALIGNMENT);
    }

    static Case of(String file, String variant, Caller caller, int flags) {
        return new Case("areas/" + file + variant, caller, false, session -> {
            if (file.endsWith(".c")) {
                load(session, ObjectSpec.read(loadable(file)), flags);
            } else {
                Submission.each(session, Assembler.assemble(Suite.read(loadable(file))), flags, Session.WHOLE_LOG);
            }
        });
    }

    private static void load(Session session, ObjectSpec object, int flags) {
        LoadOptions options =
                LoadOptions.builder().log(Session.WHOLE_LOG).programFlags(flags).build();
        try (LiveObject live = Loader.on(session.kernel).open(object, options)) {
            for (ProgramSpec program : object.programs()) {
                try (ProgramResult result = live.check(program.name())) {
                    session.note(result.outcome()
                            .map(outcome -> Answer.of(program.name(), outcome))
                            .orElseGet(() -> new Answer(program.name(), Errno.name(result.errno()), "not loaded")));
                }
            }
        }
    }

    private static void limits(Session session) {
        String step = "r0 += 1\n";
        String branch = "call bpf_get_prandom_u32\nif r0 == 0x1 goto pc+0\n";
        String text = ".program jumps_over_16_bits socket\nr0 = 0\nif r0 != 0x0 goto pc+1\ngotol end\n"
                + step.repeat(40_000) + "end:\nexit\n"
                + ".program too_many_branches socket\n" + branch.repeat(8_200) + "exit\n"
                + ".program too_many_steps socket\nr0 = 0\nagain:\n" + step.repeat(2_000) + "goto again\n";
        Submission.each(session, Assembler.assemble(text), 0, LogRequest.level(LogRequest.STATISTICS));
    }
}
