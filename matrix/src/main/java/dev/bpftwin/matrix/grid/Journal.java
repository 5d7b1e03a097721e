package dev.bpftwin.matrix.grid;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.internal.format.ResultJson;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * The results file: JSON lines, written as results arrive. The first line describes the run, each further one has an
 * object's results on a target, and the last says that the run is complete, and of which lines.
 */
final class Journal {
    private static final String FORMAT = "results";

    private final Path file;
    private final Map<String, List<Result>> earlier = new HashMap<>();
    private final String header;
    private final List<String> lines = new ArrayList<>();

    /**
     * What several results files say together.
     *
     * @param gaps what keeps them from being a whole run
     */
    record Merged(List<String> targets, List<Result> results, List<String> gaps, List<String> notes) {}

    private record Part(
            List<String> targets, Shard shard, List<Result> results, boolean complete, List<String> notes) {}

    private Journal(Path file, String header) {
        this.file = file;
        this.header = header;
    }

    /** Starts the file anew or, to resume, from what it has. A file of another kind is never overwritten. */
    static Journal start(Path file, boolean resume, List<String> targets, Shard shard) {
        ObjectNode header = ResultJson.document(FORMAT).put("shard", shard.toString());
        targets.forEach(header.putArray("targets")::add);
        Journal journal = new Journal(file, ResultJson.compact(header) + "\n");
        StringBuilder text = new StringBuilder(journal.header);
        if (Files.isRegularFile(file) && file.toFile().length() > 0) {
            for (JsonNode line : read(file)) {
                if (resume && line.has("key")) {
                    journal.earlier.put(line.path("key").asText(), ResultJson.results(line));
                    text.append(ResultJson.compact(line)).append('\n');
                }
            }
        }
        TextFiles.write(file, text.toString());
        return journal;
    }

    private static List<JsonNode> read(Path file) {
        String text = TextFiles.readExactly(file);
        try {
            List<JsonNode> lines = ResultJson.documents(text);
            if (!lines.get(0).path("format").asText().endsWith(FORMAT)) {
                throw new BadInputException("not a file that --results wrote");
            }
            return lines;
        } catch (BadInputException e) {
            throw e.in(file);
        }
    }

    /** Returns the results that an earlier run has for a key, unless it lost its kernel or ran out of time. */
    Optional<List<Result>> recall(String key) {
        return Optional.ofNullable(earlier.get(key))
                .filter(results -> results.stream()
                        .noneMatch(r -> r.answer() == Answer.UNAVAILABLE || r.answer() == Answer.TIMEOUT));
    }

    /** Notes an object's results on a target, and writes them unless the file has them. */
    synchronized void add(String key, List<Result> results) {
        ObjectNode entry = ResultJson.object().put("key", key);
        ArrayNode rows = entry.putArray("results");
        results.forEach(result -> ResultJson.add(rows, result, List.of(Column.values())));
        String line = ResultJson.compact(entry) + "\n";
        lines.add(line);
        try {
            if (recall(key).isEmpty()) {
                Files.writeString(file, line, StandardOpenOption.APPEND);
            }
        } catch (IOException e) {
            throw TextFiles.problem(file, e);
        }
    }

    /** Marks the run complete, and drops what an earlier run left that this one had no use for. */
    synchronized void finish(List<String> notes) {
        ObjectNode end = ResultJson.object().put("complete", true);
        if (!notes.isEmpty()) {
            notes.forEach(end.putArray("notes")::add);
        }
        TextFiles.write(file, header + String.join("", lines) + ResultJson.compact(end) + "\n");
    }

    /** Reads the files of a run's shards, or of several runs. One that cannot be used is a problem, and a gap. */
    static Merged merge(List<Path> files, Consumer<BadInputException> problems) {
        Set<String> targets = new LinkedHashSet<>();
        List<Result> results = new ArrayList<>();
        List<String> gaps = new ArrayList<>();
        Set<String> notes = new TreeSet<>();
        Set<Shard> shards = new LinkedHashSet<>();
        for (Path file : files) {
            try {
                Part part = part(file);
                targets.addAll(part.targets());
                notes.addAll(part.notes());
                shards.add(part.shard());
                results.addAll(part.results());
                if (!part.complete()) {
                    gaps.add(file + " is of a run that did not finish, or could not read every file");
                }
            } catch (BadInputException e) {
                problems.accept(e);
                gaps.add(file + " could not be read");
            }
        }
        for (int count : new TreeSet<>(shards.stream().map(Shard::count).toList())) {
            for (int index = 1; index <= count; index++) {
                if (!shards.contains(new Shard(index, count))) {
                    gaps.add("shard " + new Shard(index, count) + " is missing");
                }
            }
        }
        return new Merged(List.copyOf(targets), results, gaps, List.copyOf(notes));
    }

    private static Part part(Path file) {
        List<JsonNode> lines = read(file);
        List<String> targets = new ArrayList<>();
        lines.get(0).path("targets").forEach(target -> targets.add(target.asText()));
        JsonNode end = lines.get(lines.size() - 1);
        List<String> notes = new ArrayList<>();
        end.path("notes").forEach(note -> notes.add(note.asText()));
        try {
            return new Part(
                    targets,
                    Shard.parse(lines.get(0).path("shard").asText()),
                    lines.stream()
                            .flatMap(line -> ResultJson.results(line).stream())
                            .toList(),
                    end.path("complete").asBoolean(),
                    notes);
        } catch (BadInputException e) {
            throw e.in(file);
        }
    }
}
