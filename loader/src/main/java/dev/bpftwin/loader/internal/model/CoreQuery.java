package dev.bpftwin.loader.internal.model;

/**
 * What a CO-RE relocation asks of the kernel's types.
 *
 * @param access the path from the root type, as indices such as {@code 0:3:1}
 * @param kind a value of {@code enum bpf_core_relo_kind}
 */
public record CoreQuery(int rootType, String access, int kind) {}
