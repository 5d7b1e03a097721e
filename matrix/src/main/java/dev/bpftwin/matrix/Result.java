package dev.bpftwin.matrix;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.text.Escape;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/** One program on one target. Immutable. A column that was not set reads as 0, or as the empty string. */
public final class Result {
    private final Map<Column, Object> values;

    /** What identifies a program across targets and runs. */
    public record Name(String file, String program) implements Comparable<Name> {
        @Override
        public int compareTo(Name other) {
            return file.equals(other.file) ? program.compareTo(other.program) : file.compareTo(other.file);
        }

        /** Returns both names on one line, whatever they hold. */
        @Override
        public String toString() {
            return Escape.line(file + "/" + program);
        }
    }

    private Result(Map<Column, Object> values) {
        this.values = values;
    }

    /** Starts an empty result. */
    public static Builder builder() {
        return new Builder(new EnumMap<>(Column.class));
    }

    /** Starts a result that is like this one. */
    public Builder toBuilder() {
        return new Builder(new EnumMap<>(values));
    }

    /** Returns the file and the program. */
    public Name name() {
        return new Name(text(Column.FILE), text(Column.PROGRAM));
    }

    /** Returns the target's name; empty in results that veristat wrote. */
    public String target() {
        return text(Column.TARGET);
    }

    /** Returns the verdict, or why there is none. */
    public Answer answer() {
        return (Answer) values.getOrDefault(Column.VERDICT, Answer.FAILURE);
    }

    /** Returns how many instructions the verifier processed. */
    public long instructions() {
        return number(Column.INSNS);
    }

    /** Returns, in one line, why the program was not accepted; empty if it was. */
    public String reason() {
        return text(Column.REASON);
    }

    /** Tells whether an {@linkplain Target#approximation approximate} model answered. */
    public boolean isApproximate() {
        return !text(Column.APPROXIMATE).isEmpty();
    }

    /** Returns the positive error number of a rejection, and otherwise 0. */
    public int errno() {
        return (int) number(Column.ERRNO);
    }

    /** Returns the name, the answer and any reason, in a line. */
    public String summary() {
        return name() + ": " + answer().word() + (reason().isEmpty() ? "" : ": " + reason());
    }

    /** Tells whether a column was set. */
    public boolean has(Column column) {
        return values.containsKey(column);
    }

    /** Returns a column as it is printed. */
    public String text(Column column) {
        return switch (column) {
            case VERDICT -> answer().word();
            // What veristat prints for 0; it cannot read an empty field.
            case PROGRAM_TYPE -> values.getOrDefault(column, "unspec").toString();
            case ATTACH_TYPE ->
                values.getOrDefault(column, "cgroup_inet_ingress").toString();
            default -> values.getOrDefault(column, column.isNumber() ? "0" : "").toString();
        };
    }

    /** Returns a column as filters and sorting see it: a verdict or a type counts as its number. */
    public long number(Column column) {
        String text = column.isNumber() ? "" : text(column);
        return switch (column) {
            case VERDICT -> answer().number();
            case PROGRAM_TYPE ->
                Arrays.stream(ProgramType.values())
                        .filter(type -> type.name().equalsIgnoreCase(text))
                        .mapToInt(ProgramType::number)
                        .sum();
            case ATTACH_TYPE ->
                Arrays.stream(AttachType.values())
                        .filter(type -> type.name().equalsIgnoreCase(text))
                        .mapToInt(AttachType::number)
                        .sum();
            default -> values.get(column) instanceof Long number ? number : 0;
        };
    }

    @Override
    public String toString() {
        return values.toString();
    }

    /** Collects the columns of a result. */
    public static final class Builder {
        private final Map<Column, Object> values;

        private Builder(Map<Column, Object> values) {
            this.values = values;
        }

        public Builder answer(Answer answer) {
            values.put(Column.VERDICT, answer);
            return this;
        }

        public Builder set(Column column, long number) {
            values.put(column, number);
            return this;
        }

        /**
         * Sets a column from its printed form.
         *
         * @throws BadInputException if that is not the verdict or number that the column holds
         */
        public Builder set(Column column, String text) {
            if (column == Column.VERDICT) {
                return answer(Answer.parse(text));
            }
            try {
                values.put(column, column.isNumber() ? Long.valueOf(text) : text);
                return this;
            } catch (NumberFormatException e) {
                throw new BadInputException(column.key() + " is '" + text + "', which is not a whole number", e);
            }
        }

        public Result build() {
            return new Result(new EnumMap<>(values));
        }
    }
}
