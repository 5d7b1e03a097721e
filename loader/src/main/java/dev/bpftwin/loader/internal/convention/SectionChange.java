package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.text.internal.Glob;

/** Moves the programs whose name or section matches a pattern to another section. */
public record SectionChange(String pattern, String section) implements Change {
    public static SectionChange parse(String text) {
        int equals = text.indexOf('=');
        String pattern = Change.trim(text.substring(0, Math.max(0, equals)));
        if (pattern.isEmpty()) {
            throw Change.malformed("section", text, "write GLOB=SECTION, such as 'tail-*=tc'");
        }
        String section = Change.trim(text.substring(equals + 1));
        if (ProgramSpec.of("", section).type() == ProgramType.UNSPEC) {
            throw Change.malformed(
                    "section",
                    text,
                    "'" + section
                            + "' names no program type; write it as for libbpf, such as tc, xdp or fentry/FUNCTION");
        }
        return new SectionChange(pattern, section);
    }

    boolean matches(String program, String itsSection) {
        return Glob.matches(pattern, program) || Glob.matches(pattern, itsSection);
    }

    @Override
    public String toString() {
        return Change.option("section", pattern + "=" + section);
    }
}
