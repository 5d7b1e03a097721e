package dev.bpftwin.matrix.grid;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.internal.run.Input;
import dev.bpftwin.text.internal.Glob;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The values that one key of a matrix file gives, by the pattern of the files' names. */
record ByFile<T>(String key, Map<String, List<T>> values) {
    Stream<T> of(String fileName) {
        return values.entrySet().stream()
                .filter(entry -> Glob.matches(entry.getKey(), fileName))
                .flatMap(entry -> entry.getValue().stream());
    }

    Optional<T> lastOf(String fileName) {
        return of(fileName).reduce((earlier, later) -> later);
    }

    void requireUsedBy(List<Input> files) {
        List<String> unused = values.keySet().stream()
                .filter(pattern -> files.stream().noneMatch(file -> Glob.matches(pattern, file.name())))
                .toList();
        if (!unused.isEmpty()) {
            throw new BadInputException("no object matches the " + key + " for " + unused);
        }
    }
}
