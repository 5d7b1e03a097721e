package dev.bpftwin.matrix.grid;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.log.LogDifference;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.Flags;
import dev.bpftwin.matrix.internal.run.Input;
import dev.bpftwin.matrix.internal.run.Inputs;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.ObjectRun;
import dev.bpftwin.matrix.internal.run.Parallel;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.WholeObject;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs every object on every target, several targets at once. */
final class MatrixRun {
    private static final int KEPT_LOG_LINES = 200;
    private static final int KEPT_LINE_LENGTH = 1000;
    private static final long LOGGED_INSTRUCTIONS = 100_000;

    private final Workload workload;
    private final Inputs inputs;
    private final Settings settings;
    private final AtomicInteger done = new AtomicInteger();

    /**
     * How to run.
     *
     * @param level 1 keeps the logs of rejections, 2 those of all programs, 0 none
     */
    record Settings(int level, Shard shard, Optional<Journal> journal, Optional<LogFolder> folder) {}

    private record Share(String name, Target target, List<Input> inputs) {}

    MatrixRun(Workload workload, Inputs inputs, Settings settings) {
        this.workload = workload;
        this.inputs = inputs;
        this.settings = settings;
    }

    /** Runs this shard's part on targets that are given by their names in reports, and returns the results. */
    List<Result> run(Map<String, Target> targets) {
        List<Share> shares = share(targets);
        int total = shares.stream().mapToInt(share -> share.inputs().size()).sum();
        int jobs = workload.jobs();
        int atOnce =
                Math.min(shares.size(), jobs > 0 ? jobs : Runtime.getRuntime().availableProcessors());
        List<List<Result>> results = Parallel.map(shares, atOnce, share -> run(share, atOnce, total));
        if (inputs.remarks().problems().isEmpty()) {
            settings.journal()
                    .ifPresent(journal -> journal.finish(inputs.remarks().caveats()));
        }
        return results.stream().flatMap(List::stream).toList();
    }

    private List<Share> share(Map<String, Target> targets) {
        // Sorted, so that machines whose shells order files differently still agree on the shards.
        List<Input> files = inputs.files().stream()
                .sorted(Comparator.comparing(Input::name))
                .toList();
        long pairs = (long) files.size() * targets.size();
        long pair = 0;
        List<Share> shares = new ArrayList<>();
        for (Map.Entry<String, Target> target : targets.entrySet()) {
            List<Input> mine = new ArrayList<>();
            for (Input input : files) {
                if (settings.shard().has(pair++, pairs)) {
                    mine.add(input);
                }
            }
            if (!mine.isEmpty()) {
                shares.add(new Share(target.getKey(), target.getValue(), mine));
            }
        }
        return shares;
    }

    private List<Result> run(Share share, int targetsAtOnce, int total) {
        try (Session session = Session.open(share.target(), workload)) {
            session.unavailable().ifPresent(why -> inputs.remarks().remark(share.name() + ": " + why));
            List<List<Result>> results = Parallel.map(share.inputs(), session.threads() / targetsAtOnce, input -> {
                Optional<List<Result>> found = inputs.read(input).map(item -> run(share, session, item));
                inputs.remarks().progress(done.incrementAndGet(), total, share.name() + " " + input.name());
                return found.orElse(List.of());
            });
            return results.stream().flatMap(List::stream).toList();
        } catch (BadInputException e) {
            inputs.remarks().problem(e);
            return List.of();
        }
    }

    private List<Result> run(Share share, Session session, Inputs.Item item) {
        if (settings.journal().isEmpty()) {
            return check(share, session, item);
        }
        Journal journal = settings.journal().get();
        String key = key(share, session, item);
        List<Result> results = journal.recall(key).orElseGet(() -> check(share, session, item));
        journal.add(key, results);
        return results;
    }

    private String key(Share share, Session session, Inputs.Item item) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            String context = String.join(
                    "\n",
                    share.name(),
                    session.description(),
                    item.name(),
                    item.programs().toString(),
                    item.input().options().presets().toString(),
                    Flags.fingerprint(item.input().options(), share.target().options()) + settings.level());
            digest.update(context.getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(digest.digest(item.input().bytes()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    private List<Result> check(Share share, Session session, Inputs.Item item) {
        List<Result> results = new ArrayList<>();
        try (ObjectRun run = session.start(item)) {
            for (String program : item.programs()) {
                Result result = run.check(program, 0).result();
                Result.Builder kept = result.toBuilder().set(Column.TARGET, share.name());
                // Writing a log slows the verifier severalfold, so only those that are wanted are written.
                int level = logLevel(result);
                if (level > 0) {
                    Checked logged = run.check(program, level);
                    settings.folder()
                            .ifPresent(folder -> folder.of(share.name()).write(logged));
                    kept.set(Column.LOG, tail(logged.log().text()));
                    if (logged.result().answer() == result.answer()) {
                        kept.set(Column.REASON, logged.result().reason());
                    }
                }
                results.add(kept.build());
            }
            WholeObject whole = run.finish(inputs.remarks());
            results.replaceAll(whole::amend);
            whole.ofFile()
                    .ifPresent(result -> results.add(
                            result.toBuilder().set(Column.TARGET, share.name()).build()));
        }
        return results;
    }

    private int logLevel(Result result) {
        if (settings.level() >= 2 && result.answer().isVerdict() && result.instructions() <= LOGGED_INSTRUCTIONS) {
            return 2;
        }
        return result.answer() == Answer.FAILURE ? Math.min(1, settings.level()) : 0;
    }

    private static String tail(String log) {
        Deque<String> kept = new ArrayDeque<>();
        long dropped = 0;
        for (String line : (Iterable<String>) LogDifference.comparable(log)::iterator) {
            kept.add(line.length() > KEPT_LINE_LENGTH ? line.substring(0, KEPT_LINE_LENGTH) + "..." : line);
            if (kept.size() > KEPT_LOG_LINES) {
                kept.removeFirst();
                dropped++;
            }
        }
        return (dropped == 0 ? "" : "... " + dropped + " earlier lines; --log-dir keeps them all\n")
                + String.join("\n", kept);
    }
}
