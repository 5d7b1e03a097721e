/** From a rejection or a verifier log to a diagnosis. */
module dev.bpftwin.explain {
    requires transitive dev.bpftwin.loader;

    exports dev.bpftwin.explain;
}
