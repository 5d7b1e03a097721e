package dev.bpftwin.kernel;

import java.util.Collection;

/**
 * Something that answers {@code bpf()} commands: this machine's kernel, a remote one, or the model.
 *
 * <p>A refusal to create something is an answer, and comes back as an {@link Outcome}. When the kernel itself is lost
 * (a deadline passed, a VM died) a method throws {@link KernelUnavailableException}, and every descriptor that the
 * kernel gave out is void.
 */
public interface Kernel extends AutoCloseable {
    /** Returns the release, config and types of this kernel. */
    KernelFacts facts();

    /**
     * Loads modules of the {@linkplain KernelFacts#moduleCatalog catalog}, with their dependencies, and unloads those
     * that no open scope holds. Only a VM or a model has a catalog; any other kernel stays as it is.
     */
    default ModuleScope withModules(Collection<String> modules) {
        return ModuleScope.of(this);
    }

    /** Performs {@code BPF_BTF_LOAD}. */
    Outcome loadBtf(byte[] btf, LogRequest log);

    /** Performs {@code BPF_MAP_CREATE}. */
    Outcome createMap(MapCreate request);

    /**
     * Performs {@code BPF_MAP_UPDATE_ELEM}.
     *
     * @throws BpfException if the kernel refuses, or a model cannot tell
     */
    void updateElement(Descriptor map, byte[] key, byte[] value, long flags);

    /**
     * Performs {@code BPF_MAP_FREEZE}.
     *
     * @throws BpfException if the kernel refuses
     */
    void freeze(Descriptor map);

    /**
     * Maps an arena into its creator's address space until the descriptor is closed. The verifier refuses an arena
     * that has no user address.
     *
     * @param address where to map it, or 0 for anywhere
     * @param offset where {@code contents} start within the arena
     * @throws BpfException if the kernel refuses
     */
    void mapArena(Descriptor arena, long address, long size, long offset, byte[] contents);

    /** Performs {@code BPF_PROG_LOAD}. */
    Outcome loadProgram(ProgramLoad request);

    @Override
    void close();
}
