package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import java.util.concurrent.Callable;

/** A command. Its fields declare its options to {@link #syntax}, in the order of the help. */
abstract class Command implements Callable<Integer> {
    final Syntax syntax;

    Command(String name, String description) {
        syntax = new Syntax(name, description, this);
    }

    static void refuseIf(boolean condition, String message) {
        if (condition) {
            throw new BadInputException(message);
        }
    }
}
