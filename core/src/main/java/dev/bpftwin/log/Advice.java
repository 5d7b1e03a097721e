package dev.bpftwin.log;

/**
 * Finds the paragraphs of advice that follow a complaint from Linux 7.3 on. They end with a suggestion, after which
 * the verifier may complain further, or go on. A model writes the heading alone.
 */
final class Advice {
    private static final String START = "Verification failed: ";
    private static final String FIRST_HEADING = "Reason:";
    private static final String LAST_HEADING = "Suggestion:";

    private boolean inside;
    private boolean afterHeading;
    private boolean inLastParagraph;

    /** Tells whether the next line of a log is advice. A paste may have lost the empty line that ends it. */
    boolean includes(String line) {
        boolean headingAlone = afterHeading && !line.isBlank() && !line.equals(FIRST_HEADING);
        afterHeading &= line.isBlank();
        if (!inside || headingAlone || LogParser.SUMMARY.matcher(line).lookingAt()) {
            inside = line.startsWith(START);
            afterHeading = inside;
            inLastParagraph = false;
            return inside;
        }
        inside = !(inLastParagraph && line.isBlank());
        inLastParagraph |= line.equals(LAST_HEADING);
        return true;
    }

    /** Returns a log without its advice, and without the line breaks that set that off. */
    static String strip(String log) {
        StringBuilder rest = new StringBuilder();
        int from = 0;
        for (int start = log.indexOf("\n" + START); start >= 0; start = log.indexOf("\n" + START, from)) {
            rest.append(log, from, start);
            Advice advice = new Advice();
            from = start + 1;
            do {
                int end = log.indexOf('\n', from) < 0 ? log.length() : log.indexOf('\n', from);
                if (!advice.includes(log.substring(from, end))) {
                    break;
                }
                from = Math.min(end + 1, log.length());
            } while (advice.inside && from < log.length());
        }
        return from == 0 ? log : rest.append(log, from, log.length()).toString();
    }
}
