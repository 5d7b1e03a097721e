package dev.bpftwin.matrix.internal.format;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.text.TextFiles;
import java.nio.file.Path;
import java.util.List;

/** Reads stored results, whichever format they are in. */
public final class ResultFiles {
    private ResultFiles() {}

    /** Reads the CSV of veristat or of bpftwin, the JSON of {@code check} or {@code matrix}, or a results file. */
    public static List<Result> read(Path file) {
        String text = TextFiles.readExactly(file);
        try {
            if (!text.stripLeading().startsWith("{")) {
                return ResultCsv.read(text);
            }
            return ResultJson.documents(text).stream()
                    .flatMap(document -> ResultJson.results(document).stream())
                    .toList();
        } catch (BadInputException e) {
            throw e.in(file);
        }
    }
}
