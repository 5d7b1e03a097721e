package dev.bpftwin.cli;

import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.internal.doctor.Doctor;
import dev.bpftwin.matrix.internal.doctor.Finding;
import dev.bpftwin.matrix.internal.text.Escape;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "doctor", description = "Say what this machine can do, and how to get the rest.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class DoctorCommand implements Callable<Integer> {
    private static final String INDENT = " ".repeat(20);

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--on",
            paramLabel = "TARGET",
            description = "Also open this target, and exit with 3 if that fails. Repeatable.")
    private List<String> names = new ArrayList<>();

    @Mixin
    private CacheFlags flags;

    @Override
    public Integer call() {
        TargetOptions options = flags.options(spec.commandLine().getErr());
        List<Target> targets =
                names.stream().map(name -> Target.parse(name, options)).toList();
        Doctor doctor = new Doctor(options);
        doctor.examine().forEach(this::print);
        boolean allOpened = true;
        for (Target target : targets) {
            Finding finding = doctor.tryTarget(target);
            print(finding);
            allOpened &= finding.works();
        }
        return allOpened ? ExitStatus.OK : ExitStatus.NO_ANSWER;
    }

    private void print(Finding finding) {
        PrintWriter out = spec.commandLine().getOut();
        String detail = finding.detail().replace(". ", ".\n").replace("\n", "\n" + INDENT);
        out.println(Escape.terminal(String.format(
                Locale.ROOT, "%-3s %-14s  %s", finding.works() ? "yes" : "no", finding.subject(), detail)));
        out.flush();
    }
}
