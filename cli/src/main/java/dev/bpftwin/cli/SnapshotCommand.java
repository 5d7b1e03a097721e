package dev.bpftwin.cli;

import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.snapshot.Snapshot;
import dev.bpftwin.matrix.snapshot.Twin;
import dev.bpftwin.text.Escape;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code bpftwin snapshot}. */
final class SnapshotCommand extends Command {
    private final Supplier<String> file = syntax.operand("FILE", "Where to write the twin, such as customer.twin.");
    private final Supplier<List<String>> names =
            syntax.repeated("--on", "TARGET", String.class, "The real kernel to measure (default: host).");
    private final Supplier<Boolean> withoutDates =
            syntax.flag("--no-dates", "Leave unknown what cannot be measured, whatever the release's name tells.");
    private final Supplier<Optional<Path>> report = syntax.optional(
            "--report", "FILE", Path.class, "Shrink the programs on which the twin falls short, and write them here.");
    private final Supplier<Optional<String>> lockdown =
            syntax.optional("--lockdown", "LEVEL", String.class, "Lock a VM down: integrity or confidentiality.");
    private final Supplier<Boolean> quiet = syntax.flag("-q --quiet", "Show no progress.");
    private final CacheFlags cache = new CacheFlags(syntax);

    SnapshotCommand() {
        super("snapshot", "Measure a real kernel, and write its twin for --on model:FILE.");
    }

    @Override
    public Integer call() throws IOException {
        refuseIf(names.get().size() > 1, "snapshot takes just one --on");
        Path destination = Path.of(file.get());
        refuseIf(
                holdsSomethingElse(destination),
                destination + ": it exists, and only a file that ends in .twin is replaced");
        refuseIf(report.get().equals(Optional.of(destination)), "the report would replace the twin");
        TargetOptions options = (quiet.get() ? cache.options() : cache.talkativeOptions())
                .withLockdown(lockdown.get().map(Lockdown::parse).orElse(Lockdown.NONE));
        Target target = Target.parse(names.get().stream().findFirst().orElse("host"), options);

        Twin twin = (withoutDates.get() ? Snapshot.WITHOUT_DATES : Snapshot.DEFAULT).take(target);
        twin.write(destination);
        syntax.out().print(Escape.terminal(twin.summary()));
        syntax.out().flush();
        if (twin.shortfall().isEmpty()) {
            return ExitStatus.OK;
        }
        report.get()
                .ifPresentOrElse(
                        path -> TextFiles.write(path, twin.bugReport()),
                        () -> syntax.err()
                                .println("The twin is written, and says this whenever it is used. To have the"
                                        + " disagreements reduced for a bug report, add --report FILE.md."));
        return ExitStatus.FAILED;
    }

    /** Every other command takes its input here, so {@code snapshot vmlinuz} is an easy slip. */
    private static boolean holdsSomethingElse(Path path) throws IOException {
        return Files.isDirectory(path)
                || (Files.isRegularFile(path)
                        && Files.size(path) > 0
                        && !path.toString().endsWith(".twin"));
    }
}
