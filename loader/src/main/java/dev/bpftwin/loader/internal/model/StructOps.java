package dev.bpftwin.loader.internal.model;

import java.util.Map;

/**
 * A table of callbacks as the object lays it out. Its other members' values are its map's contents.
 *
 * @param programs the names of the programs, by the index of the member that points to each
 */
public record StructOps(int type, Map<Integer, String> programs) {}
