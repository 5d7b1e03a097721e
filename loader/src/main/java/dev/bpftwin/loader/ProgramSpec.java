package dev.bpftwin.loader;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.internal.model.SectionMeaning;
import java.util.Optional;

/** A program of an object, and how it is to be loaded. */
public final class ProgramSpec {
    private final String name;
    private final String section;
    private final String effectiveSection;
    private final SectionMeaning meaning;
    private final boolean autoload;

    private ProgramSpec(
            String name, String section, String effectiveSection, SectionMeaning meaning, boolean autoload) {
        this.effectiveSection = effectiveSection;
        this.name = name;
        this.section = section;
        this.meaning = meaning;
        this.autoload = autoload;
    }

    /** Describes a program by its section's name, where a leading {@code ?} turns {@link #autoload} off. */
    public static ProgramSpec of(String name, String section) {
        boolean optional = section.startsWith("?");
        String plain = optional ? section.substring(1) : section;
        return new ProgramSpec(name, plain, plain, SectionMeaning.of(plain), !optional);
    }

    /** Returns the function's name. */
    public String name() {
        return name;
    }

    /** Returns the section's name, without a leading {@code ?}. */
    public String section() {
        return section;
    }

    /**
     * Returns the section that gave the program its type, in libbpf's spelling. It differs from {@link #section} where
     * the type was inferred, or came from a prefix: for {@code socket1} it is {@code socket}.
     */
    public String effectiveSection() {
        return effectiveSection;
    }

    /** Returns the type; {@link ProgramType#UNSPEC} if the section's name is not a known one. */
    public ProgramType type() {
        return meaning.type();
    }

    /** Returns the number of the expected {@link AttachType}; for a loaded struct_ops program, its member's index. */
    public int attachType() {
        return meaning.attachType();
    }

    /** Returns the flags of {@link ProgramLoad} that the section asks for. */
    public int flags() {
        return meaning.flags();
    }

    /** Returns what the section names after its slash, such as {@code tcp_connect} in {@code fentry/tcp_connect}. */
    public Optional<String> attachTarget() {
        return meaning.target().isEmpty() ? Optional.empty() : Optional.of(meaning.target());
    }

    /** Tells whether {@link Loader#load} loads this program. */
    public boolean autoload() {
        return autoload;
    }

    /** Returns this program as if it were in another section, which sets its type, flags and attach target. */
    public ProgramSpec withSection(String newSection) {
        return of(name, autoload || newSection.startsWith("?") ? newSection : "?" + newSection);
    }

    /** Returns this program with the type, flags and attach target of another section, while its own keeps its name. */
    public ProgramSpec loadedAs(String otherSection) {
        return new ProgramSpec(name, section, otherSection, SectionMeaning.of(otherSection), autoload);
    }

    /** Returns this program with another type and attach type. */
    public ProgramSpec withType(ProgramType type, int attachType) {
        return new ProgramSpec(
                name,
                section,
                effectiveSection,
                new SectionMeaning(type, attachType, flags(), meaning.target()),
                autoload);
    }

    /** Returns this program with {@link #autoload} on or off. */
    public ProgramSpec withAutoload(boolean load) {
        return new ProgramSpec(name, section, effectiveSection, meaning, load);
    }

    @Override
    public String toString() {
        return name + " (" + section + ")";
    }
}
