package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What is known of an object only once each of its programs has been checked.
 *
 * @param refused the programs that the verifier accepted, and a program array then refused
 * @param ofFile why the file does not pass, where no program's result can say so
 */
public record WholeObject(List<Checked> refused, Optional<Result> ofFile) {
    /** Stands where a result has a program's name. No function can be called this. */
    static final String NO_PROGRAM = "(object)";

    /** Returns the refusal of the program that a result is about. */
    public Optional<Checked> refusalOf(Result result) {
        return refused.stream()
                .filter(checked -> checked.result().name().equals(result.name()))
                .findFirst();
    }

    /** Returns a program's result with the verdict of its refusal, if it has one, and its own statistics. */
    public Result amend(Result result) {
        return refusalOf(result)
                .map(Checked::result)
                .map(refusal -> result.toBuilder()
                        .answer(refusal.answer())
                        .set(Column.STAGE, refusal.text(Column.STAGE))
                        .set(Column.ERRNO, refusal.errno())
                        .set(Column.REASON, refusal.reason())
                        .build())
                .orElse(result);
    }

    public List<Result> results() {
        return Stream.concat(refused.stream().map(Checked::result), ofFile.stream())
                .toList();
    }
}
