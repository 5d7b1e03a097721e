package dev.bpftwin.loader;

/** How far a program got on its way into a kernel. */
public enum Stage {
    /** The object itself is at fault, on every kernel: an unknown section name, a call that leads nowhere. */
    OBJECT,
    /** Something that the program needs of the kernel is missing: a kfunc, a config option, an attach target. */
    RELOCATION,
    /** A map that the program uses could not be created or filled. */
    MAP,
    /** The object's types were not loaded, and the program cannot do without them. */
    BTF,
    /** The program was submitted. */
    VERIFIER,
    /** The program was accepted, and then put on its hook. The loader itself never goes this far. */
    ATTACH
}
