package dev.bpftwin.cli;

import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.doctor.Doctor;
import dev.bpftwin.matrix.doctor.Finding;
import dev.bpftwin.text.Escape;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

final class DoctorCommand extends Command {
    private static final String INDENT = " ".repeat(20);

    private final Supplier<List<String>> names = syntax.repeated(
            "--on", "TARGET", String.class, "Also open this target, and exit with 3 if that fails. Repeatable.");
    private final CacheFlags flags = new CacheFlags(syntax);

    DoctorCommand() {
        super("doctor", "Say what this machine can do, and how to get the rest.");
    }

    @Override
    public Integer call() {
        TargetOptions options = flags.talkativeOptions();
        List<Target> targets =
                names.get().stream().map(name -> Target.parse(name, options)).toList();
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
        PrintWriter out = syntax.out();
        String detail = finding.detail().replace(". ", ".\n").replace("\n", "\n" + INDENT);
        out.println(Escape.terminal(String.format(
                Locale.ROOT, "%-3s %-14s  %s", finding.works() ? "yes" : "no", finding.subject(), detail)));
        out.flush();
    }
}
