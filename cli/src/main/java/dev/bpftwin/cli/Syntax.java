package dev.bpftwin.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ScopeType;

/**
 * Declares a command's options to picocli, and hands back what the user gave. picocli's annotations would do the same,
 * but reading them takes longer than checking a small object. An option's {@code names} are separated by spaces.
 */
final class Syntax {
    private static final int LAST = Integer.MAX_VALUE;

    private final CommandSpec spec;
    private final ScopeType scope;

    Syntax(String name, String description, @Nullable Command action) {
        this(CommandSpec.wrapWithoutInspection(action).name(name), ScopeType.LOCAL);
        spec.usageMessage().description(description).sortOptions(false).abbreviateSynopsis(true);
        String version = Syntax.class.getPackage().getImplementationVersion();
        spec.version("bpftwin " + Objects.requireNonNullElse(version, "(unpackaged)"));
        add(named("-h --help", "Show this help message and exit.")
                .usageHelp(true)
                .order(LAST));
        add(named("-V --version", "Print version information and exit.")
                .versionHelp(true)
                .order(LAST));
    }

    private Syntax(CommandSpec spec, ScopeType scope) {
        this.spec = spec;
        this.scope = scope;
    }

    CommandSpec spec() {
        return spec;
    }

    PrintWriter out() {
        return spec.commandLine().getOut();
    }

    PrintWriter err() {
        return spec.commandLine().getErr();
    }

    void subcommand(Command command, String... aliases) {
        CommandSpec child = command.syntax.spec.aliases(aliases);
        spec.addSubcommand(child.name(), child);
    }

    /** Returns a view whose options the subcommands take too. */
    Syntax inherited() {
        return new Syntax(spec, ScopeType.INHERIT);
    }

    Supplier<Boolean> flag(String names, String description) {
        return add(named(names, description).type(boolean.class).initialValue(false))::getValue;
    }

    <T> Supplier<T> option(String names, String label, Class<T> type, T usual, String description) {
        Supplier<Optional<T>> given = optional(names, label, type, description);
        return () -> given.get().orElse(usual);
    }

    <T> Supplier<Optional<T>> optional(String names, String label, Class<T> type, String description) {
        OptionSpec option = add(named(names, description).paramLabel(label).type(type));
        return () -> Optional.ofNullable(option.getValue());
    }

    <T> Supplier<List<T>> repeated(String names, String label, Class<T> type, String description) {
        return listOf(
                add(named(names, description).paramLabel(label).type(List.class).auxiliaryTypes(type)));
    }

    Supplier<String> operand(String label, String description) {
        return add(positional(label, "1", description).index("0").type(String.class))::getValue;
    }

    Supplier<Optional<String>> optionalOperand(String label, String description) {
        ArgSpec operand = add(positional(label, "0..1", description).index("0").type(String.class));
        return () -> Optional.ofNullable(operand.getValue());
    }

    Supplier<List<String>> operands(String label, int least, String description) {
        return listOf(add(
                positional(label, least + "..*", description).type(List.class).auxiliaryTypes(String.class)));
    }

    private OptionSpec.Builder named(String names, String description) {
        return OptionSpec.builder(names.split(" ", -1)).description(description).scopeType(scope);
    }

    private static PositionalParamSpec.Builder positional(String label, String arity, String description) {
        return PositionalParamSpec.builder()
                .paramLabel(label)
                .arity(arity)
                .required(!arity.startsWith("0"))
                .description(description);
    }

    private OptionSpec add(OptionSpec.Builder builder) {
        OptionSpec option = builder.build();
        spec.addOption(option);
        return option;
    }

    private ArgSpec add(PositionalParamSpec.Builder builder) {
        PositionalParamSpec operand = builder.build();
        spec.addPositional(operand);
        return operand;
    }

    private static <T> Supplier<List<T>> listOf(ArgSpec argument) {
        return () -> Objects.requireNonNullElse(argument.getValue(), List.of());
    }
}
