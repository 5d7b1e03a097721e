/** The model of a kernel's verifier. */
module dev.bpftwin.verifier {
    requires transitive dev.bpftwin.core;

    exports dev.bpftwin.verifier;
}
