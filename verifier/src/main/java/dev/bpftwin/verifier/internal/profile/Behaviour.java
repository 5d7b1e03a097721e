package dev.bpftwin.verifier.internal.profile;

/** Something that some kernels do and others do not. */
public interface Behaviour {
    String name();

    Releases releases();

    /** One sentence for the page of kernel differences. */
    String description();
}
