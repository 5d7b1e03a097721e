package dev.bpftwin.areas;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.log.LogDifference;
import dev.bpftwin.log.VerifierLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Loads each program once on a kernel and once on its model, and lists what is amiss. */
record Trial(Loader kernel, Loader model, int logLevel, int programFlags) {
    List<String> faults(ObjectSpec object, Map<String, String> expected) {
        LoadOptions options = LoadOptions.builder()
                .log(LogRequest.level(logLevel | LogRequest.STATISTICS))
                .programFlags(programFlags)
                .build();
        List<String> faults = new ArrayList<>();
        try (LiveObject real = kernel.open(object, options);
                LiveObject modelled = model.open(object, options)) {
            for (ProgramSpec program : object.programs()) {
                String name = program.name();
                try (ProgramResult actual = real.check(name);
                        ProgramResult predicted = modelled.check(name)) {
                    LogDifference.first(transcript(actual), transcript(predicted), 3)
                            .ifPresent(
                                    lines -> faults.add(name + ": the kernel (-) and the model (+) differ\n" + lines));
                    if (expected.containsKey(name) && !isAsExpected(actual, expected.get(name))) {
                        faults.add(name + ": expected \"" + expected.get(name) + "\", not " + answer(actual) + "\n");
                    }
                }
            }
        }
        return faults;
    }

    private static boolean isAsExpected(ProgramResult result, String expected) {
        return expected.equals(Area.ACCEPTED)
                ? result.verdict() == Verdict.ACCEPTED
                : result.verdict() == Verdict.REJECTED && answer(result).contains(expected);
    }

    /** The counts are in the log's last line. */
    private static String transcript(ProgramResult result) {
        return log(result) + result.verdict() + " at " + result.stage() + ", errno " + result.errno() + ": "
                + result.reason();
    }

    /** Takes the complaint alone, as the rest of a log quotes the source, and with it the expected words. */
    private static String answer(ProgramResult result) {
        String complaint = VerifierLog.parse(log(result)).error();
        return result.verdict() == Verdict.ACCEPTED
                ? Area.ACCEPTED
                : Errno.name(result.errno()) + ": " + (complaint.isEmpty() ? result.reason() : complaint);
    }

    static String log(ProgramResult result) {
        return result.outcome().map(outcome -> outcome.log().text()).orElse("");
    }
}
