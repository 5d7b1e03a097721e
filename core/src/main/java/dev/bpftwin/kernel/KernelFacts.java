package dev.bpftwin.kernel;

import dev.bpftwin.btf.Btf;
import java.util.List;
import java.util.Optional;

/** What can be known of a kernel without asking its verifier. The costly parts are read on first use, and kept. */
public interface KernelFacts {
    /** Returns the release, as {@code uname -r} prints it. */
    String release();

    /** Returns the upstream version, which a distribution's release may hide: 6.1.0-25 is 6.1.106. */
    default KernelVersion version() {
        return KernelVersion.parse(release());
    }

    /** Returns the machine, as {@code uname -m} prints it. */
    default String architecture() {
        return "x86_64";
    }

    /** Tells whether programs can run here. Where they cannot, an object of the other byte order can be verified. */
    default boolean runsPrograms() {
        return true;
    }

    /** Returns the number of possible CPUs. */
    default int possibleCpus() {
        return 1;
    }

    /** Returns the build configuration, if it is known. */
    default Optional<KernelConfig> config() {
        return Optional.empty();
    }

    /** Returns the kernel's own types, if it has them and they are at hand. */
    default Optional<Btf> btf() {
        return Optional.empty();
    }

    /**
     * Returns how to get the kernel's types, if it has some that are not at hand. A program that needs them is then
     * undecided, where a kernel that really has none would reject it.
     */
    default Optional<String> missingBtfAdvice() {
        return Optional.empty();
    }

    /** Returns the types of the loaded modules. */
    default List<ModuleBtf> modules() {
        return List.of();
    }

    /** Returns the modules that can be loaded, if they are at hand and may be. */
    default Optional<ModuleCatalog> moduleCatalog() {
        return Optional.empty();
    }

    /** Says why a module is not among the {@link #modules} and what would help, as words that follow "which". */
    default String whyNotLoaded(String module) {
        return "is not loaded";
    }

    /** Returns the level of lockdown. Unless more is known, it is the one that the config forces. */
    default Lockdown lockdown() {
        return config().map(Lockdown::forcedBy).orElse(Lockdown.NONE);
    }

    /** Returns the kernel's symbol table, if it is at hand. */
    default Optional<KernelSymbols> symbols() {
        return Optional.empty();
    }
}
