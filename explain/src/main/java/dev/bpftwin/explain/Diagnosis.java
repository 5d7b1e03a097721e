package dev.bpftwin.explain;

import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.log.VerifierLog;
import java.util.List;
import java.util.Optional;

/** What is wrong with a rejected program, where, and the likely fix. Immutable. The wording may change. */
public final class Diagnosis {
    /** The end of a log says most, and a million typed lines would take a gigabyte. */
    private static final int PARSED_CHARACTERS = 8 << 20;

    private final Advice advice;
    private final Optional<RejectionKind> kind;
    private final Optional<Rejection.Site> site;
    private final String text;

    private Diagnosis(Finding finding, String loaderSays, List<String> functions) {
        advice = Advice.on(finding);
        kind = finding.kind();
        site = finding.site();
        text = DiagnosisText.of(finding, advice, loaderSays, functions);
    }

    private Diagnosis(Advice advice) {
        this.advice = advice;
        kind = Optional.empty();
        site = Optional.empty();
        text = "error: " + advice.problem() + "\n" + DiagnosisText.wrap("help: ", advice.fix());
    }

    /**
     * Diagnoses a load, on a real kernel or a model. It says most if the load asked for a log of level 1.
     *
     * @param object the object that the program is from
     * @return nothing unless the program was rejected
     */
    public static Optional<Diagnosis> of(ProgramResult result, ObjectSpec object) {
        if (result.verdict() != Verdict.REJECTED) {
            return Optional.empty();
        }
        VerifierLog log =
                parse(result.outcome().map(outcome -> outcome.log().text()).orElse(""));
        Optional<Rejection> rejection = result.outcome().flatMap(Outcome::rejection);
        if (rejection.isEmpty() && log.error().isEmpty()) {
            return Optional.of(new Diagnosis(new Advice(result.reason(), fixAt(result.stage()))));
        }
        Finding finding = rejection.map(typed -> Finding.of(typed, log)).orElseGet(() -> Finding.of(log));
        // The loader writes a call to an unknown helper where it could not resolve something.
        boolean isLoadersCall =
                finding.message().contains("unknown#") && !finding.message().contains(result.reason());
        List<String> functions = finding.is(RejectionKind.STACK_DEPTH)
                ? List.copyOf(
                        object.link(result.program().name()).functionNames().values())
                : List.of();
        return Optional.of(new Diagnosis(finding, isLoadersCall ? result.reason() : "", functions));
    }

    /**
     * Diagnoses a verifier log, which may be wrapped in what a loader printed around it.
     *
     * @return nothing if the log ends without a complaint
     */
    public static Optional<Diagnosis> ofLog(String text) {
        VerifierLog log = parse(text);
        return log.error().isEmpty() ? Optional.empty() : Optional.of(new Diagnosis(Finding.of(log), "", List.of()));
    }

    /** Tells whether a text has the marks of a verifier log. */
    public static boolean isLog(String text) {
        VerifierLog log = parse(text);
        return log.statistics().isPresent()
                || (!log.error().isEmpty()
                        && (log.lastInstruction().isPresent()
                                || Finding.of(log).kind().isPresent()));
    }

    private static VerifierLog parse(String text) {
        int start = text.length() <= PARSED_CHARACTERS ? 0 : text.indexOf('\n', text.length() - PARSED_CHARACTERS) + 1;
        return VerifierLog.parse(text.substring(start));
    }

    private static String fixAt(Stage stage) {
        return switch (stage) {
            case MAP -> "Check the map's type, sizes and flags against what this kernel supports.";
            case RELOCATION ->
                "The object names something that this kernel lacks. Declare it __weak and test for it, or require a kernel that has it.";
            case BTF -> "The kernel refused the object's types. Compile with -g, and keep to what this kernel knows.";
            case OBJECT -> "Check the program's section name, and that the object is fully linked.";
            case ATTACH ->
                "The verifier accepts it. Check that this kernel has the hook, and offers all that the program reads of it.";
            default -> "The kernel gave no words. Its model may know the reason: try --on model.";
        };
    }

    /** Returns what is wrong, in a sentence. */
    public String problem() {
        return advice.problem();
    }

    /** Returns the likely fix. */
    public String fix() {
        return advice.fix();
    }

    /** Returns the family of the rejection; nothing if no verifier spoke, or its words are not known. */
    public Optional<RejectionKind> kind() {
        return kind;
    }

    /** Returns the instruction at fault, with its source line, if one is to blame. */
    public Optional<Rejection.Site> site() {
        return site;
    }

    /** Returns the whole diagnosis in lines: the problem, the place, where the value came from, and the fix. */
    @Override
    public String toString() {
        return text;
    }
}
