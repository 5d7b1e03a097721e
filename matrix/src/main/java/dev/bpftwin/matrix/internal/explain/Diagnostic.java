package dev.bpftwin.matrix.internal.explain;

import dev.bpftwin.kernel.Rejection.Site;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.kernel.SourceLine;
import dev.bpftwin.matrix.internal.text.Escape;
import dev.bpftwin.matrix.internal.text.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Lays a finding out: the place, what was wrong, where the value came from, and the likely fix. */
final class Diagnostic {
    private static final int MAX_ORIGINS = 3;
    private static final int WIDTH = 100;
    private static final String GUTTER = "      | ";
    private static final String DETAIL = "      = ";

    private final StringBuilder out = new StringBuilder();

    private Diagnostic() {}

    /** Returns the diagnostic; {@code loaderSays} is empty unless the loader knows more than the kernel's words tell. */
    static String of(Finding finding, String loaderSays) {
        Diagnostic diagnostic = new Diagnostic();
        diagnostic.write(finding, loaderSays);
        return diagnostic.out.toString();
    }

    private void write(Finding finding, String loaderSays) {
        Advice advice = Advice.on(finding);
        out.append("error: ").append(advice.problem()).append('\n');
        finding.site().ifPresent(this::quote);
        String register =
                finding.register().isPresent() ? "R" + finding.register().getAsInt() : "the value";
        finding.value().filter(value -> !value.isBlank()).ifPresent(value -> {
            Optional<String> words = Values.describe(value);
            out.append(DETAIL + register + " is "
                    + words.map(w -> w + "\n" + " ".repeat(DETAIL.length())).orElse("") + value + "\n");
        });
        finding.message().lines().forEach(line -> out.append(DETAIL + "kernel: " + line + "\n"));
        out.append(loaderSays.isEmpty() ? "" : DETAIL + "loader: " + loaderSays + "\n");
        boolean isReference = finding.message().contains("alloc_insn=");
        List<Site> origins = onePerLine(finding.origin());
        if (origins.size() > 1
                && finding.site().filter(site -> sameLine(site, origins.get(0))).isPresent()) {
            origins.remove(0);
        }
        for (int i = 0; i < origins.size(); i++) {
            String how = i == origins.size() - 1 ? " comes from here" : " passes through here";
            out.append("note: ")
                    .append(isReference ? "the reference" : register)
                    .append(how)
                    .append('\n');
            quote(origins.get(i));
        }
        if (finding.kind().equals(Optional.of(RejectionKind.TOO_COMPLEX))) {
            out.append(Budget.of(finding.costs(), finding.costsAreComplete()));
        }
        out.append(wrap("help: ", advice.fix()));
    }

    /** Keeps the earliest instruction of each source line; of many lines, the latest ones and the very first. */
    private static List<Site> onePerLine(List<Site> latestFirst) {
        List<Site> kept = new ArrayList<>();
        for (Site site : latestFirst) {
            if (!kept.isEmpty() && (kept.size() == MAX_ORIGINS || sameLine(kept.get(kept.size() - 1), site))) {
                kept.remove(kept.size() - 1);
            }
            kept.add(site);
        }
        return kept;
    }

    private static boolean sameLine(Site a, Site b) {
        return a.source().isPresent()
                && a.source().map(SourceLine::text).equals(b.source().map(SourceLine::text));
    }

    private void quote(Site site) {
        site.source().filter(source -> !source.text().isBlank()).ifPresent(source -> {
            if (source.line() > 0) {
                out.append("    --> ")
                        .append(Escape.line(position(source, true)))
                        .append('\n');
            }
            String text = source.text().replace('\t', ' ');
            int indent = text.length() - text.stripLeading().length();
            out.append(Table.pad(source.line() > 0 ? Integer.toString(source.line()) : "", 5, false));
            out.append(" | ").append(Escape.line(text.strip())).append('\n');
            if (source.column() > indent && source.column() <= text.length()) {
                out.append(GUTTER)
                        .append(" ".repeat(source.column() - 1 - indent))
                        .append("^\n");
            }
        });
        out.append(DETAIL + "instruction " + site.index() + ": " + assembly(site) + "\n");
    }

    static String position(SourceLine source, boolean withColumn) {
        if (source.line() == 0) {
            return "";
        }
        String file = source.file().startsWith("./") ? source.file().substring(2) : source.file();
        return withColumn
                ? file + ":" + source.line() + (source.column() > 0 ? ":" + source.column() : "")
                : file.substring(file.lastIndexOf('/') + 1) + ":" + source.line();
    }

    static String assembly(Site site) {
        return site.text().replaceFirst("^\\(\\p{XDigit}{2}\\) ", "");
    }

    static String wrap(String label, String text) {
        StringBuilder out = new StringBuilder(label);
        int column = label.length();
        for (String word : text.split(" ", -1)) {
            if (column > label.length()) {
                boolean fits = column + 1 + word.length() <= WIDTH;
                out.append(fits ? " " : "\n" + " ".repeat(label.length()));
                column = fits ? column + 1 : label.length();
            }
            out.append(word);
            column += word.length();
        }
        return out.append('\n').toString();
    }
}
