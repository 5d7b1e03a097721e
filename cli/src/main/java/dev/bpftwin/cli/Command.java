package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Format;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** A command. Its fields declare its options to {@link #syntax}, in the order of the help. */
abstract class Command implements Callable<Integer> {
    final Syntax syntax;

    Command(String name, String description) {
        syntax = new Syntax(name, description, this);
    }

    /** Declares the {@code -o} of a command that lists programs. */
    final Supplier<Format> listingFormat() {
        return syntax.option(
                "-o --output-format", "FORMAT", Format.class, Format.TABLE, "table (default), csv or json.");
    }

    static void refuseIf(boolean condition, String message) {
        if (condition) {
            throw new BadInputException(message);
        }
    }
}
