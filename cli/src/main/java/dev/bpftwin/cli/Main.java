package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.text.Escape;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. */
public final class Main {
    private Main() {}

    /** Runs a command and exits with its status. */
    public static void main(String[] args) {
        // No option is of these types, and picocli would load them all.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, StandardCharsets.UTF_8);
        PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
        System.exit(run(out, err, args));
    }

    private static Map<String, Supplier<Command>> commands() {
        Map<String, Supplier<Command>> commands = new LinkedHashMap<>();
        commands.put("check", CheckCommand::new);
        commands.put("compare", CompareCommand::new);
        commands.put("explain", ExplainCommand::new);
        commands.put("matrix", MatrixCommand::new);
        commands.put("bisect", BisectCommand::new);
        commands.put("reduce", ReduceCommand::new);
        commands.put("snapshot", SnapshotCommand::new);
        commands.put("kernels", KernelsCommand::new);
        commands.put("doctor", DoctorCommand::new);
        return commands;
    }

    /** Returns the model of every command, or of just the one that {@code args} name, which is quicker. */
    static CommandLine commandLine(String... args) {
        Syntax program = new Syntax("bpftwin", "Will this eBPF program load on that kernel, and if not, why?", null);
        Map<String, Supplier<Command>> commands = commands();
        if (args.length > 0 && commands.containsKey(args[0])) {
            commands.keySet().removeIf(name -> !name.equals(args[0]));
        }
        commands.values().forEach(command -> program.subcommand(command.get()));
        return new CommandLine(program.spec());
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        if (args.length == 0) {
            run(err, err, "--help");
            return ExitStatus.BAD_INPUT;
        }
        if (args[0].equals("help")) {
            return run(
                    out,
                    err,
                    Stream.concat(Stream.of(args).skip(1), Stream.of("--help")).toArray(String[]::new));
        }
        CommandLine line = commandLine(args);
        // Asking for the terminal's width starts a process.
        line.setUsageHelpAutoWidth(
                List.of(args).contains("--help") || List.of(args).contains("-h"));
        line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler(Main::badUsage)
                .setExecutionExceptionHandler(Main::failed);
        try {
            int status = line.execute(args);
            if (out.checkError()) {
                err.println("bpftwin: could not write all of the output");
                return ExitStatus.BAD_INPUT;
            }
            return status;
        } catch (OutOfMemoryError e) {
            err.println("bpftwin: out of memory; give the JVM more, as with BPFTWIN_JAVA_OPTS=-Xmx8g");
            return ExitStatus.NO_ANSWER;
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int badUsage(ParameterException problem, String[] args) {
        CommandLine line = problem.getCommandLine();
        complain(line, problem);
        UnmatchedArgumentException.printSuggestions(problem, line.getErr());
        line.getErr().println("See: " + line.getCommandSpec().qualifiedName() + " --help");
        return List.of(args).contains("--git") ? BisectCommand.GIT_ABORT : ExitStatus.BAD_INPUT;
    }

    private static int failed(Exception problem, CommandLine line, ParseResult parsed) {
        return switch (problem) {
            case BadInputException _, InvalidPathException _, IOException _, UncheckedIOException _ -> {
                complain(line, problem);
                yield ExitStatus.BAD_INPUT;
            }
            case KernelUnavailableException _ -> {
                complain(line, problem);
                yield ExitStatus.NO_ANSWER;
            }
            default -> {
                line.getErr().println("bpftwin: internal error; please report it with these lines:");
                problem.printStackTrace(line.getErr());
                yield ExitStatus.NO_ANSWER;
            }
        };
    }

    private static void complain(CommandLine line, Exception problem) {
        String message = Objects.requireNonNullElse(problem.getMessage(), problem.toString());
        line.getErr().println("bpftwin: " + Escape.terminal(message));
    }
}
