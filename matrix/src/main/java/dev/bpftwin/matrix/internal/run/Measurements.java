package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.Log;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Statistics;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.internal.attach.Attachment;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills a result's columns from a load. */
final class Measurements {
    private static final int TAIL = 65_536;
    private static final Pattern MAX_STACK = Pattern.compile("(?m)^stack depth (?:[0-9+]+ )?max (\\d{1,9})");
    private static final Pattern SUBPROGRAM_STACK =
            Pattern.compile("(?m)^subprog \\d+ \\S+ \\S+ insns_self \\d+ insns_total \\d+ stack (\\d{1,9})");

    private Measurements() {}

    static Checked of(
            ProgramResult loaded,
            Optional<Attachment> attachment,
            LogRequest request,
            Kernel kernel,
            Result.Builder result) {
        Answer answer = switch (loaded.verdict()) {
            case ACCEPTED -> Answer.SUCCESS;
            case REJECTED -> Answer.FAILURE;
            case UNDECIDED -> Answer.UNDECIDED;
        };
        result.answer(answer)
                .set(Column.STAGE, lower(loaded.stage()))
                .set(Column.ERRNO, loaded.errno())
                .set(Column.REASON, reason(loaded, request))
                .set(Column.SIZE, loaded.size())
                .set(Column.MEMORY_PEAK, -1);
        attachment.ifPresent(tried -> result.set(Column.REASON, tried.reason())
                .set(
                        Column.STAGE,
                        lower(tried.state() == Attachment.State.NOT_ATTACHED ? Stage.VERIFIER : Stage.ATTACH)));
        addTypes(result, loaded.program());
        Optional<Outcome> outcome = loaded.outcome();
        Log log = outcome.map(Outcome::log).orElse(Log.EMPTY);
        addStatistics(result, log.text());
        if ((loaded.verdict() == Verdict.ACCEPTED || attachment.isPresent()) && kernel instanceof SyscallKernel real) {
            result.set(Column.JITED_SIZE, jitedBytes(real, outcome.orElseThrow()));
        }
        return new Checked(result.build(), Optional.of(loaded));
    }

    /** The last line of a log that was cut short is no reason. */
    private static String reason(ProgramResult loaded, LogRequest request) {
        boolean cut = request.size() > 0
                && loaded.errno() == Errno.ENOSPC
                && loaded.outcome().isPresent();
        return cut ? "the log does not fit in " + request.size() + " bytes, which hides the verdict" : loaded.reason();
    }

    static void addTypes(Result.Builder result, ProgramSpec program) {
        String attachType =
                AttachType.of(program.attachType()).map(Measurements::lower).orElse("N/A");
        result.set(Column.PROGRAM_TYPE, lower(program.type())).set(Column.ATTACH_TYPE, attachType);
    }

    private static long jitedBytes(SyscallKernel kernel, Outcome outcome) {
        try {
            return kernel.programInfo(outcome.descriptor()).jitedBytes();
        } catch (BpfException e) {
            return 0;
        }
    }

    private static void addStatistics(Result.Builder result, String log) {
        Statistics.parse(log).ifPresent(figures -> {
            String tail = log.substring(Math.max(0, log.length() - TAIL));
            long stack = figures.stackDepths().isEmpty()
                    ? SUBPROGRAM_STACK
                            .matcher(tail)
                            .results()
                            .mapToLong(m -> Long.parseLong(m.group(1)))
                            .sum()
                    : figures.stackDepths().stream()
                            .mapToLong(Integer::longValue)
                            .sum();
            Matcher deepest = MAX_STACK.matcher(tail);
            result.set(Column.DURATION, figures.micros())
                    .set(Column.INSNS, figures.instructions())
                    .set(Column.STATES, figures.totalStates())
                    .set(Column.PEAK_STATES, figures.peakStates())
                    .set(Column.MAX_STATES_PER_INSN, figures.maxStatesPerInstruction())
                    .set(Column.MARK_READ, figures.longestMarkRead())
                    .set(Column.STACK, stack)
                    .set(Column.MAX_STACK, deepest.find() ? Long.parseLong(deepest.group(1)) : 0);
        });
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
