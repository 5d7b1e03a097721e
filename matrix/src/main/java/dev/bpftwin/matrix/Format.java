package dev.bpftwin.matrix;

/** The forms in which programs are listed. */
public enum Format {
    TABLE,
    CSV,
    JSON
}
