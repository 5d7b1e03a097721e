package dev.bpftwin.kernel;

import dev.bpftwin.btf.Btf;

/**
 * The types of a loaded module.
 *
 * @param id the kernel's id of the BTF object
 * @param btf the types, split from the kernel's own
 * @param descriptor stays open as long as the kernel, which owns it
 */
public record ModuleBtf(String name, int id, Btf btf, Descriptor descriptor) {}
