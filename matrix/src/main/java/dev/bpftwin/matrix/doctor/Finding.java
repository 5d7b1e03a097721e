package dev.bpftwin.matrix.doctor;

/**
 * One thing that this machine can or cannot do.
 *
 * @param detail what was found; for a lack, what would help as well
 */
public record Finding(String subject, boolean works, String detail) {}
