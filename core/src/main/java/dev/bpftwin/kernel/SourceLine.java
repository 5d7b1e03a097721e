package dev.bpftwin.kernel;

/** A place in a program's source, from its line info. */
public record SourceLine(String file, int line, int column, String text) {}
