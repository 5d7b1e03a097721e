package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.ModuleCatalog;
import java.util.List;

/** A catalog with what it takes to put its modules into a running kernel. */
public interface LoadableModules extends ModuleCatalog {
    /** Returns a module's ELF file, unpacked and with its signature. */
    byte[] contents(String module);

    /** Returns the modules that one would ask {@code modprobe} for as it starts, such as a checksum's drivers. */
    List<String> softDependencies(String module);
}
