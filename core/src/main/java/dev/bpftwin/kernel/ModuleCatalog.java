package dev.bpftwin.kernel;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The modules that a kernel came with, and can be given by {@link Kernel#withModules}. Their names have underscores for
 * dashes. It is thread-safe, and reads nothing before it is first asked.
 */
public interface ModuleCatalog {
    /** Returns all the modules; none if they turn out not to be readable. */
    Set<String> names();

    /** Returns the modules whose own BTF has a type, function or variable, those with fewer dependencies first. */
    List<String> withType(String name, BtfKind kind);

    /** Returns the modules that add a name to the kernel's symbol table, in the same order. */
    List<String> withSymbol(String name);

    /** Returns those of these modules that it has, and all that they depend on, each after its dependencies. */
    List<String> withDependencies(Collection<String> modules);

    /** Returns a module's types, split from the kernel's own, if it has any. */
    Optional<Btf> types(String module);
}
