package dev.bpftwin.suite.generated;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.insn.Assembly;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.suite.Case;
import dev.bpftwin.suite.Suite;
import dev.bpftwin.witnesses.internal.script.Caller;
import dev.bpftwin.witnesses.internal.script.Session;
import dev.bpftwin.witnesses.internal.script.Submission;
import java.util.List;

/** Generated programs, each known by its seed. */
public final class Seeds {
    private static final String PROGRAM_ARRAY = ".map programs prog_array key=4 value=4 entries=4\n";

    private Seeds() {}

    /** Returns the program of a seed. One in five is mutated after it is written. */
    public static Assembly program(long seed, boolean privileged) {
        Assembly program =
                Assembler.assemble(ProgramGenerator.MAPS + PROGRAM_ARRAY + ProgramGenerator.program(seed, privileged));
        return seed % 5 == 0 ? Mutator.mutate(program, new Dice(~seed)) : program;
    }

    public static List<Case> cases() {
        return List.of(
                new Case("generated/root", Caller.ROOT, true, session -> load(session, "root", true)),
                new Case("generated/nobody", Caller.NOBODY, true, session -> load(session, "nobody", false)));
    }

    /** Loads the seeds of one paragraph of {@code seeds.txt}. */
    private static void load(Session session, String paragraph, boolean privileged) {
        Suite.read(Suite.FOLDER.resolve("seeds.txt"))
                .replace("\n ", " ")
                .lines()
                .filter(line -> line.startsWith(paragraph + " "))
                .flatMap(line -> List.of(line.split(" +", -1)).stream().skip(1))
                .mapToLong(Long::parseLong)
                .forEach(seed -> load(session, seed, privileged));
    }

    public static void load(Session session, long seed, boolean privileged) {
        int flags = privileged && seed % 3 == 0 ? ProgramLoad.TEST_STATE_FREQ : 0;
        Submission.each(session, program(seed, privileged), flags, Session.WHOLE_LOG);
    }
}
