package dev.bpftwin.bridge;

/** What the kernel says of a map. */
public record MapInfo(int type, int id, String name, int keySize, int valueSize, int maxEntries, int flags) {}
