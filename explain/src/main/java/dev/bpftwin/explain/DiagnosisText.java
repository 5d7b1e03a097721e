package dev.bpftwin.explain;

import dev.bpftwin.kernel.Rejection.Site;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.kernel.SourceLine;
import dev.bpftwin.text.Escape;
import dev.bpftwin.text.internal.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Lays a finding out: the place, what was wrong, where the value came from, and the likely fix. */
final class DiagnosisText {
    private static final int MAX_ORIGINS = 3;
    private static final int WIDTH = 100;
    private static final String GUTTER = "      | ";
    private static final String DETAIL = "      = ";

    private final StringBuilder out = new StringBuilder();
    private final Finding finding;

    private DiagnosisText(Finding finding) {
        this.finding = finding;
    }

    /**
     * Returns the diagnostic.
     *
     * @param loaderSays empty unless the loader knows more than the kernel's words tell
     * @param functions the names of the program's functions in order, if they are known
     */
    static String of(Finding finding, Advice advice, String loaderSays, List<String> functions) {
        DiagnosisText diagnostic = new DiagnosisText(finding);
        diagnostic.out.append(wrap("error: ", advice.problem()));
        diagnostic.writeFault(loaderSays);
        diagnostic.writeOrigin();
        diagnostic.writeRemarks(functions);
        return diagnostic.out + wrap("help: ", advice.fix());
    }

    private String register() {
        return finding.register().isPresent() ? "R" + finding.register().getAsInt() : "the value";
    }

    private void writeFault(String loaderSays) {
        finding.site().ifPresent(this::quote);
        finding.value().filter(value -> !value.isBlank()).ifPresent(value -> {
            Optional<String> words = Values.describe(value);
            out.append(DETAIL + register() + " is " + words.orElse(value) + "\n");
            if (words.isPresent() && value.contains("=")) {
                out.append(" ".repeat(DETAIL.length()) + value + "\n");
            }
        });
        finding.message().lines().forEach(line -> out.append(DETAIL + "kernel: " + line + "\n"));
        out.append(loaderSays.isEmpty() ? "" : DETAIL + "loader: " + loaderSays + "\n");
    }

    private void writeOrigin() {
        // In compiled code, the steps that take a variable's address or have no line tell nothing.
        boolean isCompiled = finding.site().filter(DiagnosisText::hasLine).isPresent();
        boolean isAddress =
                finding.origin().stream().anyMatch(site -> site.text().endsWith("= r10"));
        List<Site> origins = onePerLine(finding.origin().stream()
                .filter(site -> !isCompiled || (hasLine(site) && !isAddress))
                .toList());
        if (origins.size() > 1
                && finding.site().filter(site -> sameLine(site, origins.get(0))).isPresent()) {
            origins.remove(0);
        }
        for (int i = 0; i < origins.size(); i++) {
            String how = i == origins.size() - 1 ? " comes from here" : " passes through here";
            boolean isWiped = finding.message().contains("!read_ok")
                    && origins.get(i).text().contains("call ");
            out.append("note: " + (isWiped ? "this call leaves " + register() + " unset" : register() + how) + "\n");
            quote(origins.get(i));
        }
    }

    private void writeRemarks(List<String> functions) {
        for (History.Remark remark : finding.story().remarks()) {
            out.append(wrap("note: ", remark.text()));
            remark.site().map(this::withFolder).ifPresent(this::quote);
        }
        if (finding.is(RejectionKind.TOO_COMPLEX)) {
            out.append(Budget.of(finding.costs(), finding.costsAreComplete()));
        }
        if (finding.is(RejectionKind.STACK_DEPTH) && !finding.message().contains("too deep")) {
            out.append(Budget.ofStack(finding.stackDepths(), functions));
        }
    }

    /** A log names files without their folders, which the model knows. */
    private Site withFolder(Site site) {
        String known =
                finding.site().flatMap(Site::source).map(SourceLine::file).orElse("");
        return new Site(
                site.index(),
                site.text(),
                site.source()
                        .map(source -> known.endsWith("/" + source.file())
                                ? new SourceLine(known, source.line(), source.column(), source.text())
                                : source));
    }

    static boolean hasLine(Site site) {
        return site.source().filter(source -> !source.text().isBlank()).isPresent();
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
