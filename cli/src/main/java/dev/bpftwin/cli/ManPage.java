package dev.bpftwin.cli;

import java.util.LinkedHashSet;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Writes the man page in roff from the commands' own model, so that it cannot differ from {@code --help}. */
final class ManPage {
    private final StringBuilder page = new StringBuilder();

    private ManPage() {}

    static String of(CommandSpec program, String version) {
        return new ManPage().write(program, version);
    }

    private String write(CommandSpec program, String version) {
        line(".TH BPFTWIN 1 \"\" \"bpftwin " + version + "\" \"User Commands\"\n.nh\n.ad l");
        line(".SH NAME\nbpftwin \\- " + text(program.usageMessage().description()));
        line(".SH SYNOPSIS\n\\fBbpftwin\\fR \\fICOMMAND\\fR [\\fIOPTIONS\\fR] [\\fIFILE\\fR...]");
        line(".SH DESCRIPTION");
        line("bpftwin puts eBPF programs to real kernels, on this machine or in a VM, and to a model of the verifier.");
        line("Results go to standard output; progress and remarks go to standard error.");
        line(".SH OPTIONS");
        program.options().forEach(this::option);
        line(".SH COMMANDS");
        subcommands(program);
        line(".SH EXIT STATUS");
        item(bold(ExitStatus.OK), "All is well.");
        item(bold(ExitStatus.FAILED), "A rejection, or a disagreement.");
        item(bold(ExitStatus.BAD_INPUT), "Bad usage, or a file that cannot be used.");
        item(bold(ExitStatus.NO_ANSWER), "No answer: undecided, a timeout, or a target that is unavailable.");
        line(".SH ENVIRONMENT");
        item(bold("JAVA_HOME"), "The JDK, if it is version 25 or later.");
        item(bold("BPFTWIN_JAVA_OPTS"), "More options for the JVM, such as -Xmx1g.");
        item(bold("BPFTWIN_CACHE"), "Where kernels are kept, in place of ~/.cache/bpftwin.");
        item(bold("CLANG"), "The compiler of .c files.");
        line(".SH SEE ALSO\nThe manual in the distribution's \\fIdocs\\fR folder.");
        return page.toString();
    }

    private void subcommands(CommandSpec parent) {
        // An alias names the same command again.
        for (CommandLine child : new LinkedHashSet<>(parent.subcommands().values())) {
            CommandSpec command = child.getCommandSpec();
            String operands = command.positionalParameters().stream()
                    .map(operand -> " " + label(operand))
                    .collect(Collectors.joining());
            line(".SS " + text(command.qualifiedName() + operands));
            line(text(command.usageMessage().description()));
            command.positionalParameters().forEach(operand -> item(italic(label(operand)), operand.description()));
            command.options().stream()
                    .filter(option -> !option.hidden() && !option.usageHelp() && !option.versionHelp())
                    .forEach(this::option);
            if (command.usageMessage().footer().length > 0) {
                line(".PP\n.nf\n" + text(command.usageMessage().footer()) + "\n.fi");
            }
            subcommands(command);
        }
    }

    private static String label(PositionalParamSpec operand) {
        String label = operand.paramLabel() + (operand.isMultiValue() ? "..." : "");
        return operand.arity().min() == 0 ? "[" + label + "]" : label;
    }

    private void option(OptionSpec option) {
        String value = option.arity().max() == 0 ? "" : " " + italic(option.paramLabel());
        item(bold(String.join(", ", option.names())) + value, option.description());
    }

    private void item(String tag, String... description) {
        line(".TP\n" + tag + "\n" + text(description));
    }

    private void line(String roff) {
        page.append(roff).append('\n');
    }

    private static String bold(Object words) {
        return "\\fB" + text(words.toString()) + "\\fR";
    }

    private static String italic(String words) {
        return "\\fI" + text(words) + "\\fR";
    }

    /** Escapes lines, so that none is taken for a request and each can be copied into a shell. */
    private static String text(String... lines) {
        return String.join("\n", lines)
                .strip()
                .replace("\\", "\\e")
                .replace("-", "\\-")
                .replace("'", "\\(aq")
                .replace("\"", "\\(dq")
                .replace("~", "\\(ti")
                .replaceAll("(?m)^\\.", "\\\\&.");
    }
}
