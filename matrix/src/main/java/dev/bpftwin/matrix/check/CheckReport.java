package dev.bpftwin.matrix.check;

import dev.bpftwin.matrix.Result;
import java.util.List;

/** What a {@link Check} found. Immutable. A {@link Listing} prints it. */
public final class CheckReport {
    private final List<Result> results;
    private final List<Result> objectResults;
    private final int processedFiles;
    private final int skippedFiles;
    private final int skippedPrograms;

    CheckReport(
            List<Result> results,
            List<Result> objectResults,
            int processedFiles,
            int skippedFiles,
            int skippedPrograms) {
        this.results = List.copyOf(results);
        this.objectResults = List.copyOf(objectResults);
        this.processedFiles = processedFiles;
        this.skippedFiles = skippedFiles;
        this.skippedPrograms = skippedPrograms;
    }

    /** Returns a result for each program that was wanted, in the order of the files. */
    public List<Result> results() {
        return results;
    }

    /**
     * Returns what keeps an object from passing, whatever its programs' own results: a program that a program array
     * refuses, or code with no program in it. None of these is a success, and veristat has no row for them.
     */
    public List<Result> objectResults() {
        return objectResults;
    }

    /** Returns how many files were read. */
    public int processedFiles() {
        return processedFiles;
    }

    /** Returns how many files were filtered out, or of no use. */
    public int skippedFiles() {
        return skippedFiles;
    }

    /** Returns how many programs of the files that were read were filtered out. */
    public int skippedPrograms() {
        return skippedPrograms;
    }
}
