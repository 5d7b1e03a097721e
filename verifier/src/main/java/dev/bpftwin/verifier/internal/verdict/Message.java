package dev.bpftwin.verifier.internal.verdict;

/** Something that a kernel's log may say. The constants of the package {@code wording} are all that there are. */
public interface Message {
    Wording wording();
}
