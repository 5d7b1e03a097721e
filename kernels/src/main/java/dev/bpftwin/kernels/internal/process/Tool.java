package dev.bpftwin.kernels.internal.process;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Runs a program to its end, with no shell and no input. */
public final class Tool {
    private static final int MAX_OUTPUT_BYTES = 1 << 20;

    private Tool() {}

    /**
     * How a program ended.
     *
     * @param output its standard output and error, or why it did not run
     */
    public record Result(boolean succeeded, String output) {
        /** Returns the first line that says something. */
        public String firstLine() {
            return output.strip().lines().findFirst().orElse("no output");
        }
    }

    /** Looks a program up as a shell would. */
    public static Optional<Path> find(String program) {
        String search = program.contains("/") ? "" : System.getenv().getOrDefault("PATH", "");
        for (String folder : search.split(File.pathSeparator, -1)) {
            try {
                Path file = Path.of(folder).resolve(program);
                if ((!folder.isEmpty() || program.contains("/"))
                        && Files.isRegularFile(file)
                        && Files.isExecutable(file)) {
                    return Optional.of(file.toAbsolutePath());
                }
            } catch (InvalidPathException e) {
                // Such a name is no file, and the next folder may be fine.
            }
        }
        return Optional.empty();
    }

    /** Runs a program, and ends it if it takes too long. */
    public static Result run(Duration patience, List<String> command) {
        return run(patience, command, Map.of());
    }

    /** Runs a program with more variables in its environment. */
    public static Result run(Duration patience, List<String> command, Map<String, String> variables) {
        Process process;
        try {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            builder.environment().put("LC_ALL", "C");
            builder.environment().putAll(variables);
            process = builder.start();
        } catch (IOException e) {
            return new Result(false, "cannot run " + command.get(0) + ": is it installed?");
        }
        try {
            process.getOutputStream().close();
            FutureTask<Result> result = new FutureTask<>(() -> {
                byte[] output = process.getInputStream().readNBytes(MAX_OUTPUT_BYTES);
                return new Result(process.waitFor() == 0, new String(output, StandardCharsets.UTF_8));
            });
            Thread reader = new Thread(result, "bpftwin-tool");
            reader.setDaemon(true);
            reader.start();
            return result.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (IOException | ExecutionException | TimeoutException e) {
            return new Result(false, command.get(0) + " did not finish: " + e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return new Result(false, "interrupted");
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }
}
