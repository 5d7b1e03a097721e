package dev.bpftwin.verifier.internal;

import static dev.bpftwin.verifier.internal.profile.Behaviour.STATISTICS_FOR_EACH_FUNCTION;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STATISTICS_SHOW_DEEPEST_STACK;

import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.profile.Profile;
import java.util.List;
import java.util.StringJoiner;

/**
 * What the statistics say of the functions. Predicts {@code print_verification_stats}.
 *
 * @param found the functions of the program as it was given
 * @param kept those that are left after dead code has gone
 * @param addedCallback whether the kernel has added an exception callback of its own
 */
record ClosingLines(List<Subprogram> found, List<Subprogram> kept, boolean addedCallback, int deepestStack) {
    String text(Profile profile) {
        if (profile.has(STATISTICS_FOR_EACH_FUNCTION)) {
            return "stack depth max " + deepestStack + "\n" + lineForEach();
        }
        StringJoiner depths = new StringJoiner("+");
        kept.forEach(subprogram -> depths.add(Integer.toString(subprogram.stackDepth)));
        if (!profile.has(STATISTICS_SHOW_DEEPEST_STACK)) {
            return "stack depth " + depths + (addedCallback ? "+0" : "") + "\n";
        }
        StringJoiner processed = new StringJoiner("+").setEmptyValue("0");
        for (int position = 0; position < kept.size(); position++) {
            // The kernel looks the linkage up by a function's new position, in the list from before any were removed.
            if (position == 0 || found.get(position).global) {
                Subprogram subprogram = kept.get(position);
                processed.add(Integer.toString(subprogram.processedWithCallees));
            }
        }
        return "stack depth " + depths.setEmptyValue("0") + " max " + deepestStack + "\ninsns processed " + processed
                + "\n";
    }

    private String lineForEach() {
        StringBuilder lines = new StringBuilder();
        for (int position = 0; position < kept.size(); position++) {
            Subprogram subprogram = kept.get(position);
            lines.append("subprog " + position + " (" + (subprogram.name.isEmpty() ? "<unknown>" : subprogram.name)
                    + ") " + (position == 0 ? "main" : subprogram.global ? "global" : "static") + " insns_self "
                    + subprogram.processed + " insns_total " + subprogram.processedWithCallees + " stack "
                    + subprogram.stackDepth + "\n");
        }
        return lines.toString();
    }
}
